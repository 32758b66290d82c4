// The kind of path that the source takes through a pointed beam.
import { extent, median, sum } from '@driftbeam/numerics';

const { hypot } = Math;

/** A path is judged in legs of this share of its size, which are long against an encoder's steps. */
const LEG_SHARE = 0.05;
/** The sky turns a drift by a few degrees in such a leg, and a scan turns by a right angle or more. */
const LEAST_COSINE = 0.7;
/** A stepped path has few samples, or its usual move between two is under this share of the mean one. */
const STEPPED = { samples: 30, share: 0.3 };

/** The path as straight legs, each of at least some length. */
export function legsOf(x: ArrayLike<number>, y: ArrayLike<number>, rows: Iterable<number>, least: number): number[][] {
  const legs: number[][] = [];
  let from: number | undefined;
  for (const row of rows) {
    from ??= row;
    if (hypot(x[row] - x[from], y[row] - y[from]) < least) continue;
    legs.push([x[row] - x[from], y[row] - y[from]]);
    from = row;
  }
  return legs;
}

/** Whether the path turns or steps, as a cross, a raster or a grid does, and a drift does not. */
export function isScan(x: ArrayLike<number>, y: ArrayLike<number>, rows: Int32Array): boolean {
  const [spanX, spanY] = [x, y].map((column) => {
    const [low, high] = extent(Float64Array.from(rows, (row) => column[row]));
    return high - low;
  });
  const legs = legsOf(x, y, rows, LEG_SHARE * hypot(spanX, spanY));
  const turns = legs.slice(1).some(([a, b], k) => {
    const [c, d] = legs[k];
    return a * c + b * d < LEAST_COSINE * hypot(a, b) * hypot(c, d);
  });
  const moves = Array.from(rows.subarray(1), (row, i) => hypot(x[row] - x[rows[i]], y[row] - y[rows[i]]));
  const usual = median(moves.filter((move) => move > 0));
  return turns || rows.length < STEPPED.samples || usual < (STEPPED.share * sum(moves)) / moves.length;
}
