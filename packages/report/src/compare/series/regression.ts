// Weighted linear least squares by Gram-Schmidt, which gives what one more column would add without a new fit.
import { dot } from '@driftbeam/solver';
import type { Measured } from './types';

/** A column with less than this share of its length outside the others' span is one of their combinations. */
const DEPENDENT = 1e-6;

/** A column whose coefficient is known beforehand to about `prior`. */
export interface Nuisance {
  basis: readonly number[];
  prior: Measured;
}

export class Regression {
  private readonly directions: Float64Array[] = [];
  private readonly residual: Float64Array;

  /** Each prior is one more row, after those of the data. */
  constructor(
    private readonly data: readonly Measured[],
    private readonly nuisances: readonly Nuisance[],
    bases: readonly (readonly number[])[],
    without?: Nuisance,
  ) {
    const rows = [...data, ...nuisances.map(({ prior }) => prior)];
    this.residual = Float64Array.from(rows, ({ value, sigma }) => value / sigma);
    for (const term of [...nuisances.filter((nuisance) => nuisance !== without), ...bases]) {
      const column = this.unexplained(term);
      if (!column) continue;
      const length = Math.sqrt(dot(column, column));
      const direction = column.map((cell) => cell / length);
      this.directions.push(direction);
      removeFrom(this.residual, direction);
    }
  }

  get chiSquared(): number {
    return dot(this.residual, this.residual);
  }

  get degreesOfFreedom(): number {
    return this.residual.length - this.directions.length;
  }

  /** The coefficient that a term would get if it were added. Its sigma is infinite if the others leave no room for it. */
  estimate(term: Nuisance | readonly number[]): Measured {
    const column = this.unexplained(term);
    if (!column) return { value: 0, sigma: Infinity };
    const weight = dot(column, column);
    return { value: dot(column, this.residual) / weight, sigma: 1 / Math.sqrt(weight) };
  }

  private unexplained(term: Nuisance | readonly number[]): Float64Array | undefined {
    const column = new Float64Array(this.residual.length);
    const basis = 'basis' in term ? term.basis : term;
    this.data.forEach(({ sigma }, i) => (column[i] = basis[i] / sigma));
    if ('basis' in term) column[this.data.length + this.nuisances.indexOf(term)] = 1 / term.prior.sigma;
    const whole = dot(column, column);
    for (const direction of this.directions) removeFrom(column, direction);
    return dot(column, column) > DEPENDENT ** 2 * whole ? column : undefined;
  }
}

function removeFrom(vector: Float64Array, direction: Float64Array): void {
  const along = dot(vector, direction);
  for (let i = 0; i < vector.length; i++) vector[i] -= along * direction[i];
}
