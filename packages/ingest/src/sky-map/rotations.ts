import { cosDeg, DEG_PER_RAD, sinDeg } from '@driftbeam/core';
import type { Coordinates } from './options';

const { asin, atan2, max, min } = Math;

/** Three rows of three. */
export type Rotation = readonly number[];

/** The mean obliquity at J2000 (IAU 2006). */
const OBLIQUITY_DEG = 84_381.406 / 3600;

// prettier-ignore
export const FROM_J2000: Record<Coordinates, Rotation> = {
  j2000: [1, 0, 0, 0, 1, 0, 0, 0, 1],
  // The Hipparcos catalogue's definition of the Galactic axes.
  galactic: [
    -0.0548755604, -0.8734370902, -0.4838350155,
    0.4941094279, -0.44482963, 0.7469822445,
    -0.867666149, -0.1980763734, 0.4559837762,
  ],
  // FK5 to FK4, without the elliptic terms of aberration, which are under 0.4″.
  b1950: [
    0.9999256795, 0.0111814832, 0.0048590038,
    -0.0111814832, 0.9999374849, -0.0000271703,
    -0.0048590038, -0.0000271595, 0.9999881946,
  ],
  ecliptic: [
    1, 0, 0,
    0, cosDeg(OBLIQUITY_DEG), sinDeg(OBLIQUITY_DEG),
    0, -sinDeg(OBLIQUITY_DEG), cosDeg(OBLIQUITY_DEG),
  ],
};

/** `first`, and then `second`. */
export const chained = (first: Rotation, second: Rotation): Rotation =>
  first.map((_, i) => [0, 1, 2].reduce((total, k) => total + second[i - (i % 3) + k] * first[3 * k + (i % 3)], 0));

export const inverse = (rotation: Rotation): Rotation =>
  rotation.map((_, i) => rotation[3 * (i % 3) + Math.floor(i / 3)]);

/** Takes this point to longitude and latitude 0, with north still up. */
export function centredOn(lonDeg: number, latDeg: number): Rotation {
  const [sl, cl, sb, cb] = [sinDeg(lonDeg), cosDeg(lonDeg), sinDeg(latDeg), cosDeg(latDeg)];
  return [cb * cl, cb * sl, sb, -sl, cl, 0, -sb * cl, -sb * sl, cb];
}

/** Reads a map at a unit vector, which the rotation takes into the map's own axes. */
export function throughRotation(
  valueAt: (lonDeg: number, latDeg: number) => number,
  [xx, xy, xz, yx, yy, yz, zx, zy, zz]: Rotation,
): (x: number, y: number, z: number) => number {
  return (x, y, z) =>
    valueAt(
      DEG_PER_RAD * atan2(yx * x + yy * y + yz * z, xx * x + xy * y + xz * z),
      DEG_PER_RAD * asin(max(-1, min(1, zx * x + zy * y + zz * z))),
    );
}
