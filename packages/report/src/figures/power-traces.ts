import type { ANGLES, Columns, LEVELS, Row } from '@driftbeam/core';
import { extent, median, runningMedian } from '@driftbeam/numerics';
import { type Range, rangeOf } from './frame';

export interface Trace {
  x: number[];
  y: number[];
}

/** A break longer than this many sampling intervals is left open. */
const GAP_INTERVALS = 10;

/** Medians of consecutive samples, about `maxPoints` of them, with a NaN at each gap. */
export function thin({ x, y }: Trace, maxPoints: number): Trace {
  const gap = GAP_INTERVALS * median(x.slice(1).map((time, i) => time - x[i]));
  const size = Math.ceil(x.length / maxPoints);
  const thinned: Trace = { x: [], y: [] };
  const add = (time: number, power: number): void => {
    thinned.x.push(time);
    thinned.y.push(power);
  };
  for (let start = 0, end = 1; start < x.length; end++) {
    const broken = gap > 0 && x[end] - x[end - 1] > gap;
    if (!broken && end - start < size && end < x.length) continue;
    add(median(x.slice(start, end)), median(y.slice(start, end)));
    if (broken) add(NaN, NaN);
    start = end;
  }
  return thinned;
}

/** A running median of five, which a transit survives and a spike does not. */
function withoutSpikes(values: readonly number[]): ArrayLike<number> {
  const finite = values.filter(Number.isFinite);
  return finite.length < 5 ? finite : runningMedian(finite, 2).subarray(2, -2);
}

/** A scale with room for noise and scintillation, but not for spikes. */
export function powerRange(traces: readonly Trace[]): Range {
  const all = rangeOf(
    traces.flatMap((trace) => extent(trace.y)),
    0.03,
  );
  const smooth = traces.flatMap((trace) => extent(withoutSpikes(trace.y)));
  return [Math.max(all[0], rangeOf(smooth, 0.05)[0]), Math.min(all[1], rangeOf(smooth, 0.2)[1])];
}

/** The power that a trace shows as 0, and the further power that it shows as 1. */
export interface PowerScale {
  zero: number;
  unit: number;
}

/** One channel's unflagged power, by default over its background at the middle of the pass. */
export function channelTrace(
  samples: Columns<typeof ANGLES>,
  level: Row<typeof LEVELS>,
  { zero, unit }: PowerScale = { zero: 0, unit: level.background_0 },
): Trace {
  const { time_unix_s: time, frequency_mhz: frequency, power, flag, feed } = samples;
  const rows: number[] = [];
  for (let i = 0; i < time.length; i++) {
    if (frequency[i] === level.frequency_mhz && feed[i] === level.feed && flag[i] === 0) rows.push(i);
  }
  // A pass that spans files arrives in the order of the files.
  rows.sort((a, b) => time[a] - time[b]);
  return { x: rows.map((i) => time[i]), y: rows.map((i) => (power[i] - zero) / unit) };
}
