// Frames, all right-handed:
//   local    (east, north, up); azimuth runs from north through east
//   antenna  (x, y, z): z along the normal or boresight, x towards positive cross, y towards negative scan
// cross = atan2(x, z) and scan = asin(-y). Nothing here checks ranges: NaN goes in, NaN comes out.
const { asin, atan2, cos, hypot, max, min, sin, PI } = Math;

export const RAD_PER_DEG = PI / 180;
export const DEG_PER_RAD = 180 / PI;

export type Vector3 = readonly [number, number, number];

/** The antenna's x, y and z axes, each as a local vector. */
export type Axes = readonly [Vector3, Vector3, Vector3];

export interface AntennaAngles {
  crossDeg: number;
  scanDeg: number;
}

export const sinDeg = (angleDeg: number): number => sin(angleDeg * RAD_PER_DEG);
export const cosDeg = (angleDeg: number): number => cos(angleDeg * RAD_PER_DEG);
export const asinDeg = (sine: number): number => asin(sine) * DEG_PER_RAD;

export const dotProduct = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export function crossProduct(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Equation 6 of Medvedev et al. */
export function azelToLocal(azimuthDeg: number, elevationDeg: number): Vector3 {
  const level = cosDeg(elevationDeg);
  return [level * sinDeg(azimuthDeg), level * cosDeg(azimuthDeg), sinDeg(elevationDeg)];
}

/** Equations 9 and 10 of Medvedev et al.: a turn about the vertical, then a tilt about the long axis. */
export function scannedAxes(turnDeg: number, tiltDeg: number): Axes {
  const [sa, ca, sb, cb] = [sinDeg(turnDeg), cosDeg(turnDeg), sinDeg(tiltDeg), cosDeg(tiltDeg)];
  return [
    [ca * cb, sa * cb, sb],
    [-sa, ca, 0],
    [-ca * sb, -sa * sb, cb],
  ];
}

/**
 * Axes about a boresight. y is north on the sky, or up in elevation for an alt-az mount; x is east on the sky, or
 * towards larger azimuth. Larger azimuth is to the right of an observer, so the alt-az frame alone is left-handed.
 */
export function pointedAxes(
  azimuthDeg: number,
  elevationDeg: number,
  mount: 'equatorial' | 'alt-az',
  latitudeDeg: number,
): Axes {
  const z = azelToLocal(azimuthDeg, elevationDeg);
  const alongAzimuth: Vector3 = [cosDeg(azimuthDeg), -sinDeg(azimuthDeg), 0];
  if (mount === 'alt-az') return [alongAzimuth, crossProduct(alongAzimuth, z), z];
  const east = crossProduct([0, cosDeg(latitudeDeg), sinDeg(latitudeDeg)], z);
  const length = hypot(east[0], east[1], east[2]);
  // At the celestial pole east has no meaning, and any fixed direction serves.
  const x: Vector3 = length < 1e-9 ? alongAzimuth : [east[0] / length, east[1] / length, east[2] / length];
  return [x, crossProduct(z, x), z];
}

export function localToAntenna(local: Vector3, axes: Axes): AntennaAngles {
  return {
    crossDeg: atan2(dotProduct(local, axes[0]), dotProduct(local, axes[2])) * DEG_PER_RAD,
    scanDeg: asinDeg(max(-1, min(1, -dotProduct(local, axes[1])))),
  };
}
