// The round beam, or a switched pair of them, as a source sees it, with its derivatives.
import type { Axis } from '@driftbeam/core';
import type { Block } from '@driftbeam/solver';
import type { SmoothedShape, Trace } from '../beam-shape';
import { COEFFICIENT_COUNT, GEOMETRY, KNOT_STEP, SPLINES } from './layout';
import { Lobe } from './lobe';
import type { SourcePoint } from './source-points';

const { ceil, floor, hypot, max, min } = Math;

const blockOf = (offset: number, width: number, count: number): Required<Block> => ({
  offset,
  width,
  slope: new Float64Array(count).fill(1),
  weights: new Float64Array(width * count),
  columns: new Int32Array(width * count),
});

/** Moves a stretch of `row` into one sample's entries of a block. */
function moveInto(
  { offset, width, weights, columns }: Required<Block>,
  i: number,
  row: Float64Array,
  from: number,
): void {
  for (let k = 0, at = i * width; k < width; k++, at++) {
    weights[at] = row[offset + from + k];
    columns[at] = from + k;
    row[offset + from + k] = 0;
  }
}

/** `units` are the rough widths. */
export function smoothedRound(
  units: Record<Axis, number>,
  source: readonly SourcePoint[],
  isPair: boolean,
): SmoothedShape {
  const points = source.map(({ u, v, weight }) => ({ p: u / units.scan, q: v / units.cross, weight }));
  const extent = max(...points.map(({ p, q }) => hypot(p, q)));
  const { centre, throw: thrown, second } = GEOMETRY;
  return {
    localCount: COEFFICIENT_COUNT,
    columns: Array.from({ length: COEFFICIENT_COUNT }, (_, first) => ({ first, weights: [1] })),
    trace(local, u, v, count): Trace {
      const lobe = new Lobe(local);
      const reach = isPair ? Infinity : extent * lobe.steepest;
      const knots = 4 + ceil((2 * reach) / KNOT_STEP);
      const geometry = blockOf(0, GEOMETRY.count, count);
      const splines = SPLINES.map((spline) => blockOf(spline.first, min(knots, spline.count), count));
      const [value, byU, byV] = [0, 1, 2].map(() => new Float64Array(count));
      const row = new Float64Array(COEFFICIENT_COUNT);
      for (let i = 0; i < count; i++) {
        const p = u[i] / units.scan - local[centre.scan];
        const q = v[i] / units.cross - local[centre.cross];
        for (const point of points) {
          value[i] += point.weight * lobe.at(p + point.p, q + point.q, row, point.weight);
          row[centre.scan] -= point.weight * lobe.byP;
          row[centre.cross] -= point.weight * lobe.byQ;
          if (!isPair) continue;
          const share = -point.weight * local[second];
          const other = lobe.at(p + point.p - local[thrown.scan], q + point.q - local[thrown.cross], row, share);
          value[i] += share * other;
          row[second] -= point.weight * other;
          row[thrown.scan] -= share * lobe.byP;
          row[thrown.cross] -= share * lobe.byQ;
        }
        byU[i] = -(row[centre.scan] += row[thrown.scan]) / units.scan;
        byV[i] = -(row[centre.cross] += row[thrown.cross]) / units.cross;
        moveInto(geometry, i, row, 0);
        const knot = floor((lobe.radius(p, q) - reach) / KNOT_STEP) - 1;
        for (let k = 0; k < splines.length; k++)
          moveInto(splines[k], i, row, max(0, min(knot - SPLINES[k].firstKnot, SPLINES[k].count - splines[k].width)));
      }
      return { value, byU, byV, blocks: [geometry, ...splines] };
    },
  };
}
