// A burst on a transit, or one of very uneven height, does not stand clear of its flanks. But it still arrives and leaves
// far more abruptly than the readings beside it change, which a transit of three or more samples in its width cannot do.
import { extent, median, quantile } from '@driftbeam/numerics';
import type { ChannelSeries } from './channel-series';
import type { InterferenceLimits } from './interference';

const { abs, max, min } = Math;

/** On a Gaussian of three samples a width, a step that reaches a fifth of the peak is four times the one before it. */
const EDGE_RATIO = 10;
const LEAST_EDGE_SHARE = 0.2;
const FLANK = 6;
const LEAST_SAMPLES = 3;

/** Of the changes beside the one into `edge`, on one side: the next, or the second largest, as the largest may be a spike's. */
function usualChange(power: Float64Array, edge: number, side: 1 | -1): number {
  const changes: number[] = [];
  for (let i = edge + side; i !== edge + side * (FLANK + 1); i += side)
    if (i > 0 && i < power.length) changes.push(abs(power[i] - power[i - 1]));
  return max(changes[0] ?? 0, changes.sort((a, b) => b - a)[1] ?? 0);
}

/** The runs, each from `start` up to `end`. One that the recording begins or ends in must also be ragged. */
export function findAbruptRuns(
  { power, noise, quantum }: ChannelSeries,
  limits: InterferenceLimits,
): [start: number, end: number][] {
  const { length } = power;
  const least = 2 * limits.threshold_sigmas * max(noise, quantum / 2);
  const rises = (i: number): boolean =>
    power[i] - power[i - 1] > least && power[i] - power[i - 1] > EDGE_RATIO * usualChange(power, i, -1);
  const falls = (i: number): boolean =>
    power[i - 1] - power[i] > least && power[i - 1] - power[i] > EDGE_RATIO * usualChange(power, i, 1);

  function isBurst(start: number, end: number): boolean {
    const [before, after] = [power[start - 1] ?? power[end], power[end] ?? power[start - 1]];
    const heights = power
      .slice(start, end)
      .map((value, i) => value - before - ((after - before) * (i + 1)) / (end - start + 1));
    const usual = quantile(heights, 0.8);
    if (!(extent(heights)[0] > LEAST_EDGE_SHARE * usual && usual > least)) return false;
    const changes = heights.subarray(1).map((height, i) => abs(height - heights[i]));
    return (start > 0 && end < length) || median(changes) / (before + usual) > (EDGE_RATIO * noise) / before;
  }

  const runs: [number, number][] = [];
  for (let start = 0; start < length; start++) {
    if (start > 0 && !rises(start)) continue;
    for (let end = start + LEAST_SAMPLES; end <= min(length, start + limits.max_burst_samples); end++) {
      if (!((end === length ? start > 0 : falls(end)) && isBurst(start, end))) continue;
      runs.push([start, end]);
      start = end;
      break;
    }
  }
  return runs;
}
