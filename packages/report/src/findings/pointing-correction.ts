// What to add to a pointed antenna's commands, so that its beam falls on the target.
import { skyFrameOf } from '@driftbeam/beam-model';
import { asinDeg, type Axis, DEG_PER_RAD, type PASS_FRAMES, type Row, sinDeg } from '@driftbeam/core';
import type { Beam } from '../calibration/types';

export interface Angle {
  value: number;
  sigma: number | null;
}

/** At one place on the sky. A part that the data do not fix is undefined. */
export interface Correction {
  at: { azimuthDeg: number; elevationDeg: number };
  azimuth?: Angle;
  /** The same as an angle on the sky: the azimuth's times the cosine of the elevation. */
  crossElevation?: Angle;
  elevation?: Angle;
}

/** A direction is of use if an unmeasured axis has less than this share in it: within 6° of the measured one. */
const MAX_UNMEASURED_SHARE = 0.1;
/** A correction holds over a useful patch of sky only if the offset is under this share of the distance from the zenith. */
const MAX_ZENITH_SHARE = 0.1;

/** The offset with its sign changed, along a unit vector that is given by its parts in cross and scan. */
export function correctionAlong(beam: Beam, shares: Record<Axis, number>): Angle | undefined {
  const parts = (['cross', 'scan'] as const).map((axis) => ({
    offset: beam[`${axis}_offset_deg`],
    share: shares[axis],
  }));
  if (parts.some(({ offset, share }) => offset.value === null && Math.abs(share) > MAX_UNMEASURED_SHARE))
    return undefined;
  // A drift that saw the source passed within about half a width of the beam's middle.
  const unmeasuredDeg = (beam.cross_width_deg.value ?? beam.scan_width_deg.value ?? NaN) / 2;
  const sigmas = parts.map(
    ({ offset, share }) => share * (offset.value === null ? unmeasuredDeg : (offset.sigma ?? NaN)),
  );
  return {
    value: -parts.reduce((sum, { offset, share }) => sum + share * (offset.value ?? 0), 0),
    sigma: Math.hypot(...sigmas) || null,
  };
}

/** The correction where the antenna pointed during one pass. */
export function correctionAt(beam: Beam, frame: Row<typeof PASS_FRAMES>): Correction {
  const { zenith, pole, handedness } = skyFrameOf(frame, 0);
  const cosElevation = Math.hypot(zenith[0], zenith[1]);
  // The frame's x is cross and its y is minus scan. Azimuth grows to the right of an observer who faces the boresight.
  const [upX, upY] = [zenith[0] / cosElevation, zenith[1] / cosElevation];
  const [rightX, rightY] = [-handedness * upY, handedness * upX];
  const poleAhead = pole[2] * cosElevation - (pole[0] * upX + pole[1] * upY) * zenith[2];
  const azimuthDeg = DEG_PER_RAD * Math.atan2(-(pole[0] * rightX + pole[1] * rightY), poleAhead);
  const at = { azimuthDeg: (azimuthDeg + 360) % 360, elevationDeg: asinDeg(zenith[2]) };
  const offsetDeg = Math.hypot(beam.cross_offset_deg.value ?? 0, beam.scan_offset_deg.value ?? 0);
  if (offsetDeg >= MAX_ZENITH_SHARE * (90 - at.elevationDeg)) return { at };
  const crossElevation = correctionAlong(beam, { cross: rightX, scan: -rightY });
  const upwards = correctionAlong(beam, { cross: upX, scan: -upY });
  // Where the beam lies. A level step from the boresight also loses elevation, the more so near the zenith.
  const [right, up] = [crossElevation, upwards].map((angle) => -sinDeg(angle?.value ?? 0));
  const ahead = Math.sqrt(1 - right ** 2 - up ** 2);
  const azimuth = crossElevation && {
    value: -DEG_PER_RAD * Math.atan2(right, ahead * cosElevation - up * zenith[2]),
    sigma: crossElevation.sigma && crossElevation.sigma / cosElevation,
  };
  const elevation = upwards && { ...upwards, value: at.elevationDeg - asinDeg(ahead * zenith[2] + up * cosElevation) };
  return { at, azimuth, crossElevation, elevation };
}
