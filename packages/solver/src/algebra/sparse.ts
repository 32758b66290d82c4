/** Weights that apply to consecutive indices, from `first` on. */
export interface Run {
  first: number;
  weights: ArrayLike<number>;
}

/** A sparse matrix: column j has the entries from `starts[j]` up to `starts[j + 1]`, each in its own row. */
export interface SparseColumns {
  starts: Int32Array;
  rows: Int32Array;
  weights: Float64Array;
}

export const columnCount = ({ starts }: SparseColumns): number => starts.length - 1;

/** Each column is the sum of its runs. */
export function packColumns(columns: readonly (readonly Run[])[]): SparseColumns {
  const starts = new Int32Array(columns.length + 1);
  const [rows, weights]: number[][] = [[], []];
  columns.forEach((runs, j) => {
    for (const run of runs) {
      for (let k = 0; k < run.weights.length; k++) {
        if (run.weights[k] === 0) continue;
        rows.push(run.first + k);
        weights.push(run.weights[k]);
      }
    }
    starts[j + 1] = rows.length;
  });
  return { starts, rows: new Int32Array(rows), weights: new Float64Array(weights) };
}

/** Writes the products of a vector with the first `count` columns. */
export function project(
  { starts, rows, weights }: SparseColumns,
  count: number,
  vector: Float64Array,
  into: Float64Array,
): void {
  for (let j = 0; j < count; j++) {
    let total = 0;
    for (let at = starts[j], end = starts[j + 1]; at < end; at++) total += weights[at] * vector[rows[at]];
    into[j] = total;
  }
}

/** Adds the columns to a vector, each times its factor. */
export function addColumns(
  { starts, rows, weights }: SparseColumns,
  factors: ArrayLike<number>,
  into: Float64Array,
): void {
  for (let j = 0; j < starts.length - 1; j++)
    for (let at = starts[j], end = starts[j + 1]; at < end; at++) into[rows[at]] += weights[at] * factors[j];
}

/** Writes the product of a symmetric matrix, with both triangles filled, and column j. */
export function multiplyColumn(
  matrix: Float64Array,
  { starts, rows, weights }: SparseColumns,
  j: number,
  into: Float64Array,
): void {
  const size = into.length;
  into.fill(0);
  for (let at = starts[j]; at < starts[j + 1]; at++) {
    const weight = weights[at];
    for (let k = 0, from = rows[at] * size; k < size; k++) into[k] += weight * matrix[from + k];
  }
}
