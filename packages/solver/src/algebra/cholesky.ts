// Symmetric matrices are square and row-major, and only their lower triangle is read.
const { sqrt } = Math;

/** Over the length of the first vector. */
export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/** Replaces the lower triangle by L, where the matrix was L Lᵀ. False if it is not positive definite. */
export function factorInPlace(matrix: Float64Array, size: number): boolean {
  for (let i = 0; i < size; i++) {
    const rowI = i * size;
    for (let j = 0; j <= i; j++) {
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
