// Interference is told from a transit by its edges: it arrives and leaves between one sample and the next, while a
// transit takes several samples to rise. Clipping a transit would bias the beam, and the fit is robust to what is
// missed here, so every test leans towards keeping a sample.
import { FLAG } from '@driftbeam/core';
import { extent, median } from '@driftbeam/numerics';
import type { ChannelSeries } from './channel-series';

const { abs, max, min } = Math;

export interface InterferenceLimits {
  threshold_sigmas: number;
  scintillation_margin: number;
  max_burst_samples: number;
}

/** Samples on each side that show what the channel was doing around a run. */
const FLANK = 5;
/** Where the flanks are calm, a raised level is the sky's and cannot scintillate by more than this many times their range. */
const RANGES_PER_EXCESS = 4;
/** A burst's edges reach this share of its median height at once. */
const MIN_EDGE_SHARE = 0.6;
/** Samples more than this many usual steps apart say nothing of how sharp an edge is. */
const MAX_EDGE_STEPS = 3.5;
const MIN_BURST_SAMPLES = 3;
/** A burst across channels may skip this many samples, where a transit hides it, and must hit this share of them. */
const MAX_HOLE = 3;
const MIN_HIT_SHARE = 0.6;

/** Of the samples around the run from `start` up to `end`. */
function flanksOf(power: Float64Array, start: number, end: number): { secondHighest: number; lowest: number } {
  let highest = -Infinity;
  let secondHighest = -Infinity;
  let lowest = Infinity;
  for (let i = max(0, start - FLANK); i < min(end + FLANK, power.length); i = i === start - 1 ? end : i + 1) {
    secondHighest = max(secondHighest, min(highest, power[i]));
    highest = max(highest, power[i]);
    lowest = min(lowest, power[i]);
  }
  return { secondHighest, lowest };
}

function hasSharpEdges(run: Float64Array, level: number): boolean {
  const edge = min(run[0], run[run.length - 1]);
  return run.length < MIN_BURST_SAMPLES || edge - level >= MIN_EDGE_SHARE * (median(run) - level);
}

/** The runs of a channel, each from `start` up to `end`, that stand clear of the samples on both sides. */
export function findRaisedRuns(series: ChannelSeries, limits: InterferenceLimits): [start: number, end: number][] {
  const { power, timeUnixS: time, background } = series;
  const noise = limits.threshold_sigmas * max(series.noise, series.quantum / 2);
  const longestStepS = MAX_EDGE_STEPS * series.stepS;
  const allowance = (level: number, range: number): number =>
    noise + limits.scintillation_margin * max(0, min(level - background, RANGES_PER_EXCESS * range));

  function standsClear(start: number, end: number): boolean {
    if (max(time[start] - time[start - 1], time[end] - time[end - 1]) > longestStepS) return false;
    // The highest sample further out may be another spike, so the second highest speaks for the flanks.
    const { secondHighest, lowest } = flanksOf(power, start, end);
    const level = max(power[start - 1], power[end], secondHighest);
    const run = power.subarray(start, end);
    return extent(run)[0] - level > allowance(level, level - lowest) && hasSharpEdges(run, level);
  }

  function endOfRun(start: number): number | undefined {
    const before = power[start - 1];
    const least = before + allowance(before, abs(before - power[max(0, start - 2)]));
    const last = min(start + limits.max_burst_samples, power.length - 1);
    for (let end = start + 1; end <= last && power[end - 1] > least; end++) {
      if (power[end - 1] - power[end] > noise && standsClear(start, end)) return end;
    }
    return undefined;
  }

  const runs: [number, number][] = [];
  for (let start = 1; start < power.length - 1; start++) {
    const end = power[start] - power[start - 1] > noise ? endOfRun(start) : undefined;
    if (end === undefined) continue;
    runs.push([start, end]);
    start = end;
  }
  return runs;
}

export function flagRun(flag: Uint8Array, rows: Int32Array): void {
  for (const row of rows) flag[row] |= rows.length < MIN_BURST_SAMPLES ? FLAG.spike : FLAG.burst;
}

/** A burst that is shorter than a cycle of channels shows as a spike in each. Joins those, and fills small holes. */
export function joinAcrossChannels(flag: Uint8Array): void {
  const hit = FLAG.spike | FLAG.burst;
  for (let first = 0; first < flag.length; first++) {
    if (!(flag[first] & hit)) continue;
    let last = first;
    let hits = 1;
    for (let row = first + 1; row < flag.length && row - last <= MAX_HOLE + 1; row++) {
      if (flag[row] & hit) [last, hits] = [row, hits + 1];
    }
    if (hits >= MIN_BURST_SAMPLES && hits > MIN_HIT_SHARE * (last - first + 1)) {
      for (let row = first; row <= last; row++) if (flag[row] === 0 || flag[row] === FLAG.spike) flag[row] = FLAG.burst;
    }
    first = last;
  }
}
