// Symmetric matrices are square and row-major, and only their lower triangle is read.
const { max, min, sqrt } = Math;

/** Over the length of the first vector. */
export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/**
 * Solves L x = b over the entries from `first` up to `count` of four vectors, which start at `at` and lie `stride` apart.
 * One sum must wait for its own last addition, so four side by side take hardly longer.
 */
function solveFour(
  factor: Float64Array,
  starts: Int32Array,
  first: number,
  count: number,
  vectors: Float64Array,
  at: number,
  stride: number,
): void {
  const size = starts.length;
  const second = at + stride;
  const third = second + stride;
  const fourth = third + stride;
  for (let i = first, row = first * size; i < count; i++, row += size) {
    let a = vectors[at + i];
    let b = vectors[second + i];
    let c = vectors[third + i];
    let d = vectors[fourth + i];
    for (let k = max(first, starts[i]); k < i; k++) {
      const entry = factor[row + k];
      a -= entry * vectors[at + k];
      b -= entry * vectors[second + k];
      c -= entry * vectors[third + k];
      d -= entry * vectors[fourth + k];
    }
    const pivot = factor[row + i];
    vectors[at + i] = a / pivot;
    vectors[second + i] = b / pivot;
    vectors[third + i] = c / pivot;
    vectors[fourth + i] = d / pivot;
  }
}

/** The first column of each row that is not 0. A Cholesky factor has the zeros before it too, so no work need go to them. */
function rowStarts(matrix: Float64Array, size: number): Int32Array {
  const starts = new Int32Array(size);
  for (let i = 0; i < size; i++) while (starts[i] < i && matrix[i * size + starts[i]] === 0) starts[i]++;
  return starts;
}

/** Replaces the lower triangle by L, where the matrix was L Lᵀ. False if it is not positive definite. */
export function factorInPlace(matrix: Float64Array, size: number): boolean {
  const starts = rowStarts(matrix, size);
  for (let i = 0, solved = 0; i < size; i++) {
    const rowI = i * size;
    if (i % 4 === 0) solved = i + 4 <= size ? i : 0;
    if (solved === i && i > 0) {
      const first = min(starts[i], starts[i + 1], starts[i + 2], starts[i + 3]);
      solveFour(matrix, starts, first, i, matrix, rowI, size);
    }
    for (let j = max(solved, starts[i]); j <= i; j++) {
      const rowJ = j * size;
      let rest = matrix[rowI + j];
      for (let k = max(starts[i], starts[j]); k < j; k++) rest -= matrix[rowI + k] * matrix[rowJ + k];
      if (j < i) matrix[rowI + j] = rest / matrix[rowJ + j];
      else if (rest > 0 && rest < Infinity) matrix[rowI + i] = sqrt(rest);
      else return false;
    }
  }
  return true;
}

/** Solves L x = b in place, for vectors that lie end to end. */
export function solveLowerEach(factor: Float64Array, size: number, vectors: Float64Array): void {
  const starts = rowStarts(factor, size);
  let at = 0;
  for (; size > 0 && at + 4 * size <= vectors.length; at += 4 * size)
    solveFour(factor, starts, 0, size, vectors, at, size);
  for (; at < vectors.length; at += size) solveLower(factor, vectors.subarray(at, at + size));
}

/** Solves L x = b in place, where b is 0 before its entry `first`. */
export function solveLower(factor: Float64Array, vector: Float64Array, first = 0): Float64Array {
  const size = vector.length;
  for (let i = first; i < size; i++) {
    let rest = vector[i];
    for (let k = first; k < i; k++) rest -= factor[i * size + k] * vector[k];
    vector[i] = rest / factor[i * size + i];
  }
  return vector;
}

/** Solves Lᵀ x = b in place, where b is 0 after its entry `last`. */
export function solveUpper(
  factor: Float64Array,
  vector: Float64Array,
  last = vector.length - 1,
  starts?: Int32Array,
): Float64Array {
  const size = vector.length;
  for (let i = last; i >= 0; i--) {
    const solved = (vector[i] /= factor[i * size + i]);
    if (solved === 0) continue;
    for (let k = starts ? starts[i] : 0; k < i; k++) vector[k] -= factor[i * size + k] * solved;
  }
  return vector;
}

/** The columns of a factor of the covariance: independent one-sigma changes, whose outer products sum to (L Lᵀ)⁻¹. */
export type CovarianceFactor = readonly Float64Array[];

export function covarianceFactorOf(factor: Float64Array, size: number): Float64Array[] {
  const starts = rowStarts(factor, size);
  return Array.from({ length: size }, (_, last) => {
    const change = new Float64Array(size);
    change[last] = 1;
    return solveUpper(factor, change, last, starts);
  });
}

/** The standard uncertainty of a quantity that is linear in the parameters. */
export function sigmaOf(covariance: CovarianceFactor, quantity: (change: Float64Array) => number): number {
  let variance = 0;
  for (let k = 0; k < covariance.length; k++) {
    const moved = quantity(covariance[k]);
    variance += moved * moved;
  }
  return sqrt(variance);
}

/** A factor of the same covariance with one column for each parameter. Givens rotations keep the digits that its matrix would lose. */
export function squareFactor(covariance: CovarianceFactor): Float64Array[] {
  const { length } = covariance[0];
  const square = Array.from({ length }, () => new Float64Array(length));
  for (const change of covariance) {
    const rest = change.slice();
    square.forEach((kept, j) => {
      if (rest[j] === 0) return;
      const radius = Math.hypot(kept[j], rest[j]);
      const cosine = kept[j] / radius;
      const sine = rest[j] / radius;
      for (let k = j; k < length; k++) {
        const before = kept[k];
        kept[k] = cosine * before + sine * rest[k];
        rest[k] = cosine * rest[k] - sine * before;
      }
    });
  }
  return square;
}
