// A pattern averaged over a uniformly bright disc, by quadrature.
import type { Surface } from './disc';

const { ceil, cos, max, sin, sqrt, PI } = Math;

const NEWTON_STEPS = 6;

/** Gauss-Legendre nodes from 0 to 1, with weights that add up to 1. */
function gaussLegendre(count: number): { place: number; weight: number }[] {
  return Array.from({ length: count }, (_, i) => {
    let [x, slope] = [cos((PI * (i + 0.75)) / (count + 0.5)), NaN];
    for (let step = 0; step < NEWTON_STEPS; step++) {
      let [before, value] = [1, x];
      for (let n = 2; n <= count; n++) [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return { place: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope ** 2) };
  });
}

/** The radii are in the pattern's units. There are nodes enough for its one cycle per unit. */
export function seenOverDisc(surface: Surface, radiusX: number, radiusY: number): Pick<Surface, 'at'> {
  const radius = max(radiusX, radiusY);
  const nodes = gaussLegendre(ceil((PI * radius) / 2) + 2).flatMap(({ place: areaShare, weight }) => {
    const r = sqrt(areaShare);
    const count = 2 * ceil(PI * radius * r) + 6;
    return Array.from({ length: count }, (_, i) => ({
      dx: radiusX * r * cos((2 * PI * i) / count),
      dy: radiusY * r * sin((2 * PI * i) / count),
      weight: weight / count,
    }));
  });
  return { at: (x, y) => nodes.reduce((sum, { dx, dy, weight }) => sum + weight * surface.at(x + dx, y + dy), 0) };
}
