// Products of dense matrices, whose rows lie end to end. Three rows by three share their loads.
const { min } = Math;

export function transposed(matrix: Float64Array, rows: number): Float64Array {
  const result = new Float64Array(matrix.length);
  for (let j = 0, at = 0; j < rows; j++) for (let to = j; to < result.length; to += rows) result[to] = matrix[at++];
  return result;
}

/** Takes A Bᵀ from a matrix. The rows of both have so many entries. */
export function subtractProduct(a: Float64Array, b: Float64Array, length: number, matrix: Float64Array): void {
  const [rows, columns] = [a.length / length, b.length / length];
  const sums = new Float64Array(9);
  for (let j = 0; j < rows; j += 3) {
    for (let k = 0; k < columns; k += 3) {
      productsOfThree(a, b, length, j, k, sums);
      for (let row = j; row < j + 3 && row < rows; row++)
        for (let column = k; column < k + 3 && column < columns; column++)
          matrix[row * columns + column] -= sums[3 * (row - j) + column - k];
    }
  }
}

/** Takes the vectors' products with each other from a lower triangle whose rows start at `rowStart`. */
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
      productsOfThree(vectors, vectors, length, j, k, sums);
      for (let a = j; a < j + 3 && a < count; a++)
        for (let b = k, row = rowStart(a); b < k + 3 && b <= a; b++) matrix[row + b] -= sums[3 * (a - j) + b - k];
    }
  }
}

/** Of the rows of `a` from j with those of `b` from k. The last row stands in for any beyond it. */
function productsOfThree(
  a: Float64Array,
  b: Float64Array,
  length: number,
  j: number,
  k: number,
  sums: Float64Array,
): void {
  // prettier-ignore
  const a0 = (j * length) | 0, a1 = min(a0 + length, a.length - length) | 0, a2 = min(a1 + length, a.length - length) | 0,
    b0 = (k * length) | 0, b1 = min(b0 + length, b.length - length) | 0, b2 = min(b1 + length, b.length - length) | 0;
  // prettier-ignore
  let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0, s8 = 0;
  // prettier-ignore
  for (let i = 0; i < length; i++) {
    const x0 = a[a0 + i], x1 = a[a1 + i], x2 = a[a2 + i],
      y0 = b[b0 + i], y1 = b[b1 + i], y2 = b[b2 + i];
    s0 += x0 * y0; s1 += x0 * y1; s2 += x0 * y2;
    s3 += x1 * y0; s4 += x1 * y1; s5 += x1 * y2;
    s6 += x2 * y0; s7 += x2 * y1; s8 += x2 * y2;
  }
  // prettier-ignore
  {
    sums[0] = s0; sums[1] = s1; sums[2] = s2;
    sums[3] = s3; sums[4] = s4; sums[5] = s5;
    sums[6] = s6; sums[7] = s7; sums[8] = s8;
  }
}
