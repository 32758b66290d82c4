import { InputError } from '@driftbeam/core';
import type { Reader, ReaderInput } from '../reader';
import { Sample } from '../sample-builder';
import { ClockJumps, RADAR_TIME_BASIS } from './clock-jumps';
import { forEachIseRecord, type IseRecord } from './ise-records';
import { sampleRange } from './sample-range';

interface Mean {
  frequencyKhz: number;
  feed: number;
  jumps: number;
  records: number;
  sumElapsedMs: number;
  sumPower: number;
}

function meanPower({ iq, count }: IseRecord, input: ReaderInput): number {
  const { from, to } = sampleRange(count, input);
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
export const readSounding: Reader = async (input, samples) => {
  const { receiver_channel: channel = 0, interval_s: intervalS = 1 } = input.options;
  const means = new Map<string, Mean>();
  const otherChannels = new Set<number>();
  const clock = new ClockJumps();
  let firstMs = NaN;
  await forEachIseRecord(input, (record) => {
    if (record.channel !== channel) return void otherChannels.add(record.channel);
    const { unixMs, header } = record;
    const feed = header.feed() || record.refuse('a record does not give the frequency of exactly one feed end');
    if (Number.isNaN(firstMs)) firstMs = unixMs;
    const [frequencyKhz, jumps] = [header.frequencyKhz(feed), clock.at(unixMs)];
    const key = `${Math.floor((unixMs - firstMs) / (1000 * intervalS))} ${frequencyKhz} ${feed} ${jumps}`;
    const mean = means.get(key) ?? { frequencyKhz, feed, jumps, records: 0, sumElapsedMs: 0, sumPower: 0 };
    means.set(key, mean);
    mean.records++;
    mean.sumElapsedMs += unixMs - firstMs;
    mean.sumPower += meanPower(record, input);
  });
  if (means.size === 0 && otherChannels.size > 0) {
    throw new InputError(`the file has no whole record of receiver channel ${channel}`, {
      file: input.path,
      remedy: `Set receiver_channel to one of ${[...otherChannels].slice(0, 8).join(', ')}.`,
    });
  }
  const sample = new Sample();
  for (const mean of means.values()) {
    sample.timeUnixS = (firstMs + mean.sumElapsedMs / mean.records) / 1000;
    sample.frequencyMhz = mean.frequencyKhz / 1000;
    sample.power = mean.sumPower / mean.records;
    sample.feed = mean.feed;
    sample.flag = clock.flagOf(mean.jumps);
    samples.add(sample);
  }
  clock.warn(input);
  return { format: `Irkutsk ISE, receiver channel ${channel}, means over ${intervalS} s`, timeBasis: RADAR_TIME_BASIS };
};
