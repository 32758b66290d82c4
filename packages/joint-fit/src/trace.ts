// One profile of the beam at every sample of a pass, in a form from which its derivatives follow cheaply.
import type { Profile } from '@driftbeam/numerics';

const { exp, min } = Math;

export interface Trace {
  /** The first of the four coefficients that a sample touches. */
  first: Int32Array;
  /** The four B-splines there, sample after sample. */
  basis: Float64Array;
  value: Float64Array;
  /** The derivative of the value by the offset. */
  slope: Float64Array;
}

export const newTrace = (count: number): Trace => ({
  first: new Int32Array(count),
  basis: new Float64Array(4 * count),
  value: new Float64Array(count),
  slope: new Float64Array(count),
});

const SIXTH = 1 / 6;

/**
 * Evaluates a profile at the offsets that `value` holds on entry. `basis` becomes the derivatives of the value by the
 * coefficients.
 *
 * Far sidelobes are too faint to follow one by one, but left out they would pass for background and lower the whole
 * pattern by their mean. So beyond a spline's knots the mean of the outermost lobe goes on, falling as the distance
 * squared. A log-spline is 0 there.
 */
export function traceProfile({ form, start, step, coefficients }: Profile, count: number, trace: Trace): void {
  const { first, basis, value, slope } = trace;
  const intervals = coefficients.length - 3;
  const linear = form === 'spline';
  const perStep = 1 / step;
  for (let i = 0, at = 0; i < count; i++, at += 4) {
    const x = value[i];
    const position = (x - start) * perStep;
    const inside = intervals === 1 || (position >= 0 && position < intervals);
    const k = intervals === 1 ? 0 : inside ? position | 0 : x < 0 ? 1 : intervals - 2;
    const c0 = coefficients[k];
    const c1 = coefficients[k + 1];
    const c2 = coefficients[k + 2];
    const c3 = coefficients[k + 3];
    first[i] = k;
    if (!inside) {
      const ratio = linear ? (start + (k + 0.5) * step) / x : 0;
      const share = 0.25 * ratio * ratio;
      basis[at] = basis[at + 1] = basis[at + 2] = basis[at + 3] = share;
      value[i] = share * (c0 + c1 + c2 + c3);
      slope[i] = (-2 * value[i]) / x;
      continue;
    }
    const t = position - k;
    const s = 1 - t;
    const b0 = s * s * s * SIXTH;
    const b1 = 4 * SIXTH + t * t * (0.5 * t - 1);
    const b3 = t * t * t * SIXTH;
    const b2 = 1 - b0 - b1 - b3;
    const spline = b0 * c0 + b1 * c1 + b2 * c2 + b3 * c3;
    const bySpline = linear ? 1 : exp(min(spline, 5));
    basis[at] = bySpline * b0;
    basis[at + 1] = bySpline * b1;
    basis[at + 2] = bySpline * b2;
    basis[at + 3] = bySpline * b3;
    value[i] = linear ? spline : bySpline;
    slope[i] = bySpline * perStep * (0.5 * (s * s * (c1 - c0) + t * t * (c3 - c2)) + (0.5 + s * t) * (c2 - c1));
  }
}
