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

/**
 * The channels of a pass, by feed end and frequency. Flagged samples are left out, and so is the second copy of a
 * sample that two overlapping files both hold, which would otherwise shrink the error bars.
 */
export function channelsOf(pass: PassColumns): Channel[] {
  const { time_unix_s: time, power } = pass;
  const rowsByKey = new Map<number, number[]>();
  let ordered = true;
  for (let i = 0; i < time.length; i++) {
    if (i > 0 && time[i] < time[i - 1]) ordered = false;
    if (pass.flag[i] !== 0 || !Number.isFinite(power[i] + time[i] + pass.scan_deg[i] + pass.cross_deg[i])) continue;
    const key = channelKey(pass.frequency_mhz[i], pass.feed[i]);
    const rows = rowsByKey.get(key);
    if (rows) rows.push(i);
    else rowsByKey.set(key, [i]);
  }
  return [...rowsByKey]
    .sort(([a], [b]) => a - b)
    .map(([key, rows]) => {
      if (!ordered) rows.sort((a, b) => time[a] - time[b] || power[a] - power[b]);
      const distinct = rows.filter(
        (row, i) => i === 0 || time[row] !== time[rows[i - 1]] || power[row] !== power[rows[i - 1]],
      );
      return { frequencyMhz: Math.abs(key), feed: Math.sign(key), rows: new Int32Array(distinct) };
    });
}
