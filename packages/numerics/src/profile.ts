import type { Prior } from './least-squares';

const { abs, ceil, exp, floor, max, min, LN2 } = Math;

/** A bell of unit width at half height is exp(-BELL x²). */
export const BELL = 4 * LN2;

/**
 * `spline` follows any shape, sidelobes included. `log-spline` is a spline of the logarithm, for one smooth lobe.
 * `gaussian` is a log-spline held to a parabola. `unmeasured` is 1 everywhere.
 */
export type ProfileForm = 'spline' | 'log-spline' | 'gaussian' | 'unmeasured';

/** A peaked curve as a uniform cubic B-spline. It is 0 beyond its knots, except in the last two forms. */
export interface Profile {
  form: ProfileForm;
  start: number;
  step: number;
  coefficients: Float64Array;
  /** The stretch that the data reach. */
  measuredFrom: number;
  measuredTo: number;
}

/**
 * Writes the four basis values at x into `basis[0..3]` and their derivatives by x into `basis[4..7]`.
 * Returns the index of the first coefficient that they multiply, or -1 beyond the knots.
 */
export function splineBasis(profile: Profile, x: number, basis: Float64Array): number {
  const position = (x - profile.start) / profile.step;
  const unbounded = profile.coefficients.length === 4;
  if (!unbounded && !(position >= 0 && position < profile.coefficients.length - 3)) return -1;
  const first = unbounded ? 0 : floor(position);
  const t = position - first;
  const s = 1 - t;
  const perStep = 0.5 / profile.step;
  basis[0] = (s * s * s) / 6;
  basis[1] = 2 / 3 + t * t * (t / 2 - 1);
  basis[2] = 2 / 3 + s * s * (s / 2 - 1);
  basis[3] = (t * t * t) / 6;
  basis[4] = -s * s * perStep;
  basis[5] = t * (3 * t - 4) * perStep;
  basis[6] = -s * (3 * s - 4) * perStep;
  basis[7] = t * t * perStep;
  return first;
}

const scratch = new Float64Array(8);

/** The value at x. With `slopes`, its derivatives by the coefficients are written there, from index `offset` on. */
export function profileAt(profile: Profile, x: number, slopes?: Float64Array, offset = 0): number {
  if (profile.form === 'unmeasured') return 1;
  const first = splineBasis(profile, x, scratch);
  if (first < 0) return 0;
  const c = profile.coefficients;
  const spline =
    scratch[0] * c[first] + scratch[1] * c[first + 1] + scratch[2] * c[first + 2] + scratch[3] * c[first + 3];
  const linear = profile.form === 'spline';
  const value = linear ? spline : exp(min(spline, 20));
  if (slopes) for (let k = 0; k < 4; k++) slopes[offset + first + k] = linear ? scratch[k] : scratch[k] * value;
  return value;
}

/** Knots a width, and how many widths they reach each way. */
const LAYOUT = {
  spline: { knots: 4, reach: 6 },
  'log-spline': { knots: 3, reach: 2 },
  gaussian: { knots: 1, reach: 2 },
  unmeasured: { knots: 1, reach: Infinity },
} as const;

/** A bell at 0 of the given half-height width, in the given form, for data that run from `low` to `high`. */
export function bellProfile(form: ProfileForm, width: number, [low, high]: readonly [number, number]): Profile {
  const { knots, reach } = LAYOUT[form];
  const step = width / knots;
  const measured = { measuredFrom: max(low, -reach * width), measuredTo: min(high, reach * width) };
  if (form === 'unmeasured') return { form, start: 0, step: 1, coefficients: new Float64Array(4), ...measured };
  // The knots always hold the main lobe, so that its half-height points exist even where the data stop short.
  const below = form === 'gaussian' ? 0.5 : ceil(max(-measured.measuredFrom, width) / step - 1e-9);
  const above = form === 'gaussian' ? 0.5 : ceil(max(measured.measuredTo, width) / step - 1e-9);
  const coefficients = Float64Array.from({ length: below + above + 3 }, (_, i) => {
    const x = (i - 1 - below) / knots;
    // A B-spline smooths its coefficients by a sixth of their second difference; this undoes that.
    const sharpening = BELL / (3 * knots * knots);
    return form === 'spline'
      ? exp(-BELL * x * x) * (1 + sharpening * (1 - 2 * BELL * x * x))
      : sharpening - BELL * x * x;
  });
  return { form, start: -below * step, step, coefficients, ...measured };
}

/**
 * What keeps a profile made by `bellProfile` sensible where the data are thin, with its coefficients at `first`.
 * The bounds are several times wider than any aperture needs: sidelobes fall at least as the square of the distance,
 * and a lobe's logarithm leaves a parabola only towards its nulls. `faintFarOut` holds the far sidelobes nearer 0,
 * for data in which nothing else tells the foot of the profile from the background.
 */
export function profilePriors(bell: Profile, first: number, faintFarOut = false): Prior[] {
  const widthsAt = (index: number): number => abs(bell.start / bell.step + index - 1) / LAYOUT[bell.form].knots;
  const near = (sigmaAt: (widths: number) => number): Prior[] =>
    Array.from(bell.coefficients, (value, i) => ({
      first: first + i,
      weights: [1],
      value,
      sigma: sigmaAt(widthsAt(i)),
    }));
  if (bell.form === 'unmeasured') return near(() => 1e-9);
  if (bell.form === 'spline') return near((x) => 0.5 / (1 + x * x + (faintFarOut ? x ** 4 / 4 : 0)));
  const parabolic = Array.from({ length: bell.coefficients.length - 3 }, (_, i): Prior => {
    const thirdDifference = { first: first + i, weights: [-1, 3, -3, 1] };
    if (bell.form === 'gaussian') return { ...thirdDifference, value: 0, sigma: 1e-4 };
    // The lobe of any finite aperture ends in nulls, so it falls faster than a Gaussian: by about 0.5 x⁴ in the logarithm.
    const [x, side] = [widthsAt(i + 1.5), Math.sign(bell.start / bell.step + i + 0.5)];
    return { ...thirdDifference, value: -0.45 * side * x, sigma: 0.05 + 0.4 * x + 1.5 * x ** 3 };
  });
  return [...near((x) => 2 + 4 * x * x), ...parabolic];
}

/** Holds the spline's value (order 0) or slope (order 1) at x = 0, to fix a scale or a shift that is otherwise free. */
export function profileGauge(profile: Profile, first: number, order: 0 | 1): Prior {
  const at = splineBasis(profile, 0, scratch);
  const weights = Array.from(scratch.subarray(4 * order, 4 * order + 4), (weight) => weight * profile.step ** order);
  return { first: first + at, weights, value: order === 0 && profile.form === 'spline' ? 1 : 0, sigma: 1e-6 };
}
