// What a round beam is like until the data say otherwise. Weak data leave it an oval, tapered disc's pattern.
import { AXES, type Axis } from '@driftbeam/core';
import { near, type Prior } from '@driftbeam/solver';
import { cubicWeights } from '../../b-spline';
import { discProfiles } from './disc-patterns';
import { GEOMETRY, HARMONICS, KNOT_STEP, LEAN, PROFILE } from './layout';

const GAUGE_SIGMA = 1e-6;
// These are working values, and tools/coverage.mjs checks the error bars that follow from them.
/** In rough widths, or their logarithm: in effect free. */
const FREE = 1;
/** The strongest of several drifts passes within about this many widths of the centre. */
const MOST_MISS = 0.25;
/** Most round apertures have beams that are round within this share. */
const OVALNESS = 0.2;
/** The two horns of a pair are alike within about this share, and their line is known to this many widths. */
const PAIR = { height: 0.2, throw: 0.5 };
/** Blockage, struts and the surface move the pattern by these shares of the peak. */
const DEPARTURE = { mainLobe: 0.004, sidelobe: 0.01 };
const HARMONIC_SIGMAS: Record<number, number> = { 1: 0.018, 2: 0.005, 4: 0.004 };
const [NULL_RADIUS, SIDELOBE_RADIUS] = [1.1, 1.6];

/** The power in a disc's sidelobes falls as the cube of the radius. */
const fall = (radius: number): number => Math.min(1, (SIDELOBE_RADIUS / radius) ** 3);

function gauge(radius: number, value: number): Prior {
  const [basis, weights] = [new Float64Array(4), Array.from({ length: 6 }, () => 0)];
  const knot = cubicWeights(radius / KNOT_STEP, basis, 0);
  basis.forEach((weight, k) => (weights[Math.abs(knot + k - 1)] += weight));
  return { first: PROFILE.first, weights, value, sigma: GAUGE_SIGMA };
}

function profilePriors(): Prior[] {
  const { usual, uniform, gaussian } = discProfiles();
  const knots = usual.map((value, k): Prior => {
    const weights = [value - uniform[k], value - gaussian[k], ...Array.from({ length: k }, () => 0), 1];
    const radius = k * KNOT_STEP;
    const sigma = radius < NULL_RADIUS ? DEPARTURE.mainLobe : DEPARTURE.sidelobe * fall(radius);
    return { first: LEAN.uniform, weights, value, sigma };
  });
  return [near(LEAN.uniform, 0.6), near(LEAN.gaussian, 0.4), ...knots, gauge(0, 1), gauge(0.5, 0.5)];
}

/** Along an `assumed` axis the path is taken to pass through the centre of a beam that is round. `spread` is how many
 * widths the paths lie apart along it, and so the centre may be anywhere among them. */
export function roundPriors(start: Float64Array, assumed: readonly Axis[], spread: number): Prior[] {
  const { centre, logWidth, throw: thrown, second, shear } = GEOMETRY;
  const [isPair, flat] = [start[second] !== 0, assumed.length > 0];
  const geometry = AXES.flatMap((axis) => {
    const free = Number(!assumed.includes(axis));
    return [
      near(centre[axis], free ? FREE : Math.min(spread / 2, MOST_MISS), start[centre[axis]]),
      near(logWidth[axis], FREE),
      near(thrown[axis], Number(isPair) * free * PAIR.throw, start[thrown[axis]]),
    ];
  });
  const harmonics = HARMONICS.flatMap(({ order, first, firstKnot, count }) =>
    Array.from({ length: count }, (_, k) => {
      const radius = (firstKnot + k) * KNOT_STEP;
      return near(first + k, HARMONIC_SIGMAS[order] * Math.min(1, radius / NULL_RADIUS) ** order * fall(radius));
    }),
  );
  return [
    ...geometry,
    { first: logWidth.scan, weights: [1, 0, 0, -1], value: 0, sigma: flat ? GAUGE_SIGMA : OVALNESS },
    near(shear, flat ? 0 : OVALNESS / 2),
    near(second, Number(isPair) * PAIR.height, start[second]),
    ...profilePriors(),
    ...harmonics,
  ];
}
