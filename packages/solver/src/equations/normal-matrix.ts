// One group's normal matrix in its local columns, with the nodes of the correlated noise eliminated.
import { sum } from '@driftbeam/numerics';
import { nodePosition } from '../noise/markov-chain';
import type { Weighting } from '../noise/weighting';
import type { Block, Rows } from '../rows';
import { NodeTies } from './node-ties';

/** Rows are laid out this many at a time, so that they stay in the processor's cache. A multiple of 4. */
const CHUNK = 128;

/** A chunk of the Jacobian, row after row, each times the root of its weight. The first `dense` entries are columns 0, 1, … */
interface Chunk {
  width: number;
  dense: number;
  entries: Float64Array;
  columns: Int32Array;
  roots: Float64Array;
}

function layOut(
  { offset, width, slope, weights, columns }: Block,
  place: number,
  from: number,
  count: number,
  chunk: Chunk,
): void {
  const { entries, roots, width: stride, columns: into } = chunk;
  if (weights) {
    for (let row = 0, at = from * width; row < count; row++) {
      const factor = roots[row] * slope[from + row];
      for (let k = 0, to = row * stride + place; k < width; k++) entries[to++] = factor * weights[at++];
    }
  } else for (let row = 0; row < count; row++) entries[row * stride + place] = roots[row] * slope[from + row];
  if (!columns) return;
  for (let row = 0, at = from * width; row < count; row++)
    for (let k = 0, to = row * stride + place; k < width; k++) into[to++] = offset + columns[at++];
}

/** The products among the dense columns. Four rows at once share each trip to the matrix. */
function addDenseProducts({ entries, width, dense }: Chunk, count: number, normal: Float64Array, size: number): void {
  for (let row = 0; row < count; row += 4) {
    const a = row * width;
    const b = a + width;
    const c = b + width;
    const d = c + width;
    for (let j = 0; j < dense; j++) {
      const first = entries[a + j];
      const second = entries[b + j];
      const third = entries[c + j];
      const fourth = entries[d + j];
      for (let k = 0, to = j * size; k <= j; k++)
        normal[to + k] +=
          first * entries[a + k] + second * entries[b + k] + third * entries[c + k] + fourth * entries[d + k];
    }
  }
}

/** The products of the sparse columns with all before them. Two at once share their loads. */
function addSparseProducts(
  { entries, columns, width, dense }: Chunk,
  count: number,
  normal: Float64Array,
  size: number,
): void {
  for (let start = 0, end = count * width; start < end; start += width) {
    const sparse = start + dense;
    for (let j = start + width - 1; j >= sparse; j -= 2) {
      const paired = j > sparse;
      const lower = entries[j];
      const upper = paired ? entries[j - 1] : 0;
      const lowerRow = columns[j] * size;
      const upperRow = paired ? columns[j - 1] * size : lowerRow;
      for (let k = 0; k < dense; k++) {
        const entry = entries[start + k];
        normal[lowerRow + k] += lower * entry;
        normal[upperRow + k] += upper * entry;
      }
      for (let k = sparse; k < j; k++) {
        const entry = entries[k];
        const column = columns[k];
        normal[lowerRow + column] += lower * entry;
        normal[upperRow + column] += upper * entry;
      }
      normal[lowerRow + columns[j]] += lower * lower;
    }
  }
}

function addTies(
  { entries, columns, width, roots }: Chunk,
  from: number,
  count: number,
  rows: Rows,
  ties: NodeTies,
  nodes: number,
): void {
  const { early, late } = ties;
  const { tau, carrier } = rows;
  for (let row = 0, at = 0; row < count; row++) {
    const position = nodePosition(tau[from + row], nodes);
    if ((position | 0) > ties.open) ties.closeUpTo(position | 0);
    const whole = roots[row] * carrier[from + row];
    const toLate = whole * (position - ties.open);
    const toEarly = whole - toLate;
    for (let k = 0; k < width; k++, at++) {
      early[columns[at]] += entries[at] * toEarly;
      late[columns[at]] += entries[at] * toLate;
    }
  }
}

/** Only the lower triangle holds it. */
export function writeNormalMatrix(rows: Rows, { weight, equations }: Weighting, normal: Float64Array): void {
  const size = Math.sqrt(normal.length) | 0;
  const width = sum(rows.blocks.map((block) => block.width));
  const chunk: Chunk = {
    width,
    dense: sum(rows.blocks.map((block) => (block.columns ? 0 : block.width))),
    entries: new Float64Array(CHUNK * width),
    columns: new Int32Array(CHUNK * width).map((_, at) => at % width),
    roots: new Float64Array(CHUNK),
  };
  const ties = new NodeTies(normal.fill(0), size, equations);
  for (let from = 0; from < weight.length; from += CHUNK) {
    const count = Math.min(CHUNK, weight.length - from);
    if (count < CHUNK) chunk.entries.fill(0);
    for (let row = 0; row < count; row++) chunk.roots[row] = Math.sqrt(weight[from + row]);
    rows.blocks.reduce((place, block) => (layOut(block, place, from, count, chunk), place + block.width), 0);
    addDenseProducts(chunk, count, normal, size);
    addSparseProducts(chunk, count, normal, size);
    addTies(chunk, from, count, rows, ties, equations.nodes);
  }
  ties.closeUpTo(equations.nodes);
}
