import { sum } from '@driftbeam/numerics';
import { dot } from '@driftbeam/solver';

const { max, min, sqrt } = Math;

const DEGREE = 3;
const LEAST_SIDE = 4;
/** Residuals that follow each other more closely than this leave nothing to judge by. */
const MOST_CORRELATION = 0.95;

export interface Jump {
  size: number;
  /** Infinity if there are too few readings on a side. */
  sigma: number;
}

/** Takes from `values`, in place, its part along each of the unit vectors. */
function takeOut(units: readonly Float64Array[], values: Float64Array): Float64Array {
  for (const unit of units) {
    const part = dot(unit, values);
    for (let i = 0; i < values.length; i++) values[i] -= part * unit[i];
  }
  return values;
}

/**
 * The jump before `level[at]`, on a cubic through `reach` readings on each side. Its sigma comes from the residuals, so it
 * grows where a cubic cannot follow the beam, and where scintillation or a wandering gain correlate them.
 */
export function fitJump(timeS: Float64Array, level: Float64Array, at: number, reach: number, leastNoise: number): Jump {
  const [from, to] = [max(0, at - reach), min(level.length, at + reach)];
  if (min(at - from, to - at) < LEAST_SIDE) return { size: 0, sigma: Infinity };
  const x = timeS.slice(from, to).map((t) => (t - timeS[at]) / (timeS[to - 1] - timeS[from]));
  const units: Float64Array[] = [];
  const add = (term: Float64Array): number => {
    const length = Math.hypot(...takeOut(units, term));
    units.push(term.map((value) => value / length));
    return length;
  };
  for (let degree = 0; degree <= DEGREE; degree++) add(x.map((value) => value ** degree));
  const leverage = add(x.map((_, i) => Number(from + i >= at)));
  const size = dot(units[DEGREE + 1], level.subarray(from, to)) / leverage;
  const residuals = takeOut(units, level.slice(from, to));
  const squares = dot(residuals, residuals);
  // Fitting alone makes neighbouring residuals a little unlike.
  const seen = sum(residuals.map((value, i) => value * (residuals[i + 1] ?? 0))) / squares + units.length / x.length;
  const correlation = min(MOST_CORRELATION, max(0, seen || 0));
  const noise = max(leastNoise, sqrt(squares / (x.length - units.length)));
  return { size, sigma: (noise * sqrt((1 + correlation) / (1 - correlation))) / leverage || Infinity };
}
