// A(u) B(v) as a source sees it, with its derivatives.
import { AXES, type Axis } from '@driftbeam/core';
import type { SmoothedShape, Trace } from '../beam-shape';
import { smoothingOf } from './smoothing';
import { newTrace, type ProfileTrace, type Spline, traceProfile } from './trace';

let room = { scan: newTrace(0), cross: newTrace(0), value: new Float64Array() };

function multiply(scan: ProfileTrace, cross: ProfileTrace, count: number, value: Float64Array): void {
  const { value: a, slope: byU } = scan;
  const { value: b, slope: byV } = cross;
  for (let i = 0; i < count; i++) {
    value[i] = a[i] * b[i];
    byU[i] *= b[i];
    byV[i] *= a[i];
  }
}

export function smoothedProduct(
  profiles: Record<Axis, Spline>,
  size: Record<Axis, number>,
  seenWidth: Record<Axis, number>,
): SmoothedShape {
  const split = profiles.scan.coefficients.length;
  const [along, across] = AXES.map((axis) => smoothingOf(profiles[axis], size[axis], seenWidth[axis]));
  const localCount = split + profiles.cross.coefficients.length;
  return {
    localCount,
    columns: [...along.columns, ...across.columns.map(({ first, weights }) => ({ first: split + first, weights }))],
    trace(local, u, v, count): Trace {
      if (room.value.length < count)
        room = { scan: newTrace(count), cross: newTrace(count), value: new Float64Array(count) };
      const { scan, cross, value } = room;
      const seen = (from: number, to: number, offset: number): Float64Array =>
        local.slice(from, to).map((c) => c + offset);
      traceProfile({ ...profiles.scan, coefficients: seen(0, split, along.offset) }, u, count, scan);
      traceProfile({ ...profiles.cross, coefficients: seen(split, localCount, across.offset) }, v, count, cross);
      multiply(scan, cross, count, value);
      return {
        value,
        byU: scan.slope,
        byV: cross.slope,
        blocks: [
          { offset: 0, width: 4, slope: cross.value, weights: scan.basis, columns: scan.columns },
          { offset: split, width: 4, slope: scan.value, weights: cross.basis, columns: cross.columns },
        ],
      };
    },
  };
}
