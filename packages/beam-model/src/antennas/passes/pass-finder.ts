import {
  type Columns,
  DEG_PER_RAD,
  formatUtc,
  RAD_PER_DEG,
  type SAMPLES,
  type Vector3,
  type SkyPath,
} from '@driftbeam/core';

const { asin, min, sin, sqrt } = Math;

export type Samples = Columns<typeof SAMPLES>;

/** One pass of a source, as far as one recording holds it. */
export interface FoundPass {
  /** The part of its name after the source's. */
  stamp: string;
  rows: ArrayLike<number>;
  /** The feed taken for samples that record none. */
  assumedFeed: 1 | -1;
}

/** Where an antenna was nominally looking during one recording. */
export interface PassFinder {
  passesOf(path: SkyPath): FoundPass[];
  /** The middle of the beam at a sample, as a local vector; NaN when there is none. */
  directionAt(row: number): Vector3;
  /** The nominal width, if a source at its peak lies well within that of the middle. */
  widthDeg?: number;
}

export const minuteStamp = (timeUnixS: number): string =>
  formatUtc(60 * Math.round(timeUnixS / 60)).replace(/:00Z$/, 'Z');

/** The straight distance between two unit vectors. It orders directions as their angle does, with no arc to take. */
export function chord(a: Vector3, b: Vector3): number {
  const east = a[0] - b[0];
  const north = a[1] - b[1];
  const up = a[2] - b[2];
  return sqrt(east * east + north * north + up * up);
}

export const chordOfDeg = (angleDeg: number): number => 2 * sin((min(angleDeg, 180) * RAD_PER_DEG) / 2);
export const chordToDeg = (length: number): number => 2 * asin(min(length / 2, 1)) * DEG_PER_RAD;
