import { cosDeg, sinDeg, SKY_GRID } from '@driftbeam/core';
import { coarsened, interpolator, type RingMap } from './rings';
import { type Rotation, throughRotation } from './rotations';

const { isNaN } = Number;

/** The map on `SKY_GRID`. A map that is finer than the grid is averaged over each cell. */
export function regrid(map: RingMap, fromJ2000: Rotation, scale: number): Float32Array {
  const { stepDeg, columns, rows } = SKY_GRID;
  const valueAt = throughRotation(interpolator(coarsened(map, stepDeg / 2)), fromJ2000);
  const offsets = map.pixelDeg < 0.75 * stepDeg ? [-0.25, 0.25] : [0];
  const meridians = offsets.map((offset) => ({
    cos: Float64Array.from({ length: columns }, (_, column) => cosDeg((column + offset) * stepDeg)),
    sin: Float64Array.from({ length: columns }, (_, column) => sinDeg((column + offset) * stepDeg)),
  }));
  const grid = new Float32Array(columns * rows);
  const [sums, counts] = [new Float64Array(columns), new Uint8Array(columns)];
  for (let row = 0; row < rows; row++) {
    sums.fill(0);
    counts.fill(0);
    for (const offset of offsets) {
      const decDeg = (row + offset) * stepDeg - 90;
      const [level, z] = [cosDeg(decDeg), sinDeg(decDeg)];
      for (const { cos, sin } of meridians) {
        for (let column = 0; column < columns; column++) {
          const value = valueAt(level * cos[column], level * sin[column], z);
          if (isNaN(value)) continue;
          sums[column] += value;
          counts[column]++;
        }
      }
    }
    for (let column = 0; column < columns; column++) {
      const covered = 2 * counts[column] >= offsets.length ** 2;
      grid[row * columns + column] = covered ? (scale * sums[column]) / counts[column] : NaN;
    }
  }
  return grid;
}
