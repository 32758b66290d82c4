import { channelKey, type Columns, InputError, type SAMPLES, splitByReceiver } from '@driftbeam/core';
import { binsOf } from './bins';
import { CONDITION_NAMES, Sample, SampleBuilder } from './sample-builder';

type Samples = Columns<typeof SAMPLES>;

/** The mean frequency of each run of `bins` neighbours, and how many it has, by the frequency of each member. */
function channelsByBin(frequency: Float64Array, bins: number): Map<number, { frequencyMhz: number; bins: number }> {
  const sorted = frequency.toSorted().filter((mhz, i, all) => mhz !== all[i - 1]);
  const steps = sorted.map((mhz, i) => mhz - sorted[i - 1]).sort();
  // A channel does not reach over a gap in the band.
  const gapMhz = 2.5 * steps[(steps.length - 1) >> 1];
  const channels = new Map<number, { frequencyMhz: number; bins: number }>();
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (end < sorted.length && end - start < bins && sorted[end] - sorted[end - 1] < gapMhz) end++;
    const members = sorted.subarray(start, end);
    const channel = { frequencyMhz: members.reduce((sum, mhz) => sum + mhz) / members.length, bins: members.length };
    for (const mhz of members) channels.set(mhz, channel);
  }
  return channels;
}

/** Adds the means of one receiver's samples, and says whether averaging made sense for them. */
function addMeans(samples: Samples, bins: number, receiver: number, averaged: SampleBuilder): boolean {
  const { time_unix_s: time, pointing_azimuth_deg: azimuth, pointing_elevation_deg: elevation } = samples;
  const { valuesMhz, tuningMhz } = binsOf(samples);
  const tunings = tuningMhz === undefined ? undefined : samples.tuning_mhz;
  const channels = channelsByBin(tunings ? valuesMhz.filter(Number.isFinite) : valuesMhz, bins);
  const sums = new Map<number, { sample: Sample; count: number; bins: number }>();
  let anyWhole = false;
  for (let i = 0; i < time.length; i++) {
    // A sample with no tuning has no place among the bins, and ends up as missing.
    const channel = channels.get(valuesMhz[i]) ?? { frequencyMhz: NaN, bins: Infinity };
    const frequencyMhz = channel.frequencyMhz + (tunings?.[i] ?? 0) || samples.frequency_mhz[i];
    const key = channelKey(frequencyMhz, samples.feed[i]);
    let sum = sums.get(key);
    if (!sum) {
      const sample = Object.assign(new Sample(), {
        timeUnixS: time[i],
        frequencyMhz,
        power: 0,
        azimuthDeg: azimuth?.[i] ?? NaN,
        elevationDeg: elevation?.[i] ?? NaN,
        feed: samples.feed[i],
        receiver,
      });
      for (const name of CONDITION_NAMES) sample.conditions[name] = samples[name]?.[i] ?? NaN;
      sums.set(key, (sum = { sample, count: 0, bins: channel.bins }));
    }
    sum.sample.power += samples.power[i];
    sum.sample.flag |= samples.flag[i];
    sum.count++;
    if (time[i + 1] === time[i]) continue;
    for (const { sample, count, bins: wanted } of sums.values()) {
      anyWhole ||= count >= wanted && wanted > 1;
      sample.power = count >= wanted ? sample.power / count : NaN;
      averaged.add(sample);
    }
    sums.clear();
  }
  return anyWhole || channels.size === 1;
}

/**
 * The mean linear power of each receiver's neighbouring frequencies at each instant. A channel that lacks one of its
 * bins is missing at that instant, as the mean of the rest would be a step in a sloping passband.
 */
export function averageBins(samples: Samples, bins: number, file: string): SampleBuilder {
  const averaged = new SampleBuilder();
  if (samples.pointing_azimuth_deg) averaged.keepPointing();
  for (const name of CONDITION_NAMES) if (samples[name]) averaged.keep(name);
  const sensible = splitByReceiver(samples).map(({ name, columns }) =>
    addMeans(columns, bins, averaged.receiverCode(name), averaged),
  );
  if (sensible.includes(true)) return averaged;
  throw new InputError('neighbouring frequencies share no stamp, so they cannot be averaged', {
    file,
    remedy: 'Leave out average_bins.',
  });
}
