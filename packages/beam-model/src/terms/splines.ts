// Bases of uniform B-splines, for effects that are smooth in time, in frequency or on the sky.
import { quadraticWeights } from '../b-spline';
import type { Observations } from '../observations/observations';
import type { SampleBasis } from './term';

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
