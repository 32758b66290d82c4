// One group's equations. Any thread may write them, so they lie in shared memory, and nothing is sent.
import type { Group } from '../group';
import type { Process } from '../noise/markov-chain';
import { weigh } from '../noise/weighting';
import type { Rows } from '../rows';
import { newReduction, type Reduction } from './eliminate';
import { writeGradient } from './gradient';
import { writeNormalMatrix } from './normal-matrix';

export interface GroupEquations {
  /** In the local columns. Symmetric, with both triangles filled. */
  normal: Float64Array;
  gradient: Float64Array;
  reduction: Reduction;
}

const shared = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

export const newEquations = ({ localColumns, own, sharedIndices }: Group): GroupEquations => ({
  normal: shared(localColumns * localColumns),
  gradient: shared(localColumns),
  reduction: newReduction(own.length, sharedIndices.length, shared),
});

function scaleAndMirror(normal: Float64Array, size: number, scale: number): void {
  for (let j = 0; j < size; j++) for (let k = 0; k <= j; k++) normal[k * size + j] = normal[j * size + k] *= scale;
}

/** Writes the gradient, and the normal matrix if asked. `scale` multiplies the weight of every row. */
export function writeEquations(
  rows: Rows,
  process: Process,
  scale: number,
  withNormalMatrix: boolean,
  { normal, gradient }: GroupEquations,
): void {
  const weighting = weigh(rows, process);
  writeGradient(rows.blocks, weighting, gradient);
  for (let k = 0; k < gradient.length; k++) gradient[k] *= scale;
  if (!withNormalMatrix) return;
  writeNormalMatrix(rows, weighting, normal);
  scaleAndMirror(normal, gradient.length, scale);
}
