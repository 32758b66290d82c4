// Splits the covariance by cause. With N the normal matrix and C its inverse, C = C N C, and N is the rows' part plus
// each prior's. So the parts add up exactly: a prior w·x = value ± σ gives the error C w / σ, and the rows give the rest.
import type { CovarianceFactor } from './algebra/cholesky';
import type { Prior } from './algebra/priors';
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
  const matrices = new Map<string, Float64Array>();
  const error = new Float64Array(size);
  const add = (priors: readonly Prior[], rows: readonly Float64Array[]): void => {
    for (const { first, weights, sigma, cause, trueSigma = sigma } of priors) {
      if (cause === undefined) continue;
      error.fill(0);
      weights.forEach((weight, k) => addMultiple(error, rows[first + k], weight / sigma));
      const matrix = matrices.get(cause) ?? new Float64Array(size * size);
      matrices.set(cause, matrix);
      addOuterProduct(matrix, error, (trueSigma / sigma) ** 2);
      addOuterProduct(rest, error, -1);
    }
  };
  const rest = Float64Array.from({ length: size * size }, (_, at) => shared[indices[Math.floor(at / size)]][at % size]);
  const scales = indices.map((index, k) => shared[index][k]);
  add(sharedPriors, shared);
  for (const elimination of eliminations) add(elimination.priors, elimination.ownResponse(shared));
  return new Map([[undefined, rest] as const, ...matrices].map(([cause, matrix]) => [cause, factorOf(matrix, scales)]));
}
