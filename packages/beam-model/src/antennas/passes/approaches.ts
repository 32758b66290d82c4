// Splits a recording by the daily approaches of a source to a beam that stands still.
import type { Vector3, SkyPath } from '@driftbeam/core';

const { floor } = Math;

const CELL_S = 300;
const CELLS_IN_HALF_A_DAY = 43_200 / CELL_S;
/** The Earth's rate of turn, with a quarter to spare for refraction. */
export const MAX_SKY_RATE_RAD_S = 1.25 * 7.3e-5;

/** The part of the sky around a beam. */
export interface Window {
  /** How far a direction is from the beam. It changes by no more than the angle moved, in radians. */
  distance(local: Vector3): number;
  /** No direction in the window is further than this. */
  maxDistance: number;
  holds(local: Vector3): boolean;
}

export interface Approach {
  /** When the source is nearest. It follows from geometry alone, and may lie outside the recording. */
  centreUnixS: number;
  /** The samples in the window. */
  rows: Int32Array;
}

/** Walks the absolute grid of cells, so that every start on the slopes of one valley ends in the same cell. */
function lowestCell(distanceAt: (timeUnixS: number) => number, start: number): number {
  const step = distanceAt((start + 1) * CELL_S) < distanceAt(start * CELL_S) ? 1 : -1;
  let cell = start;
  for (let walked = 0; walked < CELLS_IN_HALF_A_DAY; walked++) {
    if (!(distanceAt((cell + step) * CELL_S) < distanceAt(cell * CELL_S))) break;
    cell += step;
  }
  return cell;
}

function lowestTime(distanceAt: (timeUnixS: number) => number, cell: number): number {
  let [early, late] = [(cell - 1) * CELL_S, (cell + 1) * CELL_S];
  while (late - early > 0.01) {
    const third = (late - early) / 3;
    if (distanceAt(early + third) < distanceAt(late - third)) late -= third;
    else early += third;
  }
  return (early + late) / 2;
}

export function findApproaches(path: SkyPath, timesUnixS: Float64Array, window: Window): Approach[] {
  const distanceAt = (timeUnixS: number): number => window.distance(path.at(timeUnixS));
  const runs = new Map<number, Int32Array[]>();
  for (let first = 0, end = 1; first < timesUnixS.length; first = end++) {
    const cell = floor(timesUnixS[first] / CELL_S);
    while (end < timesUnixS.length && floor(timesUnixS[end] / CELL_S) === cell) end++;
    if (!(distanceAt(cell * CELL_S) <= window.maxDistance + MAX_SKY_RATE_RAD_S * CELL_S)) continue;
    const rows = new Int32Array(end - first);
    let count = 0;
    for (let row = first; row < end; row++) if (window.holds(path.at(timesUnixS[row]))) rows[count++] = row;
    if (count === 0) continue;
    const valley = lowestCell(distanceAt, cell);
    runs.set(valley, [...(runs.get(valley) ?? []), rows.subarray(0, count)]);
  }
  return [...runs].map(([valley, pieces]) => {
    const rows = new Int32Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
    pieces.reduce((at, piece) => (rows.set(piece, at), at + piece.length), 0);
    return { centreUnixS: lowestTime(distanceAt, valley), rows };
  });
}
