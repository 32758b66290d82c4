// Symmetric matrices are square and row-major, and only their lower triangle is read.
const { min, sqrt } = Math;

/** Over the length of the first vector. */
export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/**
 * Solves L x = b over the first `count` entries of four vectors, which start at `at` and lie `stride` apart. One sum must
 * wait for its own last addition, so four side by side take hardly longer.
 */
function solveFour(
  factor: Float64Array,
  size: number,
  count: number,
  vectors: Float64Array,
  at: number,
  stride: number,
): void {
  const second = at + stride;
  const third = second + stride;
  const fourth = third + stride;
  for (let i = 0, row = 0; i < count; i++, row += size) {
    let a = vectors[at + i];
    let b = vectors[second + i];
    let c = vectors[third + i];
    let d = vectors[fourth + i];
    for (let k = 0; k < i; k++) {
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

/** Replaces the lower triangle by L, where the matrix was L Lᵀ. False if it is not positive definite. */
export function factorInPlace(matrix: Float64Array, size: number): boolean {
  for (let i = 0, solved = 0; i < size; i++) {
    const rowI = i * size;
    if (i % 4 === 0) solved = i + 4 <= size ? i : 0;
    if (solved === i) solveFour(matrix, size, i, matrix, rowI, size);
    for (let j = solved; j <= i; j++) {
      const rowJ = j * size;
      let rest = matrix[rowI + j];
      for (let k = 0; k < j; k++) rest -= matrix[rowI + k] * matrix[rowJ + k];
      if (j < i) matrix[rowI + j] = rest / matrix[rowJ + j];
      else if (rest > 0 && rest < Infinity) matrix[rowI + i] = sqrt(rest);
      else return false;
    }
  }
  return true;
}

/** Solves L x = b in place, for vectors that lie end to end. */
export function solveLowerEach(factor: Float64Array, size: number, vectors: Float64Array): void {
  let at = 0;
  for (; size > 0 && at + 4 * size <= vectors.length; at += 4 * size) solveFour(factor, size, size, vectors, at, size);
  for (; at < vectors.length; at += size) solveLower(factor, vectors.subarray(at, at + size));
}

/** Takes the vectors' products with each other from a lower triangle whose rows start at `rowStart`. Three by three share their loads. */
export function subtractGram(
  vectors: Float64Array,
  count: number,
  matrix: Float64Array,
  rowStart: (j: number) => number,
): void {
  const length = vectors.length / count;
  const sums = new Float64Array(9);
  for (let j = 0; j < count; j += 3) {
    for (let k = 0; k <= j; k += 3) {
      productsOfThree(vectors, length, count - 1, j, k, sums);
      for (let a = j; a < j + 3 && a < count; a++)
        for (let b = k, row = rowStart(a); b < k + 3 && b <= a; b++) matrix[row + b] -= sums[3 * (a - j) + b - k];
    }
  }
}

function productsOfThree(
  vectors: Float64Array,
  length: number,
  last: number,
  j: number,
  k: number,
  sums: Float64Array,
): void {
  // prettier-ignore
  const a0 = (j * length) | 0, a1 = (min(j + 1, last) * length) | 0, a2 = (min(j + 2, last) * length) | 0,
    b0 = (k * length) | 0, b1 = (min(k + 1, last) * length) | 0, b2 = (min(k + 2, last) * length) | 0;
  // prettier-ignore
  let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0, s8 = 0;
  // prettier-ignore
  for (let i = 0; i < length; i++) {
    const x0 = vectors[a0 + i], x1 = vectors[a1 + i], x2 = vectors[a2 + i],
      y0 = vectors[b0 + i], y1 = vectors[b1 + i], y2 = vectors[b2 + i];
    s0 += x0 * y0; s1 += x0 * y1; s2 += x0 * y2;
    s3 += x1 * y0; s4 += x1 * y1; s5 += x1 * y2;
    s6 += x2 * y0; s7 += x2 * y1; s8 += x2 * y2;
  }
  sums.set([s0, s1, s2, s3, s4, s5, s6, s7, s8]);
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
export function solveUpper(factor: Float64Array, vector: Float64Array, last = vector.length - 1): Float64Array {
  const size = vector.length;
  for (let i = last; i >= 0; i--) {
    const solved = (vector[i] /= factor[i * size + i]);
    for (let k = 0; k < i; k++) vector[k] -= factor[i * size + k] * solved;
  }
  return vector;
}

/** The columns of a factor of the covariance: independent one-sigma changes, whose outer products sum to (L Lᵀ)⁻¹. */
export type CovarianceFactor = readonly Float64Array[];

export function covarianceFactorOf(factor: Float64Array, size: number): Float64Array[] {
  return Array.from({ length: size }, (_, last) => {
    const change = new Float64Array(size);
    change[last] = 1;
    return solveUpper(factor, change, last);
  });
}

/** The standard uncertainty of a quantity that is linear in the parameters. */
export function sigmaOf(covariance: CovarianceFactor, quantity: (change: Float64Array) => number): number {
  return sqrt(covariance.reduce((total, change) => total + quantity(change) ** 2, 0));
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
      const [cosine, sine] = [kept[j] / radius, rest[j] / radius];
      for (let k = j; k < length; k++) {
        const before = kept[k];
        kept[k] = cosine * before + sine * rest[k];
        rest[k] = cosine * rest[k] - sine * before;
      }
    });
  }
  return square;
}
