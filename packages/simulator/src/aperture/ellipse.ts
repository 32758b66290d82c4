// The half-power ellipse of a pattern, and the stretch that gives it another.
import { peakOf } from './curve';
import { Surface } from './disc';

const { abs, atan2, cos, hypot, sin, sqrt, PI } = Math;

const SPOKES = 72;
const WALK_STEP = 0.05;

export interface Ellipse {
  /** Full lengths of the axes. */
  major: number;
  minor: number;
  /** Of the major axis, from x towards y, from 0 up to π. */
  angleRad: number;
}

/** The ellipse with the second moments of the region above half power. The peak is 1, at the origin. */
export function halfPowerEllipse(surface: Pick<Surface, 'at'>): Ellipse {
  let [area, x, y, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  for (let spoke = 0; spoke < SPOKES; spoke++) {
    const [c, s] = [cos((2 * PI * spoke) / SPOKES), sin((2 * PI * spoke) / SPOKES)];
    let outside = 0;
    while (surface.at(outside * c, outside * s) > 0.5) outside += WALK_STEP;
    const r = peakOf((at) => -abs(surface.at(at * c, at * s) - 0.5), outside - WALK_STEP, outside);
    area += r ** 2 / 2;
    x += (c * r ** 3) / 3;
    y += (s * r ** 3) / 3;
    xx += (c * c * r ** 4) / 4;
    xy += (c * s * r ** 4) / 4;
    yy += (s * s * r ** 4) / 4;
  }
  const [a, b, d] = [xx / area - (x / area) ** 2, xy / area - (x * y) / area ** 2, yy / area - (y / area) ** 2];
  const [mean, spread] = [(a + d) / 2, hypot((a - d) / 2, b)];
  // A filled ellipse has a standard deviation of a quarter of its length along each axis.
  return {
    major: 4 * sqrt(mean + spread),
    minor: 4 * sqrt(mean - spread),
    angleRad: (atan2(2 * b, a - d) / 2 + PI) % PI,
  };
}

/** Scales a point along an ellipse's axes. */
function scaled([x, y]: number[], angleRad: number, along: number, across: number): number[] {
  const [c, s] = [cos(angleRad), sin(angleRad)];
  const [u, v] = [along * (c * x + s * y), across * (c * y - s * x)];
  return [c * u - s * v, s * u + c * v];
}

/** The pattern of the same aperture stretched to an ellipse, so that its beam has this ratio of axes and this angle. */
export function ovalPattern(surface: Surface, ratio: number, angleRad: number): Surface {
  const own = halfPowerEllipse(surface);
  // No direction shrinks, so the pattern still holds at most one cycle per unit.
  return Surface.of((x, y) => {
    const [u, v] = scaled(scaled([x, y], angleRad, 1 / ratio, 1), own.angleRad, 1, own.minor / own.major);
    return surface.at(u, v);
  });
}
