// From a group's equations in its local columns to equations in parameters, with its own eliminated: a Schur complement.
import { type CovarianceFactor, dot, factorInPlace, solveLower, solveLowerEach, solveUpper } from '../algebra/cholesky';
import { type DistinctColumns, distinctColumns } from '../algebra/distinct-columns';
import { packedStart, unpacked } from '../algebra/packed';
import { addPriors, type Prior } from '../algebra/priors';
import { subtractGram, subtractProduct, transposed } from '../algebra/products';
import { columnCount, multiplyColumn, project } from '../algebra/sparse';
import type { Group } from '../group';

/** The costly part of an elimination, as plain arrays that threads can share. It is in the distinct columns of `sharedMap`. */
export interface Reduction {
  /** L, where L Lᵀ is the normal matrix of the own parameters, with their priors. */
  factor: Float64Array;
  /** For one column after another, L⁻¹ times its products with the own parameters. */
  ties: Float64Array;
  /** What remains of the columns' normal matrix, packed. */
  reduced: Float64Array;
}

export const newReduction = (
  own: number,
  others: number,
  allocate = (length: number): Float64Array => new Float64Array(length),
): Reduction => ({
  factor: allocate(own * own),
  ties: allocate(others * own),
  reduced: allocate(packedStart(others)),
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

/** Writes the `factor` of a reduction, from the unpacked normal matrix. False if the group does not fix its own parameters. */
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
  packedNormal: Float64Array,
  group: Group,
  priors: readonly Prior[],
  { factor, ties, reduced }: Reduction,
): boolean {
  const { own, ownMap, localColumns } = group;
  const normal = unpacked(packedNormal, localColumns);
  if (!factorOwn(normal, group, priors, factor)) return false;
  const { distinct } = distinctColumns(group.sharedMap);
  const [product, count] = [new Float64Array(localColumns), columnCount(distinct)];
  for (let j = 0; j < count; j++) {
    multiplyColumn(normal, distinct, j, product);
    project(ownMap, own.length, product, ties.subarray(j * own.length));
    project(distinct, j + 1, product, reduced.subarray(packedStart(j)));
  }
  solveLowerEach(factor, own.length, ties);
  subtractGram(ties, count, reduced, packedStart);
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
  private readonly columns: DistinctColumns;
  /** Of the distinct columns. */
  private readonly count: number;

  constructor(
    readonly group: Group,
    readonly priors: readonly Prior[],
    readonly reduction: Reduction,
  ) {
    this.columns = distinctColumns(group.sharedMap);
    this.count = columnCount(this.columns.distinct);
  }

  /** How far a change of the shared parameters moves each distinct column. */
  private inColumns(shared: Float64Array): Float64Array {
    const { places, factors } = this.columns;
    const indices = this.group.sharedIndices;
    const moves = new Float64Array(this.count);
    for (let j = 0; j < indices.length; j++) moves[places[j]] += factors[j] * shared[indices[j]];
    return moves;
  }

  /** Adds the group's share to the lower triangle of the shared parameters' normal matrix. */
  addTo(normal: Float64Array, size: number): void {
    const { reduced } = this.reduction;
    const { places, factors } = this.columns;
    const indices = this.group.sharedIndices;
    for (let j = 0; j < indices.length; j++) {
      const a = places[j];
      for (let k = 0, row = indices[j] * size; k <= j; k++) {
        const b = places[k];
        const at = a > b ? ((a * (a + 1)) >> 1) + b : ((b * (b + 1)) >> 1) + a;
        normal[row + indices[k]] += factors[j] * factors[k] * reduced[at];
      }
    }
  }

  /** Adds to `sharedGradient` what the group asks of the shared parameters, once its own have answered. */
  pull(gradient: Float64Array, sharedGradient: Float64Array): Pull {
    const { group, priors } = this;
    const { factor, ties } = this.reduction;
    const { distinct, places, factors } = this.columns;
    const pull = ownPull(group, priors, factor, gradient);
    const asked = new Float64Array(this.count);
    project(distinct, asked.length, gradient, asked);
    subtractProducts(asked, ties, pull);
    group.sharedIndices.forEach((index, j) => (sharedGradient[index] += factors[j] * asked[places[j]]));
    return {
      ownDistance: dot(pull, pull),
      ownStep: (shared) => solveUpper(factor, subtractRows(pull.slice(), ties, this.inColumns(shared))),
    };
  }

  /** How the own parameters follow several changes of the shared ones. The result has a row for each own parameter. */
  ownResponse(changes: readonly Float64Array[]): Float64Array[] {
    const {
      count,
      group: { own },
    } = this;
    const { factor, ties } = this.reduction;
    const moves = new Float64Array(changes.length * count);
    changes.forEach((change, k) => moves.set(this.inColumns(change), k * count));
    const responses = new Float64Array(changes.length * own.length);
    subtractProduct(moves, transposed(ties, count), count, responses);
    for (let at = 0; at < responses.length; at += own.length)
      solveUpper(factor, responses.subarray(at, at + own.length));
    const rows = transposed(responses, changes.length);
    return Array.from(own, (_, i) => rows.subarray(i * changes.length, (i + 1) * changes.length));
  }

  /** The variance of an own parameter, or of its sum with the shared parameter `plusShared`. */
  variance(index: number, covariance: CovarianceFactor, plusShared?: number): number {
    const { own, sharedIndices } = this.group;
    const { factor, ties } = this.reduction;
    const { places, factors } = this.columns;
    const unit = new Float64Array(own.length);
    unit[index] = 1;
    solveLower(factor, unit);
    const byColumn = new Float64Array(this.count);
    subtractProducts(byColumn, ties, unit);
    const sensitivity = Float64Array.from(
      sharedIndices,
      (shared, j) => Number(shared === plusShared) + factors[j] * byColumn[places[j]],
    );
    let total = dot(unit, unit);
    for (const change of covariance) {
      let moved = 0;
      for (let j = 0; j < sensitivity.length; j++) moved += sensitivity[j] * change[sharedIndices[j]];
      total += moved * moved;
    }
    return total;
  }
}
