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

/** Solves L x = b in place. */
export function solveLower(factor: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  for (let i = 0; i < size; i++) {
    let rest = vector[i];
    for (let k = 0; k < i; k++) rest -= factor[i * size + k] * vector[k];
    vector[i] = rest / factor[i * size + i];
  }
  return vector;
}

/** Solves Lᵀ x = b in place. */
export function solveUpper(factor: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  for (let i = size - 1; i >= 0; i--) {
    const solved = (vector[i] /= factor[i * size + i]);
    for (let k = 0; k < i; k++) vector[k] -= factor[i * size + k] * solved;
  }
  return vector;
}

/** Independent one-sigma changes of the parameters: vectors whose outer products sum to the inverse of L Lᵀ. */
export function errorModes(factor: Float64Array, size: number): Float64Array[] {
  return Array.from({ length: size }, (_, i) => {
    const unit = new Float64Array(size);
    unit[i] = 1;
    return solveUpper(factor, unit);
  });
}

/** The standard uncertainty of a quantity that is linear in the parameters. */
export function sigmaOf(modes: readonly Float64Array[], quantity: (mode: Float64Array) => number): number {
  return sqrt(modes.reduce((total, mode) => total + quantity(mode) ** 2, 0));
}
