// A round beam's half-power ellipse, and the throw of a switched pair.
import { asinDeg, DEG_PER_RAD } from '@driftbeam/core';
import { sum } from '@driftbeam/numerics';
import type { BeamShape } from '../shapes/beam-shape';
import { firstCrossing } from '../shapes/lobes';
import { roughWidths } from '../shapes/shapes';
import type { BeamView } from './view';

const { atan2, cos, hypot, sin, sqrt, PI } = Math;

export const ELLIPSE_FIGURES = ['major_width_deg', 'minor_width_deg', 'position_angle_deg'] as const;
const ANGLES_RAD = Array.from({ length: 6 }, (_, k) => (k * PI) / 6);

/** The two `oval` values are how far the widths lie from their mean, as shares of it: along cross, and half-way to scan. */
export type Ellipse = Record<(typeof ELLIPSE_FIGURES)[number] | 'throw_deg' | 'oval_axes' | 'oval_diagonal', number>;

/** From the widths in six directions, as 1 / w² is a constant and one wave in twice the angle. NaN for another shape. */
export function ellipseOf({ axis: { scale, scanScale }, band }: BeamView, shape: BeamShape): Ellipse {
  const [centre, second, unit] = [shape.centre?.(), shape.secondBeam?.(), roughWidths(band).cross];
  const curvatures = ANGLES_RAD.map((angle) => {
    if (!centre) return NaN;
    const at = (x: number): number =>
      shape.at(centre.scan + x * sin(angle) * scanScale, centre.cross + x * cos(angle) * scale);
    const [below, above] = [-1, 1].map((way) => firstCrossing(at, 0.5, 0, (way * unit) / 4, 4 * unit));
    return (2 * asinDeg((above - below) / 2)) ** -2;
  });
  const mean = sum(curvatures) / curvatures.length;
  const [axes, diagonal] = [cos, sin].map(
    (wave) => -sum(curvatures.map((value, k) => value * wave(2 * ANGLES_RAD[k]))) / sum(curvatures),
  );
  const oval = 2 * hypot(axes, diagonal);
  return {
    major_width_deg: 1 / sqrt(mean * (1 - oval)),
    minor_width_deg: 1 / sqrt(mean * (1 + oval)),
    position_angle_deg: (atan2(diagonal, axes) / 2) * DEG_PER_RAD,
    throw_deg: second ? asinDeg(hypot(second.scan / scanScale, second.cross / scale)) : NaN,
    oval_axes: axes,
    oval_diagonal: diagonal,
  };
}
