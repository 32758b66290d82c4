import { InputError } from '@driftbeam/core';
import { setting } from '../options';
import type { Interpretation, ReaderInput } from '../reader';
import { Sample, type SampleBuilder } from '../sample-builder';
import { CHANNEL_KHZ } from './channels';
import { ClockJumps, RADAR_TIME_BASIS } from './clock-jumps';
import { type Interval, Intervals } from './intervals';
import { forEachIseRecord } from './ise-records';
import type { PassiveMode } from './passive-mode';
import { FFT_POINTS } from './fft/segment';
import { sampleRange } from './sample-range';

/** By receiver channel. A passive file has no others. */
export const HALF_HORNS: Record<number, string | undefined> = { 1: 'upper', 3: 'lower' };
/** A channel's transit lasts 8 minutes, and this widens it by under 0.1 %. */
const INTERVAL_S = 20;
/** Nearly three days of a scan. */
const MAX_SPECTRA = 2 ** 18;
/** Below this no channel fits into the band, and above it a bin is wider than a channel. */
const SAMPLING_KHZ = { least: 40, most: CHANNEL_KHZ * FFT_POINTS };

function addSamples(intervals: Interval[], mode: PassiveMode, clock: ClockJumps, samples: SampleBuilder): void {
  const sample = new Sample();
  const codes: number[] = [];
  const present = new Set(intervals.flatMap(({ spectra }) => spectra.map(({ receiver }) => receiver)));
  for (const receiver of [...present].sort()) codes[receiver] = samples.receiverCode(HALF_HORNS[receiver] ?? '');
  if (mode.keepsTuning) samples.keep('tuning_mhz');
  for (const { spectra, jumps } of intervals) {
    for (const reading of mode.readings(spectra).sort((a, b) => a.unixMs - b.unixMs)) {
      sample.timeUnixS = reading.unixMs / 1000;
      sample.frequencyMhz = reading.frequencyKhz / 1000;
      sample.conditions.tuning_mhz = (reading.tuningKhz ?? NaN) / 1000;
      sample.power = reading.power;
      sample.feed = reading.feed;
      sample.receiver = codes[reading.receiver];
      sample.flag = clock.flagOf(jumps);
      samples.add(sample);
    }
  }
}

/** The power of each half-horn in narrow channels, as means over an interval. */
export async function readPassive(
  input: ReaderInput,
  samples: SampleBuilder,
  mode: PassiveMode,
): Promise<Interpretation> {
  const { receiver_channel: chosen, interval_s: intervalS = INTERVAL_S } = input.options;
  const refuse = (cause: string, remedy: string): never => {
    throw new InputError(cause, { file: input.path, remedy });
  };
  if (chosen !== undefined && !HALF_HORNS[chosen])
    refuse(
      `a passive file has no receiver channel ${chosen}`,
      'Set receiver_channel to 1 or 3, or leave it out for both.',
    );
  const asSounding = `For the mean power of each record, add ${setting('ise_mode', 'sounding')}`;
  const intervals = new Intervals(mode, 1000 * intervalS);
  const clock = new ClockJumps();
  let [records, untuned, decimated] = [0, 0, false];
  await forEachIseRecord(input, (record) => {
    const { channel: receiver, header, iq, count } = record;
    if (!HALF_HORNS[receiver] || receiver !== (chosen ?? receiver)) return;
    records++;
    const [feed, { samplingKhz }] = [header.feed(), header];
    if (feed === 0) return void untuned++;
    if (Number.isNaN(feed)) record.refuse('a record gives the frequencies of both feed ends');
    if (!(samplingKhz >= SAMPLING_KHZ.least && samplingKhz <= SAMPLING_KHZ.most))
      refuse(
        `header code 30 gives no sampling rate from ${SAMPLING_KHZ.least} to ${SAMPLING_KHZ.most} kHz`,
        asSounding,
      );
    const { from, to } = sampleRange(count, input);
    const segments = Math.floor((to - from + 1) / FFT_POINTS);
    if (segments === 0)
      refuse(`a spectrum takes ${FFT_POINTS} samples, and a record gives ${to - from + 1}`, asSounding);
    decimated ||= header.samplesTaken > count;
    const [{ unixMs }, labelKhz] = [record, header.frequencyKhz(feed)];
    const [jumps, tuningKhz] = [clock.at(unixMs), mode.tuningKhz(receiver, labelKhz)];
    if (tuningKhz > 0)
      intervals.add({ receiver, feed, samplingKhz, tuningKhz, labelKhz, unixMs }, jumps, iq, from, segments);
    if (intervals.spectra > MAX_SPECTRA)
      refuse(`the file gives more than ${MAX_SPECTRA} mean spectra`, 'Raise interval_s, or split the file by time.');
  });
  if (records === untuned) refuse('the file has no whole record with a frequency', 'Leave it out.');
  mode.check();
  addSamples(intervals.finish(), mode, clock, samples);
  clock.warn(input);
  if (decimated) {
    input.warn(
      'sampling-rate',
      'records hold fewer samples than header code 3 says were taken. If they were decimated, the rate in code 30 is too high, and the frequencies are spread too widely about the tuning.',
    );
  }
  const skipped = untuned > 0 ? `, without ${untuned} of ${records} records that have no frequency` : '';
  return {
    format: `Irkutsk ISE, passive, ${mode.name}, channels of ${CHANNEL_KHZ} kHz, means over ${intervalS} s${skipped}`,
    timeBasis: RADAR_TIME_BASIS,
    powerUnit: 'linear',
  };
}
