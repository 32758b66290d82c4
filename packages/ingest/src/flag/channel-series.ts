import { channelKey, type Columns, type SAMPLES } from '@driftbeam/core';
import { quantile } from '@driftbeam/numerics';

export type Samples = Columns<typeof SAMPLES>;

/** The share of a channel's samples that is taken to lie below its background. */
const BACKGROUND_QUANTILE = 0.1;

/** The readings of one channel in one recording, in order of time. */
export interface ChannelSeries {
  frequencyMhz: number;
  /** Where each reading is in the recording's columns. */
  rows: Int32Array;
  timeUnixS: Float64Array;
  power: Float64Array;
  background: number;
}

export function seriesOf(samples: Samples, frequencyMhz: number, rows: ArrayLike<number>): ChannelSeries {
  const [timeUnixS, power] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (let i = 0; i < rows.length; i++) {
    timeUnixS[i] = samples.time_unix_s[rows[i]];
    power[i] = samples.power[rows[i]];
  }
  return {
    frequencyMhz,
    rows: new Int32Array(rows),
    timeUnixS,
    power,
    background: quantile(power, BACKGROUND_QUANTILE),
  };
}

/** The samples that have no flag yet, by channel and in order of frequency. Each feed end is a channel of its own. */
export function splitChannels(samples: Samples): ChannelSeries[] {
  const { flag, frequency_mhz, feed } = samples;
  const rowsByKey = new Map<number, number[]>();
  for (let row = 0; row < flag.length; row++) {
    if (flag[row] !== 0) continue;
    const key = channelKey(frequency_mhz[row], feed[row]);
    const rows = rowsByKey.get(key);
    if (rows) rows.push(row);
    else rowsByKey.set(key, [row]);
  }
  return [...rowsByKey]
    .map(([key, rows]) => seriesOf(samples, Math.abs(key), rows))
    .sort((a, b) => a.frequencyMhz - b.frequencyMhz);
}

export function steps(values: Float64Array): Float64Array {
  const differences = new Float64Array(Math.max(0, values.length - 1));
  for (let i = 0; i < differences.length; i++) differences[i] = values[i + 1] - values[i];
  return differences;
}

/** The least change between neighbours: the step of a quantised series. Infinity for a constant one. */
export function quantumOf(power: Float64Array): number {
  let least = Infinity;
  for (let i = 1; i < power.length; i++) {
    const change = Math.abs(power[i] - power[i - 1]);
    if (change > 0 && change < least) least = change;
  }
  return least;
}
