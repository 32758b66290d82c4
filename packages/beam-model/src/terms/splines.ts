// Bases of uniform B-splines, for effects that are smooth in time, in frequency or on the sky.
import type { Observations } from '../observations/observations';
import type { SampleBasis } from './term';

/** Writes a quadratic spline's three weights at a position in knots, and gives the first of the parameters that they multiply. */
export function quadraticWeights(position: number, into: Float64Array, at: number): number {
  const first = position | 0;
  const t = position - first;
  into[at] = 0.5 * (1 - t) * (1 - t);
  into[at + 1] = 0.5 + t * (1 - t);
  into[at + 2] = 0.5 * t * t;
  return first;
}

/** Likewise the four weights of a cubic one. */
export function cubicWeights(position: number, into: Float64Array, at: number): number {
  const first = position | 0;
  const t = position - first;
  const s = 1 - t;
  into[at] = (s * s * s) / 6;
  into[at + 1] = 2 / 3 - t * t * (1 - t / 2);
  into[at + 2] = 2 / 3 - s * s * (1 - s / 2);
  into[at + 3] = (t * t * t) / 6;
  return first;
}

/** Its parameters number the intervals plus 2. */
export function splineAlong(
  intervals: number,
  columnOf: (data: Observations) => Float32Array,
  from: number,
  to: number,
): SampleBasis {
  const [perUnit, last] = [intervals / (to - from), intervals * (1 - 1e-9)];
  return {
    width: 3,
    write(data, weights, columns) {
      const values = columnOf(data);
      for (let i = 0, at = 0; i < values.length; i++, at += 3) {
        const first = quadraticWeights(Math.max(0, Math.min((values[i] - from) * perUnit, last)), weights, at);
        columns[at] = first;
        columns[at + 1] = first + 1;
        columns[at + 2] = first + 2;
      }
    },
  };
}
