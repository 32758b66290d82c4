import { type BeamShape, type BeamView, roughWidths, uOf, vOf } from '@driftbeam/beam-model';
import { type Axes, cosDeg, dotProduct, sinDeg } from '@driftbeam/core';
import { type GridAxis, type HorizonGrid, localOf } from './horizon-grid';

/** The beam goes on for this many steps past the data, so that a spline does not ring within them. */
const MARGIN_STEPS = 4;

const anglesOf = ({ startDeg, stepDeg, count }: GridAxis): number[] =>
  Array.from({ length: count }, (_, i) => startDeg + i * stepDeg);

/** The fitted beam at each node, azimuth running fastest: linear, 1 at the peak and 0 where no data lie. */
export function horizonPattern(view: BeamView, shape: BeamShape, axes: Axes, grid: HorizonGrid): Float32Array {
  const { azimuth, zenithAngle, steps } = grid;
  const [widths, peak] = [roughWidths(view.band), shape.peak()];
  const inwards = (offset: number, width: number): number =>
    Math.sign(offset) * Math.max(0, Math.abs(offset) - (MARGIN_STEPS * width) / steps);
  const headings = anglesOf(azimuth).map((azimuthDeg) => localOf(azimuthDeg, 90));
  // A direction is a heading times the sine of the zenith angle, plus the vertical times its cosine.
  const [x, y, z] = axes;
  const [towardsX, towardsY, towardsZ] = axes.map((axis) =>
    Float64Array.from(headings, (heading) => dotProduct(heading, axis)),
  );
  const power = new Float32Array(azimuth.count * zenithAngle.count);
  anglesOf(zenithAngle).forEach((zenithDeg, row) => {
    const [level, up] = [sinDeg(zenithDeg), cosDeg(zenithDeg)];
    const direction = { across: 0, along: 0, normal: 0 };
    for (let i = 0; i < azimuth.count; i++) {
      direction.across = level * towardsX[i] + up * x[2];
      direction.along = -level * towardsY[i] - up * y[2];
      direction.normal = level * towardsZ[i] + up * z[2];
      const u = uOf(view.axis, direction);
      const v = vOf(view.axis, direction);
      // Noise can take the fitted spline below zero in a null.
      if (direction.normal > 0 && shape.reaches(inwards(u, widths.scan), inwards(v, widths.cross)))
        power[row * azimuth.count + i] = Math.max(0, shape.at(u, v) / peak);
    }
  });
  return power;
}
