import type { ANGLES } from '../tables/recording-tables';
import type { Columns } from '../tables/spec';

export type PassColumns = Columns<typeof ANGLES>;

export interface Channel {
  frequencyMhz: number;
  feed: number;
  /** The channel's good samples in the pass's columns, in order of time. */
  rows: Int32Array;
}

/** One number for a channel: frequencies are positive, so the sign can carry the feed end. */
export const channelKey = (frequencyMhz: number, feed: number): number => (feed < 0 ? -frequencyMhz : frequencyMhz);

interface Numbering {
  keys: number[];
  counts: number[];
  numbers: Int32Array;
}

/** Numbers the channels as they appear, and gives each sample its channel's number, or -1 if it is not good. */
function numberChannels(pass: PassColumns): Numbering {
  const { time_unix_s: time, power, flag, scan_deg, cross_deg, frequency_mhz, feed } = pass;
  const numbers = new Int32Array(time.length).fill(-1);
  const numberOf = new Map<number, number>();
  const keys: number[] = [];
  const counts: number[] = [];
  const numbering = { keys, counts, numbers };
  // Receivers go through their channels in a fixed order, so the one that followed last time saves a search.
  const follower = [0];
  let previous = 0;
  for (let i = 0; i < time.length; i++) {
    if (flag[i] !== 0 || !Number.isFinite(power[i] + time[i] + scan_deg[i] + cross_deg[i])) continue;
    const key = channelKey(frequency_mhz[i], feed[i]);
    let number = follower[previous];
    if (keys.length === 0 || keys[number] !== key) {
      number = numberOf.get(key) ?? keys.length;
      if (number === keys.length) {
        numberOf.set(key, number);
        keys.push(key);
        counts.push(0);
        follower.push(0);
      }
      follower[previous] = number;
    }
    counts[number]++;
    numbers[i] = previous = number;
  }
  return numbering;
}

/** The rows, channel after channel. `places` comes as where each channel starts, and is left as where it ends. */
function dealRows(numbers: Int32Array, places: Int32Array): Int32Array {
  const rows = new Int32Array(numbers.length);
  for (let i = 0; i < numbers.length; i++) if (numbers[i] >= 0) rows[places[numbers[i]]++] = i;
  return rows;
}

export function ascends(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

function withoutCopies(rows: Int32Array, { time_unix_s: time, power }: PassColumns): Int32Array {
  let count = 1;
  for (let i = 1; i < rows.length; i++) {
    const last = rows[count - 1];
    if (time[rows[i]] !== time[last] || power[rows[i]] !== power[last]) rows[count++] = rows[i];
  }
  return count === rows.length ? rows : rows.subarray(0, count);
}

/**
 * The channels of a pass, by feed end and frequency. Flagged samples are left out, and so is the second copy of a
 * sample that two overlapping files both hold, which would otherwise shrink the error bars.
 */
export function channelsOf(pass: PassColumns): Channel[] {
  const { time_unix_s: time, power } = pass;
  const { keys, counts, numbers } = numberChannels(pass);
  const ends = new Int32Array(keys.length);
  for (let k = 1; k < keys.length; k++) ends[k] = ends[k - 1] + counts[k - 1];
  const all = dealRows(numbers, ends);
  const ordered = ascends(time);
  return [...keys.keys()]
    .sort((a, b) => keys[a] - keys[b])
    .map((k) => {
      const rows = all.subarray(ends[k] - counts[k], ends[k]);
      if (!ordered) rows.sort((a, b) => time[a] - time[b] || power[a] - power[b]);
      return { frequencyMhz: Math.abs(keys[k]), feed: Math.sign(keys[k]), rows: withoutCopies(rows, pass) };
    });
}
