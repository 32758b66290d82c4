// How the sky lies in an antenna's frame.
import {
  type Axes,
  cosDeg,
  crossProduct,
  dotProduct,
  localToAntenna,
  type PASS_FRAMES,
  type Row,
  sinDeg,
  type Site,
  type Vector3,
} from '@driftbeam/core';

export type SkyFrameRow = Omit<Row<typeof PASS_FRAMES>, 'pass'>;

/** In the frame of a pass's directions: after the nominal turn, and before the tilt. */
export interface SkyFrame {
  pole: Vector3;
  zenith: Vector3;
  handedness: number;
}

export function skyFrameRow({ latitude_deg }: Site, axes: Axes): SkyFrameRow {
  const pole = localToAntenna([0, cosDeg(latitude_deg), sinDeg(latitude_deg)], axes);
  const zenith = localToAntenna([0, 0, 1], axes);
  return {
    pole_cross_deg: pole.crossDeg,
    pole_scan_deg: pole.scanDeg,
    zenith_cross_deg: zenith.crossDeg,
    zenith_scan_deg: zenith.scanDeg,
    handedness: Math.sign(dotProduct(crossProduct(axes[0], axes[1]), axes[2])),
  };
}

export function skyFrameOf(row: SkyFrameRow, tiltDeg: number): SkyFrame {
  const vectorAt = (crossDeg: number, scanDeg: number): Vector3 => [
    cosDeg(scanDeg) * sinDeg(crossDeg - tiltDeg),
    -sinDeg(scanDeg),
    cosDeg(scanDeg) * cosDeg(crossDeg - tiltDeg),
  ];
  return {
    pole: vectorAt(row.pole_cross_deg, row.pole_scan_deg),
    zenith: vectorAt(row.zenith_cross_deg, row.zenith_scan_deg),
    handedness: row.handedness,
  };
}

export const scaled = ([x, y, z]: Vector3, factor: number): Vector3 => [x * factor, y * factor, z * factor];

/** The part of a vector that lies across a direction. */
export function acrossOf(vector: Vector3, direction: Vector3): Vector3 {
  const along = dotProduct(vector, direction);
  return [vector[0] - along * direction[0], vector[1] - along * direction[1], vector[2] - along * direction[2]];
}

/** East and north on the sky, at a direction. */
export function compassAt({ pole, handedness }: SkyFrame, direction: Vector3): [east: Vector3, north: Vector3] {
  const towardsPole = acrossOf(pole, direction);
  const north = scaled(towardsPole, 1 / Math.hypot(...towardsPole));
  return [scaled(crossProduct(north, direction), handedness), north];
}

/** The same vector after the tilt (Medvedev et al., equation 10). */
export const tilted = ([x, y, z]: Vector3, tiltDeg: number): Vector3 => [
  x * cosDeg(tiltDeg) + z * sinDeg(tiltDeg),
  y,
  z * cosDeg(tiltDeg) - x * sinDeg(tiltDeg),
];
