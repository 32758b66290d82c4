// A receiver that stalls while the logger goes on repeating its last reading.
import { FLAG } from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';
import type { Span } from '../faults/findings';
import type { Moved } from './antenna-moves';
import type { ChannelSeries } from './channel-series';

const { abs, max, min } = Math;

/** A run counts if rounding would make one so long in fewer than this share of recordings. */
const CHANCE = 1e-4;
const LEAST_REPEATS = 3;
/** So many readings beside a run show whether there is noise, which must turn so often and take so many levels. */
const BESIDE = { readings: 12, turns: 4, levels: 5 };

type Series = Pick<ChannelSeries, 'rows' | 'power' | 'timeUnixS'>;

/** Whether the readings from `from` up to `to` show noise that is larger than their rounding. */
function isNoisy(power: Float64Array, from: number, to: number): boolean {
  let turns = 0;
  for (let i = max(1, from); i < min(to, power.length - 1); i++)
    if ((power[i] - power[i - 1]) * (power[i + 1] - power[i]) < 0) turns++;
  return turns >= BESIDE.turns && new Set(power.subarray(max(0, from), to)).size >= BESIDE.levels;
}

/** A clipped receiver leaves its ceiling as gently as it met it, unless the antenna moves off. */
function isCeiling({ power, rows }: Series, start: number, end: number, moved: Moved): boolean {
  const stride = max(abs(power[start - 1] - power[start - 3]), abs(power[end] - power[end + 2])) || Infinity;
  return (
    power[start] === extent(power)[1] && (!(power[start] - power[end] > 2 * stride) || moved(rows[end - 1], rows[end]))
  );
}

/** The runs of equal readings, each from `start` up to `end`, that the noise could not have left equal. */
function frozenRuns(series: Series, moved: Moved): [start: number, end: number][] {
  const { power } = series;
  const long: [number, number][] = [];
  let [runs, repeated] = [0, 0];
  for (let start = 0, end = 1; start < power.length; start = end++) {
    while (end < power.length && power[end] === power[start]) end++;
    runs++;
    if (end - start > 1) repeated++;
    if (end - start >= LEAST_REPEATS) long.push([start, end]);
  }
  const repeatChance = (repeated + 1) / (runs + 1);
  const isFine = repeatChance < 1 / BESIDE.readings && long.length <= BESIDE.turns;
  return long.filter(([start, end]) => {
    const noisy = isNoisy(power, start - BESIDE.readings, start) || isNoisy(power, end, end + BESIDE.readings);
    // On the steep flank of a strong source the noise makes no turns. But only a frozen reading then ends in a leap.
    const leaps = isFine && abs(power[end] - power[start]) > 2 * abs(power[end + 1] - power[end]);
    return (
      runs * repeatChance ** (end - start - 1) < CHANCE && (noisy || leaps) && !isCeiling(series, start, end, moved)
    );
  });
}

/** Flags the frozen stretches of a series as dead, and says when they were. */
export function flagFrozen(flag: Uint8Array, series: Series, moved: Moved): Span[] {
  const { rows, timeUnixS } = series;
  return frozenRuns(series, moved).map(([start, end]) => {
    for (let i = start; i < end; i++) flag[rows[i]] |= FLAG.dead;
    return [timeUnixS[start], timeUnixS[end - 1]];
  });
}
