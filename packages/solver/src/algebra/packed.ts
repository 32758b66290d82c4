// A symmetric matrix packed as the rows of its lower triangle, end to end. A season holds one or two for each pass.

export const packedStart = (row: number): number => (row * (row + 1)) / 2;

let room = new Float64Array();

/** Room for a square matrix. The next call, or `unpacked`, overwrites it. */
export function scratchMatrix(size: number): Float64Array {
  if (room.length < size * size) room = new Float64Array(size * size);
  return room.subarray(0, size * size);
}

/** Packs the lower triangle of a square matrix, times `scale`. */
export function pack(matrix: Float64Array, size: number, scale: number, into: Float64Array): void {
  for (let j = 0, at = 0; j < size; j++) for (let k = 0; k <= j; k++) into[at++] = scale * matrix[j * size + k];
}

/** With both triangles filled, in the scratch matrix. */
export function unpacked(packed: Float64Array, size: number): Float64Array {
  const matrix = scratchMatrix(size);
  for (let j = 0, at = 0; j < size; j++)
    for (let k = 0; k <= j; k++) matrix[k * size + j] = matrix[j * size + k] = packed[at++];
  return matrix;
}
