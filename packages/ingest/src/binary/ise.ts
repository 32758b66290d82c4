import { FLAG, InputError } from '@driftbeam/core';
import type { Reader, ReaderInput } from '../reader';
import { Sample } from '../sample-builder';
import { forEachIseRecord, type IseHeader } from './ise-records';

const CODE = { channel: 7, year: 9, monthDay: 10, minuteHour: 11, second: 12, millisecond: 13 };
/** The low word of the long pulse's frequency, by feed end. Its high word and the short pulse's two follow. */
const FREQUENCY_CODES = [
  { feed: 1, code: 14 },
  { feed: -1, code: 18 },
];
const JUMP_MS = 8 * 3_600_000;
const JUMP_TOLERANCE_MS = 300_000;

interface Mean {
  frequencyKhz: number;
  feed: number;
  /** How many jumps ahead of the first record the clock was. */
  jumps: number;
  records: number;
  sumElapsedMs: number;
  sumPower: number;
}

/** NaN for a date or time that does not exist. */
function unixMsOf(header: IseHeader): number {
  const [year, monthDay, minuteHour, second, millisecond] = [
    CODE.year,
    CODE.monthDay,
    CODE.minuteHour,
    CODE.second,
    CODE.millisecond,
  ].map((code) => header.get(code) ?? NaN);
  const [month, day, minute, hour] = [monthDay >> 8, monthDay & 255, minuteHour >> 8, minuteHour % 256];
  const date = new Date(Date.UTC(year, month - 1, day));
  if (year < 1970 || year > 2200 || date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return NaN;
  if (hour > 23 || minute > 59 || second > 60) return NaN;
  return date.getTime() + ((hour * 60 + minute) * 60 + second) * 1000 + millisecond;
}

function tuningsOf(header: IseHeader, channel: number): { feed: number; frequencyKhz: number }[] {
  return FREQUENCY_CODES.map(({ feed, code }) => {
    const low = code + 2 * (channel % 2);
    return { feed, frequencyKhz: (header.get(low) ?? NaN) + 65536 * (header.get(low + 1) ?? NaN) };
  }).filter(({ frequencyKhz }) => frequencyKhz > 0);
}

function meanPower(iq: Buffer, { options, path }: ReaderInput): number {
  const count = iq.length / 4;
  const { from, to } = options.sample_range ?? { from: 0, to: count - 1 };
  if (to >= count) {
    throw new InputError(`sample_range runs to ${to}, and a record has only ${count} samples`, {
      file: path,
      remedy: `Give a range within 0 to ${count - 1}.`,
    });
  }
  const view = new DataView(iq.buffer, iq.byteOffset, iq.length);
  let sum = 0;
  for (let k = from; k <= to; k++) {
    const i = view.getInt16(2 * k, true);
    const q = view.getInt16(2 * (count + k), true);
    sum += i * i + q * q;
  }
  return sum / (to - from + 1);
}

/** The mean of I² + Q² per frequency, feed end and interval. Intervals are counted from the first record. */
export const readIse: Reader = async (input, samples) => {
  const { receiver_channel: channel = 0, interval_s: intervalS = 1 } = input.options;
  const means = new Map<string, Mean>();
  const otherChannels = new Set<number>();
  let [firstMs, lastMs, jumps, fewestJumps] = [NaN, NaN, 0, 0];
  await forEachIseRecord(input, (header, iq, damaged) => {
    const recorded = header.get(CODE.channel) ?? damaged('a record names no receiver channel');
    if (recorded !== channel) return void otherChannels.add(recorded);
    const unixMs = unixMsOf(header);
    if (Number.isNaN(unixMs)) damaged('a record has no valid time');
    const tunings = tuningsOf(header, channel);
    if (tunings.length !== 1) damaged('a record does not give the frequency of exactly one feed end');
    if (Number.isNaN(firstMs)) firstMs = unixMs;
    if (Math.abs(Math.abs(unixMs - lastMs) - JUMP_MS) < JUMP_TOLERANCE_MS) jumps += Math.sign(unixMs - lastMs);
    fewestJumps = Math.min(fewestJumps, jumps);
    lastMs = unixMs;
    const [{ feed, frequencyKhz }] = tunings;
    const key = `${Math.floor((unixMs - firstMs) / (1000 * intervalS))} ${frequencyKhz} ${feed} ${jumps}`;
    const mean = means.get(key) ?? { frequencyKhz, feed, jumps, records: 0, sumElapsedMs: 0, sumPower: 0 };
    means.set(key, mean);
    mean.records++;
    mean.sumElapsedMs += unixMs - firstMs;
    mean.sumPower += meanPower(iq, input);
  });
  if (means.size === 0 && otherChannels.size > 0) {
    throw new InputError(`the file has no whole record of receiver channel ${channel}`, {
      file: input.path,
      remedy: `Set receiver_channel to one of ${[...otherChannels].slice(0, 8).join(', ')}.`,
    });
  }
  const sample = new Sample();
  let doubtful = 0;
  for (const mean of means.values()) {
    sample.timeUnixS = (firstMs + mean.sumElapsedMs / mean.records) / 1000;
    sample.frequencyMhz = mean.frequencyKhz / 1000;
    sample.power = mean.sumPower / mean.records;
    sample.feed = mean.feed;
    // Irkutsk time is 8 hours ahead of UTC, so the later side is the one to doubt.
    sample.flag = mean.jumps > fewestJumps ? FLAG.clock_jump : 0;
    if (sample.flag) doubtful++;
    samples.add(sample);
  }
  if (doubtful > 0) {
    input.warn(
      'clock-jump',
      `the clock jumps by 8 hours. The ${doubtful} of ${means.size} samples on the later side are flagged as clock_jump and left out.`,
    );
  }
  return {
    format: `Irkutsk ISE, receiver channel ${channel}, means over ${intervalS} s`,
    timeBasis: "UTC, by the radar's clock",
  };
};
