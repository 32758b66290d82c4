// Where a channel's beam points, and the coordinates in which the beams of all channels look alike:
//   u = (feed · sin scan − sin ε(f)) · f / f_ref        v = (sin cross · cos scan − sin centre) · f / f_ref
import { asinDeg, cosDeg, sinDeg } from '@driftbeam/core';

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
  /** The sine of the rotation that the pattern's angles are counted from (Medvedev et al., equation 11). */
  rotationSine: number;
}

export const uOf = (axis: BeamAxis, direction: Direction): number =>
  (axis.feed * direction.along - axis.along) * axis.scale;
export const vOf = (axis: BeamAxis, direction: Direction): number => (direction.across - axis.across) * axis.scale;

/** A root costs a fraction of a cosine, and is as exact where the angle is not near 90°. */
export const cosineBeside = (sine: number, angleDeg: number): number =>
  Math.abs(angleDeg) < 70 ? Math.sqrt(1 - sine * sine) : cosDeg(angleDeg);

/** Gives the direction of angles in the nominal frame, as an antenna sees it that is turned further by `turnDeg`. */
export function directionFinder(turnDeg: number, tiltDeg: number): (crossDeg: number, scanDeg: number) => Direction {
  const [sinTurn, cosTurn, sinTilt, cosTilt] = [sinDeg(turnDeg), cosDeg(turnDeg), sinDeg(tiltDeg), cosDeg(tiltDeg)];
  return (crossDeg, scanDeg) => {
    // Undo the tilt, turn further, and tilt again (Medvedev et al., equations 9 and 10).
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

/** Equations 11 and 12 of Medvedev et al., with the sign of y changed so that it grows with the scan angle. */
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
