// Whether two results state their directions in one frame.
import { InputError } from '@driftbeam/core';
import { THRESHOLD_SIGMAS } from './change';
import type { Compared, ComparedFigure } from './compared';

/** A turn further off than this could by itself make the law seem changed. */
const COVERED_SIGMAS = 3;

/** A held angle is part of the frame in which directions are stated. A fitted one is already in their sigmas. */
function framesDiffer(a: ComparedFigure, b: ComparedFigure): boolean {
  if (a.value === null || b.value === null || !(a.held || b.held)) return false;
  return Math.abs(b.value - a.value) > Math.max(THRESHOLD_SIGMAS * (a.sigma ?? b.sigma ?? 0), 1e-6);
}

/** The error bars allow for a held turn as far as its description's turn_sigma_deg. Those of the first release do not. */
export function turnsDiffer(a: Compared, b: Compared): boolean {
  const [turnA, turnB] = [a, b].map((result) => result.orientation.turn_deg);
  const allowedDeg = [a, b].map(
    ({ orientation, provenance }) => (orientation.turn_deg.held && provenance.antenna?.turn_sigma_deg) || 0,
  );
  return (
    framesDiffer(turnA, turnB) &&
    Math.abs((turnB.value ?? 0) - (turnA.value ?? 0)) > COVERED_SIGMAS * Math.hypot(...allowedDeg)
  );
}

export const tiltsDiffer = (a: Compared, b: Compared): boolean =>
  framesDiffer(a.orientation.tilt_deg, b.orientation.tilt_deg);

export function checkOneKind(a: Compared, b: Compared): void {
  if (a.antenna.kind !== b.antenna.kind) {
    throw new InputError(`${a.path} is of a ${a.antenna.kind} antenna, and ${b.path} of a ${b.antenna.kind} one`, {
      remedy: 'Their angles mean different things. Name results of one kind of antenna.',
    });
  }
}
