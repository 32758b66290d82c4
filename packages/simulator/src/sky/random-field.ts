import { RAD_PER_DEG, type Vector3 } from '@driftbeam/core';
import type { Random } from '../random';

const { floor, imul, sqrt } = Math;

const TABLE_BITS = 14;
/** Odd numbers with well-mixed bits, from the xxHash and MurmurHash3 functions. */
const MIXERS = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x85ebca6b];

function tablePlace(i: number, j: number, k: number): number {
  const mixed = imul(i, MIXERS[0]) ^ imul(j, MIXERS[1]) ^ imul(k, MIXERS[2]);
  return imul(mixed ^ (mixed >>> 15), MIXERS[3]) >>> (32 - TABLE_BITS);
}

const smoothStep = (part: number): number => part * part * (3 - 2 * part);

/** Normal values on a cubic lattice, blended so that the variance is 1 everywhere. */
function latticeNoise(table: Float64Array, x: number, y: number, z: number): number {
  const [i, j, k] = [floor(x), floor(y), floor(z)];
  const [u, v, w] = [smoothStep(x - i), smoothStep(y - j), smoothStep(z - k)];
  let [sum, squares] = [0, 0];
  for (let corner = 0; corner < 8; corner++) {
    const weight = (corner & 1 ? u : 1 - u) * (corner & 2 ? v : 1 - v) * (corner & 4 ? w : 1 - w);
    sum += weight * table[tablePlace(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2))];
    squares += weight * weight;
  }
  return sum / sqrt(squares);
}

/** A Gaussian field of unit variance on the sphere, with the same variance in each octave of size from the finest up. */
export function randomField(random: Random, finestDeg: number, octaves: number): (direction: Vector3) => number {
  const table = new Float64Array(2 ** TABLE_BITS).map(() => random.normal());
  const layers = Array.from({ length: octaves }, (_, octave) => ({
    cellsPerRad: 1 / (finestDeg * 2 ** octave * RAD_PER_DEG),
    origin: [0, 1, 2].map(() => random.uniform(0, 1e4)),
  }));
  return (direction) => {
    let sum = 0;
    for (const { cellsPerRad: cells, origin } of layers)
      sum += latticeNoise(
        table,
        origin[0] + cells * direction[0],
        origin[1] + cells * direction[1],
        origin[2] + cells * direction[2],
      );
    return sum / sqrt(octaves);
  };
}
