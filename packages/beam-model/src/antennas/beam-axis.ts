// Where a channel's beam points, and the coordinates in which the beams of all channels look alike:
//   u = (feed · sin scan − sin ε(f)) · f / f_ref        v = (sin cross · cos scan − sin centre) · f / f_ref
import { asinDeg, type Band, cosDeg, sinDeg } from '@driftbeam/core';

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
  /** How much narrower the beam is than at the reference frequency, in cross and in scan: about f / f_ref. */
  scale: number;
  scanScale: number;
  /** The sine of the rotation that the pattern's angles are counted from (Medvedev et al., equation 11). */
  rotationSine: number;
}

/** The narrowing of a beam that follows the band's own width law. */
export function fittedScale(band: Band, frequencyMhz: number): number {
  const { band_mhz, width_exponent = 1, width_bend = 0 } = band;
  const [linear, square] = widthLawWeights(band, frequencyMhz);
  return (frequencyMhz / band_mhz) * Math.exp((width_exponent - 1) * linear + width_bend * square);
}

/** With x = ln(f / f_ref): x and x², each less its value at the frequency where the law leaves the beam as it is. */
export function widthLawWeights({ band_mhz, width_pivot_mhz }: Band, frequencyMhz: number): [number, number] {
  const [x, pivot] = [frequencyMhz, width_pivot_mhz || band_mhz].map((f) => Math.log(f / band_mhz));
  return [x - pivot, x * x - pivot * pivot];
}

export const uOf = (axis: BeamAxis, direction: Direction): number =>
  (axis.feed * direction.along - axis.along) * axis.scanScale;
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

/** The inverse of `uOf` and `vOf`. */
export function directionAt(axis: BeamAxis, u: number, v: number): Direction {
  const [along, across] = [axis.feed * (axis.along + u / axis.scanScale), axis.across + v / axis.scale];
  return { along, across, normal: Math.sqrt(1 - along * along - across * across) };
}
