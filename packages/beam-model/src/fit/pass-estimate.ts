// What one pass alone says of the beam's place and width, with the beam held.
import type { Axis } from '@driftbeam/core';
import { type Estimate, type GroupEquations, near, solveAlone } from '@driftbeam/solver';
import { ionosphereAngle } from '../terms/ionosphere';
import { passClock } from '../terms/pass-clock';
import { passShift } from '../terms/pass-shift';
import { passWidth } from '../terms/pass-width';
import { sourceCrossShift, sourceWidth } from '../terms/source-differences';
import type { Term } from '../terms/term';
import type { BandModel } from './band-model';
import { priorsOf } from './slots';

/** A disturbed ionosphere moves a pass by this much at 154 MHz, so a smaller shift draws no warning. */
const DISTURBED_ARCSEC = 57;
/** What passes of a sound antenna may differ by beyond their errors, as a share of the width: a working value. */
export const SOUND_SHARE = 0.02;
/** In effect free. */
const FREE = { logWidth: 1, clockS: 1000 };

/** Shifts are direction cosines, and `width` is the ratio less 1. `clock` is how many seconds the stamps are ahead. */
export type PassEstimate = Record<Axis | 'width' | 'clock', Estimate>;

const UNKNOWN: Estimate = { value: NaN, sigma: NaN };

export const placeAllowance = (model: BandModel, axis: Axis): number =>
  Math.hypot(ionosphereAngle(DISTURBED_ARCSEC, model.band.band_mhz), SOUND_SHARE * model.widths[axis]);

export const driftAxisOf = ({ antenna, passes }: BandModel, p: number): Axis =>
  antenna.driftAxis(passes[p].data.travel);

/** Solves for the pass's own parameters, with other sigmas for those of some terms. */
function askPass(
  model: BandModel,
  p: number,
  equations: GroupEquations,
  sigmas: ReadonlyMap<Term, readonly number[]>,
): (term: Term, index?: number) => Estimate {
  const layout = model.layouts[p];
  const slots = layout.slots.map((slot) => {
    const given = sigmas.get(slot.term);
    return given ? { ...slot, priors: () => given.map((sigma, k) => near(k, sigma)) } : slot;
  });
  const estimateOf = solveAlone(layout, equations, priorsOf(slots, layout.own));
  return (term, index = 0) => {
    const slot = model.slotOf(term, p);
    return slot && estimateOf ? estimateOf(slot.first + index) : UNKNOWN;
  };
}

export function estimatePass(model: BandModel, p: number, equations: GroupEquations): PassEstimate {
  const { antenna, band, widths, passes } = model;
  const seen = (axis: Axis): boolean =>
    band[`${axis}_form`] !== 'unmeasured' && (antenna.passShowsBothAxes || axis === driftAxisOf(model, p));
  const freeShifts = [seen('scan') ? widths.scan : 0, seen('cross') ? widths.cross : 0];
  const place = askPass(
    model,
    p,
    equations,
    new Map([
      [passShift, freeShifts],
      [passWidth, [FREE.logWidth]],
    ]),
  );
  const usualShifts = [placeAllowance(model, 'scan'), placeAllowance(model, 'cross')];
  const timing =
    model.slotOf(passClock, p) && !passes[p].outlier
      ? askPass(
          model,
          p,
          equations,
          new Map([
            [passShift, usualShifts],
            [passClock, [FREE.clockS]],
          ]),
        )
      : undefined;
  // A pass is set against the beam itself, not against its source's view of it.
  const plus = ({ value, sigma }: Estimate, term: Term): Estimate => ({
    value: value + model.valuesOf(term, p)[0],
    sigma,
  });
  return {
    scan: seen('scan') ? place(passShift, 0) : UNKNOWN,
    cross: seen('cross') ? plus(place(passShift, 1), sourceCrossShift) : UNKNOWN,
    width: plus(place(passWidth), sourceWidth),
    clock: timing?.(passClock) ?? UNKNOWN,
  };
}
