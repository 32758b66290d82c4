// The right-hand side of one group's normal equations, in its local columns.
import type { Weighting } from '../noise/weighting';
import type { Block } from '../rows';

function addSparse(
  { offset, width, slope, weights }: Block,
  columns: Int32Array,
  pull: Float64Array,
  into: Float64Array,
): void {
  if (!weights) {
    for (let i = 0; i < pull.length; i++) into[offset + columns[i]] += pull[i] * slope[i];
    return;
  }
  for (let i = 0, at = 0; i < pull.length; i++) {
    const factor = pull[i] * slope[i];
    for (let k = 0; k < width; k++, at++) into[offset + columns[at]] += factor * weights[at];
  }
}

function addDense({ offset, width, slope, weights }: Block, pull: Float64Array, into: Float64Array): void {
  for (let k = 0; k < width; k++) {
    let total = 0;
    if (weights) for (let i = 0, at = k; i < pull.length; i++, at += width) total += pull[i] * slope[i] * weights[at];
    else for (let i = 0; i < pull.length; i++) total += pull[i] * slope[i];
    into[offset + k] += total;
  }
}

/** It uses up the cleaned residuals. */
export function writeGradient(blocks: readonly Block[], { weight, cleaned }: Weighting, into: Float64Array): void {
  for (let i = 0; i < cleaned.length; i++) cleaned[i] *= weight[i];
  into.fill(0);
  for (const block of blocks) {
    if (block.columns) addSparse(block, block.columns, cleaned, into);
    else addDense(block, cleaned, into);
  }
}
