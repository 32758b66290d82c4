import { sum, whiteNoise } from '@driftbeam/numerics';
import { dot } from '@driftbeam/solver';

const { max, min, sqrt } = Math;

const DEGREE = 3;
const LEAST_SIDE = 4;
/** Residuals that follow each other more closely than this leave nothing to judge by. */
const MOST_CORRELATION = 0.95;

/** A gain leaves the noise the same share of the power. Interference that sets in is far more ragged. */
const MOST_NOISE_RATIO = 12;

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

/** Adds the part of `term` that the unit vectors lack to them, and gives its length. */
function addUnit(units: Float64Array[], term: Float64Array): number {
  const length = Math.hypot(...takeOut(units, term));
  units.push(term.map((value) => value / length));
  return length;
}

function polynomialUnits(timeS: Float64Array, highest: number): Float64Array[] {
  const x = timeS.map((t) => (t - timeS[0]) / (timeS[timeS.length - 1] - timeS[0]) - 0.5);
  const units: Float64Array[] = [];
  for (let degree = 0; degree <= highest; degree++)
    addUnit(
      units,
      x.map((value) => value ** degree),
    );
  return units;
}

export const polynomialResiduals = (timeS: Float64Array, values: Float64Array, degree: number): Float64Array =>
  takeOut(polynomialUnits(timeS, degree), values.slice());

/**
 * The jump before `level[at]`, on a cubic through `reach` readings on each side. Its sigma comes from the residuals, so it
 * grows where a cubic cannot follow the beam, and where scintillation or a wandering gain correlate them.
 */
export function fitJump(timeS: Float64Array, level: Float64Array, at: number, reach: number, leastNoise: number): Jump {
  const [from, to] = [max(0, at - reach), min(level.length, at + reach)];
  if (min(at - from, to - at) < LEAST_SIDE) return { size: 0, sigma: Infinity };
  const units = polynomialUnits(timeS.subarray(from, to), DEGREE);
  const leverage = addUnit(
    units,
    units[0].map((_, i) => Number(from + i >= at)),
  );
  const size = dot(units[DEGREE + 1], level.subarray(from, to)) / leverage;
  const residuals = takeOut(units, level.slice(from, to));
  const [before, after] = [level.subarray(from, at), level.subarray(at, to)].map((side) =>
    max(leastNoise, whiteNoise(side)),
  );
  if (max(before / after, after / before) > MOST_NOISE_RATIO) return { size, sigma: Infinity };
  const squares = dot(residuals, residuals);
  // Fitting alone makes neighbouring residuals a little unlike.
  const seen = sum(residuals.map((value, i) => value * (residuals[i + 1] ?? 0))) / squares + units.length / (to - from);
  const correlation = min(MOST_CORRELATION, max(0, seen || 0));
  const noise = max(leastNoise, sqrt(squares / (to - from - units.length)));
  return { size, sigma: (noise * sqrt((1 + correlation) / (1 - correlation))) / leverage || Infinity };
}
