// Splits the covariance by cause. With N the normal matrix and C its inverse, C = C N C, and N is the rows' part plus
// each prior's. So the parts add up exactly: a prior w·x = value ± σ gives the error C w / σ, and the rows give the rest.
import { groupBy } from '@driftbeam/numerics';
import type { CovarianceFactor } from './algebra/cholesky';
import type { Prior } from './algebra/priors';
import { subtractGram, transposed } from './algebra/products';
import type { Solved } from './iteration/solver';

const { sqrt } = Math;

/** A direction that holds less than this share of every variance is rounding error. */
const NEGLIGIBLE = 1e-13;

/** The columns of C for some shared parameters, as one row for each shared parameter. */
function covarianceWith(covariance: CovarianceFactor, indices: readonly number[]): Float64Array[] {
  const rows = Array.from(covariance[0], () => new Float64Array(indices.length));
  for (const change of covariance) {
    const chosen = new Float64Array(indices.map((index) => change[index]));
    if (chosen.every((value) => value === 0)) continue;
    rows.forEach((row, j) => addMultiple(row, chosen, change[j]));
  }
  return rows;
}

function addMultiple(into: Float64Array, vector: Float64Array, factor: number): void {
  if (factor !== 0) for (let k = 0; k < into.length; k++) into[k] += factor * vector[k];
}

/** To the lower triangle. */
function addOuterProduct(matrix: Float64Array, vector: Float64Array, factor: number): void {
  const size = vector.length;
  for (let j = 0; j < size; j++) {
    const weight = factor * vector[j];
    for (let k = 0; k <= j; k++) matrix[j * size + k] += weight * vector[k];
  }
}

/** Less the covariance of the errors that some priors give, in its lower triangle. `rows` are those of C. */
function negativeCovariance(
  priors: readonly Prior[],
  rows: readonly Float64Array[],
  factorFor: (prior: Prior) => number,
): Float64Array {
  const size = rows[0].length;
  const errors = new Float64Array(priors.length * size);
  priors.forEach((prior, j) => {
    const [error, factor] = [errors.subarray(j * size, (j + 1) * size), factorFor(prior)];
    prior.weights.forEach((weight, k) => addMultiple(error, rows[prior.first + k], weight * factor));
  });
  const matrix = new Float64Array(size * size);
  subtractGram(transposed(errors, priors.length), size, matrix, (j) => j * size);
  return matrix;
}

/** Cholesky's method with pivoting, for a matrix of any rank. It uses the matrix up. `scales` are variances to judge it by. */
function factorOf(matrix: Float64Array, scales: readonly number[]): Float64Array[] {
  const size = scales.length;
  const columns: Float64Array[] = [];
  while (columns.length < size) {
    const shares = scales.map((scale, k) => matrix[k * size + k] / scale);
    const pivot = shares.indexOf(Math.max(...shares));
    if (!(shares[pivot] > NEGLIGIBLE)) break;
    const root = sqrt(matrix[pivot * size + pivot]);
    const column = Float64Array.from(scales, (_, k) => matrix[Math.max(k, pivot) * size + Math.min(k, pivot)] / root);
    addOuterProduct(matrix, column, -1);
    columns.push(column);
  }
  return columns;
}

/**
 * For each cause, a factor of the covariance that it gives the chosen shared parameters. The rows' noise, with any prior
 * that names no cause, is under `undefined`. A prior with a `trueSigma` gives more than its part of C.
 */
export function errorSources(
  { covariance, eliminations, sharedPriors }: Solved,
  indices: readonly number[],
): Map<string | undefined, Float64Array[]> {
  const size = indices.length;
  const shared = covarianceWith(covariance, indices);
  const scales = indices.map((index, k) => shared[index][k]);
  const rest = new Float64Array(size * size);
  indices.forEach((index, k) => rest.set(shared[index], k * size));
  const matrices = new Map<string, Float64Array>();
  const add = (priors: readonly Prior[], rows: readonly Float64Array[]): void => {
    for (const [cause, alike] of groupBy(priors, (prior) => prior.cause)) {
      if (cause === undefined) continue;
      const assumed = negativeCovariance(alike, rows, ({ sigma }) => 1 / sigma);
      const actual = alike.some(({ trueSigma }) => trueSigma !== undefined)
        ? negativeCovariance(alike, rows, ({ sigma, trueSigma = sigma }) => trueSigma / sigma ** 2)
        : assumed;
      const matrix = matrices.get(cause) ?? new Float64Array(size * size);
      matrices.set(cause, matrix);
      addMultiple(matrix, actual, -1);
      addMultiple(rest, assumed, 1);
    }
  };
  add(sharedPriors, shared);
  const columns = indices.map((_, k) => Float64Array.from(shared, (row) => row[k]));
  for (const elimination of eliminations) add(elimination.priors, elimination.ownResponse(columns));
  return new Map([[undefined, rest] as const, ...matrices].map(([cause, matrix]) => [cause, factorOf(matrix, scales)]));
}
