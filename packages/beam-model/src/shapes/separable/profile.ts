// One profile of a separable beam: how it starts, and how it is read.
import { FOUR_LN2 } from '@driftbeam/numerics';
import type { ProfileForm } from '../beam-shape';
import { type Curve, refinePeak } from '../lobes';
import { type Spline, valueAt } from './trace';

const { abs, ceil, exp, max, min } = Math;

export interface Coverage {
  /** The stretch that any sample reaches. */
  measuredFrom: number;
  measuredTo: number;
  /** The stretch that was seen through the main lobe of the other axis. Only there do the data fix the profile. */
  supportedFrom: number;
  supportedTo: number;
}

export type Profile = Spline & Coverage;

/**
 * Knots a width, and how many widths they reach each way. An aperture's power pattern holds no detail finer than about
 * one cycle a width, so four knots resolve it; its logarithm is smoother still inside the main lobe. Sidelobes
 * beyond the reach go unfitted, and that misfit pulls on the scale of u: by 1 % in a season with a reach of 6, and by none seen with 12.
 */
export const LAYOUT = {
  spline: { knots: 4, reach: 12 },
  'log-spline': { knots: 3, reach: 2 },
  gaussian: { knots: 1, reach: 2 },
  unmeasured: { knots: 1, reach: Infinity },
} as const;

const STRIDES_PER_KNOT = 8;

/** A Gaussian at 0 of the given half-height width, in the given form. */
export function gaussianProfile(form: ProfileForm, width: number, given: Coverage): Profile {
  const { knots, reach } = LAYOUT[form];
  const step = width / knots;
  const within = (x: number): number => max(-reach * width, min(x, reach * width));
  const coverage = {
    measuredFrom: within(given.measuredFrom),
    measuredTo: within(given.measuredTo),
    supportedFrom: within(given.supportedFrom),
    supportedTo: within(given.supportedTo),
  };
  if (form === 'unmeasured') return { form, start: 0, step: 1, coefficients: new Float64Array(4), ...coverage };
  // The knots always hold the main lobe, so that its half-height points exist even where the data stop short.
  // A spline also has room for the samples to move as the fit goes on, or they would meet its tail.
  const knotsTo = (end: number): number =>
    form === 'gaussian' ? 0.5 : ceil(max(within(end + (form === 'spline' ? width / 2 : 0)), width) / step - 1e-9);
  const [below, above] = [knotsTo(-coverage.measuredFrom), knotsTo(coverage.measuredTo)];
  const coefficients = Float64Array.from({ length: below + above + 3 }, (_, i) => {
    const x = (i - 1 - below) / knots;
    // A B-spline smooths its coefficients by a sixth of their second difference; this undoes that.
    const sharpening = FOUR_LN2 / (3 * knots * knots);
    return form === 'spline'
      ? exp(-FOUR_LN2 * x * x) * (1 + sharpening * (1 - 2 * FOUR_LN2 * x * x))
      : sharpening - FOUR_LN2 * x * x;
  });
  return { form, start: -below * step, step, coefficients, ...coverage };
}

/** Where a curve first stops falling on the way from `from` to `end`, or the last step before `end` if it never does. */
function endOfFall(at: Curve['at'], from: number, end: number, stride: number): number {
  if ((end - from) * stride <= 0) return end;
  if (at(from + stride / 100) > at(from)) return from;
  let x = from;
  for (; (end - x) / stride > 1.01; x += stride) {
    if (at(x + stride) <= at(x)) continue;
    const behind = x === from ? x : x - stride;
    return refinePeak((y) => -at(y), min(behind, x + stride), max(behind, x + stride));
  }
  return x;
}

/**
 * The profile as it is read. Beyond its support the spline is followed only while it falls. From where it would turn
 * upward, it falls as a Gaussian of the lobe's width does.
 */
export function curveOf(profile: Profile): Curve {
  const { form, start, step, coefficients, supportedFrom, supportedTo } = profile;
  const stride = step / STRIDES_PER_KNOT;
  // A Gaussian has one interval, and goes on beyond it.
  const margin = form === 'gaussian' ? 4 * step : 0;
  const [low, high] = [start - margin, start + step * (coefficients.length - 3) + margin];
  const curve = { low, high, stride, supportedFrom, supportedTo, showsSidelobes: form === 'spline' };
  if (form === 'unmeasured') return { ...curve, at: () => 1 };
  const spline = (x: number): number => valueAt(profile, x);
  const [first, last] = [endOfFall(spline, supportedFrom, low, -stride), endOfFall(spline, supportedTo, high, stride)];
  const width = step * LAYOUT[form].knots;
  return {
    ...curve,
    at(x) {
      if (x >= first && x <= last) return spline(x);
      const turn = x < first ? first : last;
      return spline(turn) * exp((-FOUR_LN2 * abs(x - turn) * (abs(x - turn) + 2 * abs(turn))) / width ** 2);
    },
  };
}
