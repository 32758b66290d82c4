// A profile as a uniform cubic B-spline, and its value and derivatives at many offsets.
import type { ProfileForm } from '../beam-shape';

const { exp, min } = Math;

export interface Spline {
  form: ProfileForm;
  /** The first knot, and the distance between knots. With four coefficients, the one interval goes on without end. */
  start: number;
  step: number;
  coefficients: Float64Array;
}

export interface ProfileTrace {
  /** The four coefficients that each offset touches, and the value's derivatives by them. */
  columns: Int32Array;
  basis: Float64Array;
  value: Float64Array;
  /** The derivative of the value by the offset. */
  slope: Float64Array;
}

export const newTrace = (count: number): ProfileTrace => ({
  columns: new Int32Array(4 * count),
  basis: new Float64Array(4 * count),
  value: new Float64Array(count),
  slope: new Float64Array(count),
});

/** A logarithm is capped here, so that a fit that strays stays finite. */
const MAX_LOG = 5;
const SIXTH = 1 / 6;

/**
 * Far sidelobes are too faint to follow one by one, but left out they would pass for background and lower the whole
 * pattern by their mean. So beyond a spline's knots the mean of the outermost lobe goes on, falling as the distance
 * squared. A log-spline is 0 there.
 */
export function traceProfile(
  { form, start, step, coefficients }: Spline,
  offsets: Float64Array,
  count: number,
  trace: ProfileTrace,
): void {
  const { columns, basis, value, slope } = trace;
  const intervals = coefficients.length - 3;
  const linear = form === 'spline';
  const perStep = 1 / step;
  for (let i = 0, at = 0; i < count; i++, at += 4) {
    const x = offsets[i];
    const position = (x - start) * perStep;
    const inside = intervals === 1 || (position >= 0 && position < intervals);
    const k = intervals === 1 ? 0 : inside ? position | 0 : x < 0 ? 1 : intervals - 2;
    const c0 = coefficients[k];
    const c1 = coefficients[k + 1];
    const c2 = coefficients[k + 2];
    const c3 = coefficients[k + 3];
    columns[at] = k;
    columns[at + 1] = k + 1;
    columns[at + 2] = k + 2;
    columns[at + 3] = k + 3;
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
    const bySpline = linear ? 1 : exp(min(spline, MAX_LOG));
    basis[at] = bySpline * b0;
    basis[at + 1] = bySpline * b1;
    basis[at + 2] = bySpline * b2;
    basis[at + 3] = bySpline * b3;
    value[i] = linear ? spline : bySpline;
    slope[i] = bySpline * perStep * (0.5 * (s * s * (c1 - c0) + t * t * (c3 - c2)) + (0.5 + s * t) * (c2 - c1));
  }
}

const ONE = { offset: new Float64Array(1), trace: newTrace(1) };

/** The value alone, at one offset. Figures are read off many thousands of these. */
export function valueAt(spline: Spline, x: number): number {
  const { form, start, step, coefficients: c } = spline;
  const position = (x - start) / step;
  if (!(position >= 0 && position < c.length - 3)) return traceAt(spline, x).value[0];
  const k = position | 0;
  const t = position - k;
  const s = 1 - t;
  const b0 = s * s * s * SIXTH;
  const b1 = 4 * SIXTH + t * t * (0.5 * t - 1);
  const b3 = t * t * t * SIXTH;
  const sum = b0 * c[k] + b1 * c[k + 1] + (1 - b0 - b1 - b3) * c[k + 2] + b3 * c[k + 3];
  return form === 'spline' ? sum : exp(min(sum, MAX_LOG));
}

/** At one offset. The next call overwrites the result. */
export function traceAt(spline: Spline, x: number): ProfileTrace {
  ONE.offset[0] = x;
  traceProfile(spline, ONE.offset, 1, ONE.trace);
  return ONE.trace;
}
