import { channelKey, type Columns, type SAMPLES } from '@driftbeam/core';
import { median, quantile, whiteNoise } from '@driftbeam/numerics';
import { binsOf } from '../bins';

export type Samples = Columns<typeof SAMPLES>;

/** The share of a channel's samples that is taken to lie below its background. */
const BACKGROUND_QUANTILE = 0.1;
/** A channel with fewer samples cannot show what is usual for it. */
const MIN_CHANNEL_SAMPLES = 8;
const STRETCHES = 128;
const STRETCH_SAMPLES = 32;

/** The readings of one channel in one recording, in order of time. */
export interface ChannelSeries {
  /** For a bin, its frequency at the median tuning. */
  frequencyMhz: number;
  /** Set for a bin of a receiver whose tuning follows the source. */
  offsetMhz?: number;
  /** Where each reading is in the recording's columns. */
  rows: Int32Array;
  timeUnixS: Float64Array;
  power: Float64Array;
  background: number;
  /** Standard deviation of the white noise. */
  noise: number;
  /** The least change between neighbours: the step of a quantised series. Infinity for a constant one. */
  quantum: number;
  /** The usual time between readings. */
  stepS: number;
}

interface Gathered {
  key: number;
  rows: number[];
  next: Gathered | undefined;
}

/** Evenly spread stretches of a long series. They give the same statistics at a fraction of the cost. */
function excerpt(values: Float64Array): Float64Array {
  if (values.length <= STRETCHES * STRETCH_SAMPLES) return values;
  const taken = new Float64Array(STRETCHES * STRETCH_SAMPLES);
  for (let k = 0; k < STRETCHES; k++) {
    const start = Math.floor((k * values.length) / STRETCHES);
    taken.set(values.subarray(start, start + STRETCH_SAMPLES), k * STRETCH_SAMPLES);
  }
  return taken;
}

function seriesOf(samples: Samples, frequencyMhz: number, rows: Int32Array): ChannelSeries {
  const [timeUnixS, power] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (let i = 0; i < rows.length; i++) {
    timeUnixS[i] = samples.time_unix_s[rows[i]];
    power[i] = samples.power[rows[i]];
  }
  const usual = excerpt(power);
  const background = quantile(usual, BACKGROUND_QUANTILE);
  const stepS = median(steps(excerpt(timeUnixS)));
  return {
    frequencyMhz,
    rows,
    timeUnixS,
    power,
    background,
    noise: whiteNoise(usual),
    quantum: quantumOf(power),
    stepS,
  };
}

/** Drops from the series, in place, the samples that have been flagged since it was made. */
export function dropFlagged(series: ChannelSeries, flag: Uint8Array): void {
  const { rows, timeUnixS, power } = series;
  let kept = 0;
  for (let i = 0; i < rows.length; i++) {
    if (flag[rows[i]] !== 0) continue;
    rows[kept] = rows[i];
    timeUnixS[kept] = timeUnixS[i];
    power[kept++] = power[i];
  }
  series.rows = rows.subarray(0, kept);
  series.timeUnixS = timeUnixS.subarray(0, kept);
  series.power = power.subarray(0, kept);
}

/** One receiver's samples that have no flag yet, by channel and in order of frequency. Each feed end is a channel of its own. */
export function splitChannels(samples: Samples): ChannelSeries[] {
  const { flag, feed } = samples;
  const { valuesMhz, tuningMhz } = binsOf(samples);
  const originMhz = tuningMhz ?? 0;
  const channels = new Map<number, Gathered>();
  let last: Gathered | undefined;
  for (let row = 0; row < flag.length; row++) {
    if (flag[row] !== 0 || Number.isNaN(valuesMhz[row])) continue;
    const key = channelKey(originMhz + valuesMhz[row], feed[row]);
    // Channels come round in a cycle, so the one that followed last time saves most look-ups.
    let channel = last?.next?.key === key ? last.next : channels.get(key);
    if (!channel) channels.set(key, (channel = { key, rows: [], next: undefined }));
    channel.rows.push(row);
    if (last) last.next = channel;
    last = channel;
  }
  return [...channels.values()]
    .filter(({ rows }) => rows.length >= MIN_CHANNEL_SAMPLES)
    .map(({ key, rows }) => ({
      ...seriesOf(samples, Math.abs(key), new Int32Array(rows)),
      offsetMhz: tuningMhz === undefined ? undefined : valuesMhz[rows[0]],
    }))
    .sort((a, b) => a.frequencyMhz - b.frequencyMhz);
}

export function steps(values: Float64Array): Float64Array {
  const differences = new Float64Array(Math.max(0, values.length - 1));
  for (let i = 0; i < differences.length; i++) differences[i] = values[i + 1] - values[i];
  return differences;
}

function quantumOf(power: Float64Array): number {
  let least = Infinity;
  for (let i = 1; i < power.length; i++) {
    const change = Math.abs(power[i] - power[i - 1]);
    if (change > 0 && change < least) least = change;
  }
  return least;
}
