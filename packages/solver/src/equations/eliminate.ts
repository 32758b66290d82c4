// From a group's equations in its local columns to equations in parameters, with its own eliminated: a Schur complement.
import {
  type CovarianceFactor,
  dot,
  factorInPlace,
  solveLower,
  solveLowerEach,
  solveUpper,
} from '../algebra/cholesky';
import { addPriors, type Prior } from '../algebra/priors';
import { subtractGram, subtractProduct, transposed } from '../algebra/products';
import { multiplyColumn, project } from '../algebra/sparse';
import { type Group, touching } from '../group';

/** The costly part of an elimination, as plain arrays that threads can share. */
export interface Reduction {
  /** L, where L Lᵀ is the normal matrix of the own parameters, with their priors. */
  factor: Float64Array;
  /** For one shared parameter after another, L⁻¹ times its products with the own ones. */
  ties: Float64Array;
  /** What remains of the shared parameters' normal matrix: the rows of the lower triangle, end to end. */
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

/** Takes from each value the product of a vector with that value's row of a matrix. */
function subtractProducts(values: Float64Array, rows: Float64Array, vector: Float64Array): void {
  for (let j = 0, at = 0; j < values.length; j++) {
    let total = 0;
    for (let k = 0; k < vector.length; k++) total += rows[at++] * vector[k];
    values[j] -= total;
  }
}

/** Takes from a vector the rows of a matrix, each times its weight. */
function subtractRows(vector: Float64Array, rows: Float64Array, weights: Float64Array): Float64Array {
  for (let j = 0, at = 0; j < weights.length; j++) {
    const weight = weights[j];
    for (let k = 0; k < vector.length; k++) vector[k] -= rows[at++] * weight;
  }
  return vector;
}

/** Writes the `factor` of a reduction. False if the group does not fix its own parameters. */
export function factorOwn(normal: Float64Array, group: Group, priors: readonly Prior[], factor: Float64Array): boolean {
  const { length } = group.own;
  const product = new Float64Array(group.localColumns);
  for (let j = 0; j < length; j++) {
    multiplyColumn(normal, group.ownMap, j, product);
    project(group.ownMap, j + 1, product, factor.subarray(j * length));
  }
  addPriors(priors, group.own, new Float64Array(length), factor);
  return factorInPlace(factor, length);
}

/** False if the group does not fix its own parameters. */
export function reduce(
  normal: Float64Array,
  group: Group,
  priors: readonly Prior[],
  { factor, ties, reduced }: Reduction,
): boolean {
  if (!factorOwn(normal, group, priors, factor)) return false;
  const { own, ownMap, sharedIndices, sharedMap, localColumns } = group;
  const [product, count] = [new Float64Array(localColumns), sharedIndices.length];
  const rowStart = (j: number): number => (j * (j + 1)) / 2;
  for (let j = 0; j < count; j++) {
    multiplyColumn(normal, sharedMap, j, product);
    project(ownMap, own.length, product, ties.subarray(j * own.length));
    project(sharedMap, j + 1, product, reduced.subarray(rowStart(j)));
  }
  solveLowerEach(factor, own.length, ties);
  subtractGram(ties, count, reduced, rowStart);
  return true;
}

/** L⁻¹ times the gradient in the own parameters, with their priors. */
export function ownPull(
  group: Group,
  priors: readonly Prior[],
  factor: Float64Array,
  gradient: Float64Array,
): Float64Array {
  const pull = new Float64Array(group.own.length);
  project(group.ownMap, pull.length, gradient, pull);
  addPriors(priors, group.own, pull);
  return solveLower(factor, pull);
}

/** What a group's residuals ask for. */
export interface Pull {
  /** The step of the group's own parameters that goes with a step of the shared ones. */
  ownStep(shared: Float64Array): Float64Array;
  /** The squared length, in sigmas, of the step that they would take alone. */
  ownDistance: number;
}

export class Elimination {
  constructor(
    readonly group: Group,
    readonly priors: readonly Prior[],
    readonly reduction: Reduction,
  ) {}

  /** Adds the group's share to the lower triangle of the shared parameters' normal matrix. */
  addTo(normal: Float64Array, size: number): void {
    const { reduced } = this.reduction;
    const indices = this.group.sharedIndices;
    for (let j = 0, from = 0; j < indices.length; j++)
      for (let k = 0, row = indices[j] * size; k <= j; k++) normal[row + indices[k]] += reduced[from++];
  }

  /** Adds to `sharedGradient` what the group asks of the shared parameters, once its own have answered. */
  pull(gradient: Float64Array, sharedGradient: Float64Array): Pull {
    const { group, priors } = this;
    const { factor, ties } = this.reduction;
    const pull = ownPull(group, priors, factor, gradient);
    const asked = new Float64Array(group.sharedIndices.length);
    project(group.sharedMap, asked.length, gradient, asked);
    subtractProducts(asked, ties, pull);
    group.sharedIndices.forEach((index, j) => (sharedGradient[index] += asked[j]));
    return {
      ownDistance: dot(pull, pull),
      ownStep(shared) {
        return solveUpper(factor, subtractRows(pull.slice(), ties, touching(group, shared)));
      },
    };
  }

  /** How the own parameters follow several changes of the shared ones. Both hold a row for each parameter. */
  ownResponse(shared: readonly Float64Array[]): Float64Array[] {
    const { own, sharedIndices } = this.group;
    const { factor, ties } = this.reduction;
    const [count, changes] = [sharedIndices.length, shared[0].length];
    const given = new Float64Array(count * changes);
    sharedIndices.forEach((index, j) => given.set(shared[index], j * changes));
    const responses = new Float64Array(changes * own.length);
    subtractProduct(transposed(given, count), transposed(ties, count), count, responses);
    for (let at = 0; at < responses.length; at += own.length) solveUpper(factor, responses.subarray(at, at + own.length));
    const rows = transposed(responses, changes);
    return Array.from(own, (_, i) => rows.subarray(i * changes, (i + 1) * changes));
  }

  /** The variance of an own parameter, or of its sum with the shared parameter `plusShared`. */
  variance(index: number, covariance: CovarianceFactor, plusShared?: number): number {
    const { own, sharedIndices } = this.group;
    const { factor, ties } = this.reduction;
    const unit = new Float64Array(own.length);
    unit[index] = 1;
    solveLower(factor, unit);
    const sensitivity = Float64Array.from(sharedIndices, (shared) => Number(shared === plusShared));
    subtractProducts(sensitivity, ties, unit);
    let total = dot(unit, unit);
    for (const change of covariance) {
      let moved = 0;
      for (let j = 0; j < sensitivity.length; j++) moved += sensitivity[j] * change[sharedIndices[j]];
      total += moved * moved;
    }
    return total;
  }
}
