// How a transit looks on each scale that a logger may have written, and how well that fits one that was found.
import { firstCrossing } from '@driftbeam/beam-model';
import { groupBy, maxBy, median, sum } from '@driftbeam/numerics';
import { fitRobustly } from '@driftbeam/solver';
import type { Drift, GaussianFit } from './gaussian-fit';

const { abs, log1p, max, PI, sin, sqrt } = Math;

/** The main lobe and the first sidelobes, in this many means. */
const REACH_WIDTHS = 2.2;
const POINTS = 60;

/** The reading's rise over its background, as a share of that at the peak, where the beam lets `gain` through. */
export type Scale = (gain: number) => number;

export const LINEAR: Scale = (gain) => gain;
/** `excess` is the Y-factor less 1. */
export const logarithmic =
  (excess: number): Scale =>
  (gain) =>
    log1p(excess * gain) / log1p(excess);
export const amplitude =
  (excess: number): Scale =>
  (gain) =>
    (sqrt(1 + excess * gain) - 1) / (sqrt(1 + excess) - 1);

export interface Profile {
  /** From the transit's centre, in its widths. */
  x: number[];
  /** Over the background, in its heights. */
  y: number[];
  /** Of each point. */
  noise: number;
}

export interface ScaleFit {
  /** The beam's half-power width on this scale, over that of the transit as it was found. */
  widthRatio: number;
  /** The mean square of the residuals. */
  variance: number;
}

/** The transit in medians of neighbouring samples, which spikes do not move. */
export function profileOf(
  { positionDeg, power, noise }: Drift,
  { centreDeg, widthDeg, height, background }: GaussianFit,
): Profile {
  const rows = [...power.keys()].filter((i) => abs(positionDeg[i] - centreDeg) < REACH_WIDTHS * widthDeg);
  const size = Math.ceil(rows.length / POINTS);
  const groups = Array.from({ length: Math.floor(rows.length / size) }, (_, k) => rows.slice(k * size, (k + 1) * size));
  const middle = (values: Float64Array, group: number[]): number => median(group.map((i) => values[i]));
  return {
    x: groups.map((group) => (middle(positionDeg, group) - centreDeg) / widthDeg),
    y: groups.map((group) => (middle(power, group) - background) / height),
    noise: noise / height / sqrt(size),
  };
}

export function meanProfile(profiles: readonly Profile[]): Profile {
  const points = profiles.flatMap(({ x, y }) => x.map((at, i) => ({ x: at, y: y[i] })));
  const cells = [...groupBy(points, ({ x }) => Math.round((x * POINTS) / (2 * REACH_WIDTHS))).values()];
  const mean = (axis: 'x' | 'y'): number[] => cells.map((cell) => sum(cell.map((point) => point[axis])) / cell.length);
  return { x: mean('x'), y: mean('y'), noise: profiles[0].noise * sqrt(cells.length / points.length) };
}

const sinc = (z: number): number => (z === 0 ? 1 : sin(PI * z) / (PI * z));

type Beam = (z: number) => number;

/** A line aperture whose field is 1 plus this much of a cosine. */
const tapered =
  (taper: number): Beam =>
  (z) =>
    (sinc(z) + (taper * (sinc(z - 1) + sinc(z + 1))) / 2) ** 2;

/** A line fed from one end, whose field falls by the factor exp(-2a) along it. Its nulls are filled. */
const attenuated =
  (a: number): Beam =>
  (z) =>
    ((sin(PI * z) ** 2 + Math.sinh(a) ** 2) / ((PI * z) ** 2 + a * a)) * (a / Math.sinh(a)) ** 2;

/** From a uniform aperture, through ones like a dish, to a Gaussian. */
const BEAMS: Beam[] = [...[0, 0.2, 0.4, 0.8].map(tapered), ...[0.4, 0.7].map(attenuated), (z) => Math.exp(-2 * z * z)];

function fitWith({ x, y }: Profile, scale: Scale, gain: Beam): ScaleFit {
  const reading = (z: number): number => scale(gain(z));
  const [halfPowerZ, halfReadingZ] = [gain, reading].map((curve) => firstCrossing(curve, 0.5, 0, 0.1, 3));
  const fit = fitRobustly({
    observed: y,
    start: [1, 0, 2 * halfReadingZ, 0, 0],
    // So large that every point counts in full.
    noise: 0.02,
    model(i, [height, centre, zPerWidth, level, slope], slopes) {
      const z = (x[i] - centre) * zPerWidth;
      const [value, byZ] = [reading(z), (reading(z + 1e-5) - reading(z - 1e-5)) / 2e-5];
      slopes.set([value, -height * byZ * zPerWidth, height * byZ * (x[i] - centre), 1, x[i]]);
      return height * value + level + slope * x[i];
    },
  });
  if (!fit) return { widthRatio: NaN, variance: Infinity };
  const variance = sum(fit.residuals.map((residual) => residual * residual)) / max(1, x.length - fit.parameters.length);
  return { widthRatio: (2 * halfPowerZ) / fit.parameters[2], variance };
}

/** The best fit of any ordinary beam on one of these scales. */
export const fitScales = (profile: Profile, scales: readonly Scale[]): ScaleFit =>
  maxBy(
    scales.flatMap((scale) => BEAMS.map((beam) => fitWith(profile, scale, beam))),
    ({ variance }) => -variance,
  );
