// Where a channel's beam points, and the coordinates in which the beams of all channels look alike:
//   u = (feed · sin scan − sin ε(f)) · f / f_ref        v = (sin cross · cos scan − sin centre) · f / f_ref
import type { Geometry } from '../config/antenna';
import { asinDeg, cosDeg, sinDeg } from '../sky/frames';
import { scanSine } from '../sky/scan-equation';
import type { SOLUTION } from '../tables/solution-tables';
import type { Row } from '../tables/spec';

export type Band = Row<typeof SOLUTION>;

/** A unit vector in the antenna's frame: sin cross · cos scan, sin scan, cos cross · cos scan. */
export interface Direction {
  across: number;
  along: number;
  normal: number;
}

export interface BeamAxis {
  /** sin ε for the forward feed. */
  along: number;
  across: number;
  feed: number;
  /** f / f_ref: a beam narrows as the frequency rises. */
  scale: number;
}

export function beamAxis(
  antenna: Geometry,
  band: Band,
  kStr: readonly number[],
  frequencyMhz: number,
  feed = 1,
): BeamAxis {
  const scanned = antenna.kind === 'frequency-scanned';
  return {
    along: scanned ? scanSine(antenna.scan_law, kStr, frequencyMhz) : sinDeg(band.scan_centre_deg),
    across: sinDeg(band.cross_centre_deg),
    feed: scanned ? feed : 1,
    scale: frequencyMhz / band.band_mhz,
  };
}

export const uOf = (axis: BeamAxis, direction: Direction): number =>
  (axis.feed * direction.along - axis.along) * axis.scale;
export const vOf = (axis: BeamAxis, direction: Direction): number => (direction.across - axis.across) * axis.scale;

/** A root costs a fraction of a cosine, and is as exact where the angle is not near 90°. */
export const cosineBeside = (sine: number, angleDeg: number): number =>
  Math.abs(angleDeg) < 70 ? Math.sqrt(1 - sine * sine) : cosDeg(angleDeg);

/** Gives the direction of angles in the nominal frame, as the antenna sees it with the band's own turn. */
export function directionFinder(antenna: Geometry, band: Band): (crossDeg: number, scanDeg: number) => Direction {
  const scanned = antenna.kind === 'frequency-scanned';
  const turnDeg = scanned ? band.turn_deg - antenna.turn_deg : 0;
  const tiltDeg = scanned ? antenna.tilt_deg : 0;
  const [sinTurn, cosTurn, sinTilt, cosTilt] = [sinDeg(turnDeg), cosDeg(turnDeg), sinDeg(tiltDeg), cosDeg(tiltDeg)];
  return (crossDeg, scanDeg) => {
    // Undo the tilt (equation 10), turn further (equation 9), and tilt again.
    const y1 = -sinDeg(scanDeg);
    const level = cosineBeside(y1, scanDeg);
    const sinCross = sinDeg(crossDeg - tiltDeg);
    const x1 = level * sinCross;
    const z1 = level * cosineBeside(sinCross, crossDeg - tiltDeg);
    const x = x1 * cosTurn + y1 * sinTurn;
    return {
      across: x * cosTilt + z1 * sinTilt,
      along: x1 * sinTurn - y1 * cosTurn,
      normal: z1 * cosTilt - x * sinTilt,
    };
  };
}

/**
 * The rotation of equation 11. A pointed antenna is not rotated, so that its pattern shows its offset from the
 * boresight.
 */
export const beamRotationSine = (antenna: Geometry, axis: BeamAxis): number =>
  antenna.kind === 'frequency-scanned' ? axis.feed * axis.along : 0;

/** Equations 11 and 12, with the sign of y changed so that it grows with the scan angle. */
export function antennaToBeam(
  direction: Direction,
  rotationSine: number,
): { beamCrossDeg: number; beamScanDeg: number } {
  const rotationCosine = Math.sqrt(1 - rotationSine * rotationSine);
  return {
    beamCrossDeg: asinDeg(direction.across),
    beamScanDeg: asinDeg(direction.along * rotationCosine - direction.normal * rotationSine),
  };
}

/** The inverse of `antennaToBeam`. NaN for a pair of angles that no direction has. */
export function beamToAntenna(beamCrossDeg: number, beamScanDeg: number, rotationSine: number): Direction {
  const rotationCosine = Math.sqrt(1 - rotationSine * rotationSine);
  const [across, y] = [sinDeg(beamCrossDeg), sinDeg(beamScanDeg)];
  const z = Math.sqrt(1 - across * across - y * y);
  return { across, along: y * rotationCosine + z * rotationSine, normal: z * rotationCosine - y * rotationSine };
}
