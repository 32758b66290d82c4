// What the ionosphere, the receiver and other transmitters do to a pass. Powers are in units of the background.
import type { Settings } from './options';
import { Random, wander } from './random';
import type { Readings } from './readings';
import type { Pass } from './simulation';
import { filterPower, smoothGain } from './tracking';
import type { Receiver } from './true-beam';

const { cos, exp, log, min, sin, sqrt, PI } = Math;

const GAP_SHARE = 0.02;
const DRIFT_WAVES = 3;
const DEAD_LEVEL = 0.02;
const SATURATED_LEVEL = 20;

/** Gives a factor for each sample. It is called once for each, in order. */
type Factor = (row: number) => number;

export const streamOf = (settings: Settings, pass: Pass, purpose: string): Random =>
  new Random(settings.seed, purpose, pass.number);

/** The name of a stream that each receiver has to itself. */
export const ownPurpose = (purpose: string, { name }: Receiver): string => (name ? `${purpose} ${name}` : purpose);

/** Log-normal, with a mean of 1. */
export function scintillation(settings: Settings, pass: Pass): Factor {
  const random = streamOf(settings, pass, 'scintillation');
  const channels = pass.frequencies_mhz.length;
  const steps = settings.scintillation_time_s / pass.interval_s;
  const common = wander(random, steps);
  const own = pass.frequencies_mhz.map(() => wander(random, (steps * pass.samplesAtOnce) / channels));
  const variance = log(1 + settings.scintillation ** 2);
  const commonSigma = sqrt(variance * settings.scintillation_common);
  const ownSigma = sqrt(variance * (1 - settings.scintillation_common));
  let shared = 0;
  return (row) => {
    if (row % pass.samplesAtOnce === 0) shared = common();
    return exp(commonSigma * shared + ownSigma * own[row % channels]() - variance / 2);
  };
}

/** It starts at 1, and all channels share it. */
function gainWalk(settings: Settings, pass: Pass, receiver: Receiver): Factor {
  if (!settings.gain_walk) return () => 1;
  const random = streamOf(settings, pass, ownPurpose('walk', receiver));
  const step = settings.gain_walk / sqrt(pass.samples / pass.samplesAtOnce);
  let logGain = 0;
  return (row) => exp(row % pass.samplesAtOnce === 0 ? (logGain += step * random.normal()) : logGain);
}

/** Each channel's own gain, which belongs to the antenna, times a drift of up to one cycle in the pass and a random walk. */
export function gain(
  settings: Settings,
  pass: Pass,
  { channelsMhz, channel, tuningMhz }: Readings,
  receiver: Receiver,
): Factor {
  const purpose = ownPurpose('gain', receiver);
  const ripple = channelsMhz.map(
    tuningMhz
      ? smoothGain(new Random(settings.antenna_seed, purpose), settings.gain_ripple)
      : (frequencyMhz) => exp(settings.gain_ripple * new Random(settings.antenna_seed, purpose, frequencyMhz).normal()),
  );
  const random = streamOf(settings, pass, ownPurpose('drift', receiver));
  const waves = Array.from({ length: DRIFT_WAVES }, () => ({
    radPerRow: (2 * PI * random.uniform(0.2, 1)) / pass.samples,
    phaseRad: random.uniform(0, 2 * PI),
  }));
  const amplitude = settings.gain_drift * sqrt(2 / DRIFT_WAVES);
  const walk = gainWalk(settings, pass, receiver);
  return (row) =>
    walk(row) *
    ripple[channel[row]] *
    (tuningMhz ? filterPower(channelsMhz[channel[row]] - tuningMhz[row]) : 1) *
    (1 + amplitude * waves.reduce((sum, { radPerRow, phaseRad }) => sum + sin(radPerRow * row + phaseRad), 0));
}

/** 1 in the middle of the pass and of its channels. */
export function background(settings: Settings, pass: Pass, { channelsMhz, channel }: Readings): Factor {
  const random = streamOf(settings, pass, 'background');
  const [slope, curvature] = [random.uniform(-1, 1), random.uniform(-1, 1)];
  const spectrum = channelsMhz.map(
    (frequencyMhz) => (frequencyMhz / channelsMhz[channelsMhz.length >> 1]) ** settings.background_index,
  );
  return (row) => {
    const place = (2 * row) / pass.samples - 1;
    return spectrum[channel[row]] * (1 + settings.background_change * place * (slope + curvature * place));
  };
}

/** A spike hits one sample. A burst hits every channel for 5 to 40 samples. */
export function addInterference(power: Float64Array, settings: Settings, pass: Pass): void {
  const spikes = streamOf(settings, pass, 'spikes');
  for (let row = 0; row < power.length; row++) {
    if (spikes.uniform() < settings.spikes) power[row] += exp(spikes.uniform(log(0.5), log(20)));
  }
  const bursts = streamOf(settings, pass, 'bursts');
  for (let burst = 0; burst < settings.bursts; burst++) {
    const [first, length, level] = [bursts.index(power.length), bursts.uniform(5, 40), bursts.uniform(1, 8)];
    for (let row = first; row < min(first + length, power.length); row++) {
      power[row] += level * (1 + 0.5 * cos(bursts.uniform(0, PI)));
    }
  }
}

/** The channels that fail in a pass. One channel always works. */
export function failedChannels(settings: Settings, pass: Pass): { dead: number[]; saturated: number[] } {
  const random = streamOf(settings, pass, 'channels');
  const working = pass.frequencies_mhz.map((_, channel) => channel);
  const take = (count: number): number[] =>
    Array.from({ length: min(count, working.length - 1) }, () => working.splice(random.index(working.length), 1)[0]);
  return { dead: take(settings.dead_channels), saturated: take(settings.saturated_channels) };
}

/** A dead channel holds a little noise and no sky. A saturated one sticks at the top of the scale. */
export function breakChannels(power: Float64Array, settings: Settings, pass: Pass): void {
  const { dead, saturated } = failedChannels(settings, pass);
  const random = streamOf(settings, pass, 'dead');
  const replace = (channel: number, level: () => number): void => {
    for (let row = channel; row < power.length; row += pass.frequencies_mhz.length) power[row] = level();
  };
  for (const channel of dead) replace(channel, () => DEAD_LEVEL * (1 + settings.noise * random.normal()));
  for (const channel of saturated) replace(channel, () => SATURATED_LEVEL);
}

/** The rows that no gap takes away. A spectrum goes or stays whole. */
export function recordedRows(settings: Settings, pass: Pass): Int32Array {
  const random = streamOf(settings, pass, 'gaps');
  const length = Math.floor(GAP_SHARE * pass.samples);
  const starts = Array.from({ length: settings.gaps }, () => random.index(pass.samples - length));
  const inGap = (row: number): boolean => starts.some((start) => row >= start && row < start + length);
  return new Int32Array(pass.samples).map((_, row) => row).filter((row) => !inGap(row - (row % pass.samplesAtOnce)));
}
