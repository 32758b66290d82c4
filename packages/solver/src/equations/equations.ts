// One group's equations. Any thread may write them, so they lie in shared memory, and nothing is sent.
import { distinctColumns } from '../algebra/distinct-columns';
import { pack, packedStart, scratchMatrix } from '../algebra/packed';
import { columnCount } from '../algebra/sparse';
import type { Group } from '../group';
import type { Process } from '../noise/markov-chain';
import { weigh } from '../noise/weighting';
import type { Rows } from '../rows';
import { newReduction, type Reduction } from './eliminate';
import { writeGradient } from './gradient';
import { writeNormalMatrix } from './normal-matrix';

export interface GroupEquations {
  /** In the local columns. Packed. */
  normal: Float64Array;
  gradient: Float64Array;
  reduction: Reduction;
}

const shared = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

export const newEquations = ({ localColumns, own, sharedMap }: Group): GroupEquations => ({
  normal: shared(packedStart(localColumns)),
  gradient: shared(localColumns),
  reduction: newReduction(own.length, columnCount(distinctColumns(sharedMap).distinct), shared),
});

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
  const square = scratchMatrix(gradient.length);
  writeNormalMatrix(rows, weighting, square);
  pack(square, gradient.length, scale, normal);
}
