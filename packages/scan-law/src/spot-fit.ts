// A Gaussian spot on a sloping background, or a switched pair of them, through samples on any path.
import { FOUR_LN2, robustSigma, sum } from '@driftbeam/numerics';
import { fitRobustly, near } from '@driftbeam/solver';
import type { Drift } from './gaussian-fit';

const { exp, hypot, log } = Math;

/** What a real beam differs from a Gaussian by, as a share of the peak. */
export const SPOT_MISFIT = 0.05;
/** Of the logarithm of the ratio of the two widths. */
const OVALNESS = 0.5;

/** `acrossDeg` is the source's place at right angles to `positionDeg`. A path along one line has none. */
export type Path = Drift & { acrossDeg?: Float64Array };

/** Along the heading, and across it. */
export type Pair = readonly [along: number, across: number];

export interface Spot {
  height: number;
  centreDeg: Pair;
  widthDeg: Pair;
  background: number;
  slope: number;
  /** A beam of the other sign: where it lies from the first, and its height over the first's. */
  second?: { throwDeg: Pair; ratio: number };
}

export function fitSpot(path: Path, start: Spot): { spot: Spot; residuals: Float64Array; scatter: number } | undefined {
  const { positionDeg, acrossDeg, tau, power } = path;
  const { throwDeg, ratio } = start.second ?? { throwDeg: [0, 0], ratio: 0 };
  const [reach, paired, wide] = [start.widthDeg[0], Number(ratio > 0), Number(acrossDeg !== undefined)];
  const fit = fitRobustly({
    observed: power,
    noise: hypot(path.noise, SPOT_MISFIT * start.height),
    start: [
      start.height,
      ...start.centreDeg,
      ...start.widthDeg.map(log),
      start.background,
      start.slope,
      ...throwDeg,
      ratio,
    ],
    priors: [
      near(1, 2 * reach, start.centreDeg[0]),
      near(2, 2 * reach * wide, start.centreDeg[1]),
      near(3, 1, log(reach)),
      { first: 3, weights: [1, -1], value: 0, sigma: OVALNESS },
      near(7, reach * paired, throwDeg[0]),
      near(8, reach * paired * wide, throwDeg[1]),
      near(9, paired, ratio),
    ],
    model(i, p, slopes) {
      const [perAlong, perAcross] = [exp(-p[3]), exp(-p[4])];
      let total = p[5] + p[6] * tau[i];
      for (let lobe = 0; lobe <= paired; lobe++) {
        const x = (positionDeg[i] - p[1] - lobe * p[7]) * perAlong;
        const y = acrossDeg ? (acrossDeg[i] - p[2] - lobe * p[8]) * perAcross : 0;
        const shape = exp(-FOUR_LN2 * (x * x + y * y));
        const share = lobe ? -p[9] * shape : shape;
        const pull = 2 * FOUR_LN2 * p[0] * share;
        total += p[0] * share;
        slopes[0] += share;
        slopes[1] += slopes[7] = pull * x * perAlong;
        slopes[2] += slopes[8] = pull * y * perAcross;
        slopes[3] += pull * x * x;
        slopes[4] += pull * y * y;
        slopes[9] = -lobe * p[0] * shape;
      }
      slopes[7] *= paired;
      slopes[8] *= paired;
      slopes[5] = 1;
      slopes[6] = tau[i];
      return total;
    },
  });
  if (!fit || !(fit.parameters[0] > 0)) return undefined;
  const [{ residuals }, p] = [fit, fit.parameters];
  const spot: Spot = {
    height: p[0],
    centreDeg: [p[1], p[2]],
    widthDeg: [exp(p[3]), exp(p[4])],
    background: p[5],
    slope: p[6],
  };
  if (paired) spot.second = { throwDeg: [p[7], p[8]], ratio: p[9] };
  return { spot, residuals, scatter: robustSigma(residuals) };
}

/** How far a sample lies from a point, in the spot's widths. */
export const widthsFrom = ({ positionDeg, acrossDeg }: Path, i: number, centreDeg: Pair, widthDeg: Pair): number =>
  hypot((positionDeg[i] - centreDeg[0]) / widthDeg[0], acrossDeg ? (acrossDeg[i] - centreDeg[1]) / widthDeg[1] : 0);

/** A burst of interference, with its sheer edges, misses a Gaussian by over this share of its height. So would a scintillation of 30 %. */
const MOST_MISFIT = 0.16;

/** Whether the samples within a width of the spot follow it. Spikes count for little. */
export function isBeamLike(path: Path, { spot, residuals }: { spot: Spot; residuals: Float64Array }): boolean {
  const onBeam = residuals.filter((_, i) => widthsFrom(path, i, spot.centreDeg, spot.widthDeg) < 1);
  const most = hypot(spot.height / 2, 3 * path.noise);
  const misfit = Math.sqrt(sum(onBeam.map((residual) => Math.min(residual * residual, most * most))) / onBeam.length);
  return misfit < hypot(MOST_MISFIT * spot.height, 1.5 * path.noise);
}
