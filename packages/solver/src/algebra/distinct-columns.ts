// Columns that are multiples of each other, as of two parameters that move the rows alike, need their algebra only once.
import { columnCount, type SparseColumns } from './sparse';

/** Ratios that differ by less than this share differ by rounding. */
const ROUNDING = 1e-14;

/** Column j of a matrix is `factors[j]` times column `places[j]` of `distinct`. */
export interface DistinctColumns {
  distinct: SparseColumns;
  places: Int32Array;
  factors: Float64Array;
}

/** Column j over column k, or NaN if it is no multiple of it. */
function ratioOf({ starts, rows, weights }: SparseColumns, j: number, k: number): number {
  const length = starts[j + 1] - starts[j];
  if (length !== starts[k + 1] - starts[k]) return NaN;
  const ratio = length > 0 ? weights[starts[j]] / weights[starts[k]] : 1;
  for (let a = starts[j], b = starts[k]; a < starts[j + 1]; a++, b++)
    if (rows[a] !== rows[b] || !(Math.abs(weights[a] - ratio * weights[b]) <= ROUNDING * Math.abs(weights[a])))
      return NaN;
  return ratio;
}

function findDistinct(matrix: SparseColumns): DistinctColumns {
  const count = columnCount(matrix);
  const places = new Int32Array(count);
  const factors = new Float64Array(count).fill(1);
  const [starts, rows, weights]: number[][] = [[0], [], []];
  const byFirstRow = new Map<number, number[]>();
  for (let j = 0; j < count; j++) {
    const [from, to] = [matrix.starts[j], matrix.starts[j + 1]];
    const firstRow = to > from ? matrix.rows[from] : -1;
    const earlier = byFirstRow.get(firstRow) ?? [];
    const twin = earlier.find((k) => Number.isFinite(ratioOf(matrix, j, k)));
    if (twin !== undefined) {
      places[j] = places[twin];
      factors[j] = ratioOf(matrix, j, twin);
      continue;
    }
    byFirstRow.set(firstRow, [...earlier, j]);
    places[j] = starts.length - 1;
    for (let at = from; at < to; at++) {
      rows.push(matrix.rows[at]);
      weights.push(matrix.weights[at]);
    }
    starts.push(rows.length);
  }
  const distinct = { starts: new Int32Array(starts), rows: new Int32Array(rows), weights: new Float64Array(weights) };
  return { distinct, places, factors };
}

const known = new WeakMap<SparseColumns, DistinctColumns>();

/** The matrix must not change afterwards. */
export function distinctColumns(matrix: SparseColumns): DistinctColumns {
  const found = known.get(matrix) ?? findDistinct(matrix);
  known.set(matrix, found);
  return found;
}
