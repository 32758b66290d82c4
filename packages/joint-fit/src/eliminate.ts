// From a pass's equations in its terms to equations in parameters, with its own parameters eliminated.
import { addPriors, dot, factorInPlace, type Prior, solveLower, solveUpper } from '@driftbeam/numerics';
import { project, type SparseColumns } from './columns';

/** What is eliminated, and what is left. */
export interface Split {
  /** The term of each own parameter. */
  own: Int32Array;
  priors: readonly Prior[];
  others: SparseColumns;
}

/** The costly part of an elimination, as plain arrays that threads can share. */
export interface Reduction {
  /** L, where L Lᵀ is the curvature in the own parameters. */
  factor: Float64Array;
  /** For one other parameter after another, L⁻¹ times its products with the own ones. */
  ties: Float64Array;
  /** What remains of the curvature in the other parameters: the rows of the lower triangle, end to end. */
  reduced: Float64Array;
}

export const newReduction = (
  own: number,
  others: number,
  allocate = (length: number): Float64Array => new Float64Array(length),
): Reduction => ({
  factor: allocate(own * own),
  ties: allocate(others * own),
  reduced: allocate((others * (others + 1)) / 2),
});

/** Writes the product of a symmetric matrix and a column. */
function multiply(
  matrix: Float64Array,
  { firsts, starts, weights }: SparseColumns,
  j: number,
  into: Float64Array,
): void {
  const size = into.length;
  into.fill(0);
  for (let at = starts[j], row = firsts[j] * size; at < starts[j + 1]; at++) {
    const weight = weights[at];
    for (let k = 0; k < size; k++, row++) into[k] += weight * matrix[row];
  }
}

/** Takes from each of the first `count` values the product of a vector with that value's row of a matrix. */
function subtractProducts(values: Float64Array, count: number, rows: Float64Array, vector: Float64Array): void {
  const { length } = vector;
  let j = 0;
  // One sum must wait for its own last addition, so four go side by side.
  for (; j + 4 <= count; j += 4) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let k = 0, at = j * length; k < length; k++, at++) {
      const weight = vector[k];
      first += rows[at] * weight;
      second += rows[at + length] * weight;
      third += rows[at + 2 * length] * weight;
      fourth += rows[at + 3 * length] * weight;
    }
    values[j] -= first;
    values[j + 1] -= second;
    values[j + 2] -= third;
    values[j + 3] -= fourth;
  }
  for (; j < count; j++) {
    let total = 0;
    for (let k = 0, at = j * length; k < length; k++, at++) total += rows[at] * vector[k];
    values[j] -= total;
  }
}

/** False if the pass does not fix its own parameters. */
export function reduce(
  normal: Float64Array,
  { own, priors, others }: Split,
  { factor, ties, reduced }: Reduction,
): boolean {
  const size = Math.sqrt(normal.length) | 0;
  const count = others.firsts.length;
  for (let j = 0; j < own.length; j++)
    for (let k = 0; k <= j; k++) factor[j * own.length + k] = normal[own[j] * size + own[k]];
  const tie = new Float64Array(own.length);
  addPriors(priors, new Float64Array(own.length), tie, factor);
  if (!factorInPlace(factor, own.length)) return false;
  const product = new Float64Array(size);
  const row = new Float64Array(count);
  for (let j = 0, at = 0; j < count; j++) {
    multiply(normal, others, j, product);
    for (let k = 0; k < own.length; k++) tie[k] = product[own[k]];
    ties.set(solveLower(factor, tie), j * own.length);
    project(others, j + 1, product, row);
    subtractProducts(row, j + 1, ties, tie);
    for (let k = 0; k <= j; k++) reduced[at++] = row[k];
  }
  return true;
}

/** What a pass's residuals ask for. */
export interface Pull {
  /** What they ask of the other parameters, once the pass's own have answered. */
  others: Float64Array;
  /** The step of the pass's own parameters that goes with a step of the others. */
  ownStep(others: Float64Array): Float64Array;
  /** The squared length, in sigmas, of the step that they would take alone. */
  ownDistance: number;
}

export class Elimination {
  constructor(
    private readonly split: Split,
    private readonly reduction: Reduction,
  ) {}

  /** Adds the pass's curvature in the other parameters to their equations (lower triangle). */
  addTo(normal: Float64Array): void {
    const { reduced } = this.reduction;
    const count = this.split.others.firsts.length;
    for (let j = 0, from = 0; j < count; j++) for (let k = 0; k <= j; k++) normal[j * count + k] += reduced[from++];
  }

  /** `gradient` is in the terms, and `values` are the pass's own parameters. */
  pull(gradient: Float64Array, values: Float64Array): Pull {
    const { own, priors, others } = this.split;
    const { factor, ties } = this.reduction;
    const pull = new Float64Array(own.length);
    for (let k = 0; k < own.length; k++) pull[k] = gradient[own[k]];
    addPriors(priors, values, pull);
    solveLower(factor, pull);
    const asked = new Float64Array(others.firsts.length);
    project(others, asked.length, gradient, asked);
    subtractProducts(asked, asked.length, ties, pull);
    return {
      others: asked,
      ownDistance: dot(pull, pull),
      ownStep(step) {
        const rest = pull.slice();
        for (let j = 0, at = 0; j < step.length; j++)
          for (let k = 0; k < rest.length; k++) rest[k] -= ties[at++] * step[j];
        return solveUpper(factor, rest);
      },
    };
  }

  /** The variance of an own parameter, with the first `free` of the others moving by their error modes. */
  variance(index: number, modes: readonly Float64Array[], free = this.split.others.firsts.length): number {
    const { factor, ties } = this.reduction;
    const unit = new Float64Array(this.split.own.length);
    unit[index] = 1;
    solveLower(factor, unit);
    const sensitivity = new Float64Array(free);
    subtractProducts(sensitivity, free, ties, unit);
    return modes.reduce((total, mode) => total + dot(sensitivity, mode) ** 2, dot(unit, unit));
  }
}
