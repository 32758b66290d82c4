// Whether a peak has a dip beside it that is its mirror image, as two switched horns give.
import { maxBy, runningMedian, sum } from '@driftbeam/numerics';
import { fitSpot, type Pair, type Path, type Spot, SPOT_MISFIT, widthsFrom } from './spot-fit';

const { hypot, max, sqrt } = Math;

// These are working values: wide for two horns of one design, and narrow for a drift of the gain or the Galaxy.
const MOST_RATIO = 1.5;
const LEAST_THROW_WIDTHS = 0.8;
/** The dip must be this many sigma deep, and over both lobes the model must hold within this many times the noise. */
const [LEAST_SIGMAS, MOST_MISFIT] = [8, 1.5];

/** The pair, with the beam that is nearer the boresight first, so that its height may be negative. */
export function findPair(path: Path, single: Spot): Spot | undefined {
  const { positionDeg, acrossDeg, tau, power } = path;
  const rows = [...power.keys()];
  const inWidth = rows.filter((i) => widthsFrom(path, i, single.centreDeg, single.widthDeg) < 0.5).length;
  const smooth = runningMedian(power, acrossDeg ? 0 : Math.min(inWidth >> 2, 20));
  const depthAt = (i: number): number => single.background + single.slope * tau[i] - smooth[i];
  const deepest = maxBy(rows, depthAt);
  if (depthAt(deepest) < single.height / (2 * MOST_RATIO)) return undefined;
  const throwDeg: Pair = [
    positionDeg[deepest] - single.centreDeg[0],
    acrossDeg ? acrossDeg[deepest] - single.centreDeg[1] : 0,
  ];
  const fit = fitSpot(path, { ...single, second: { throwDeg, ratio: 1 } });
  if (!fit?.spot.second) return undefined;
  const { spot, residuals } = fit;
  const [{ height, centreDeg, widthDeg }, second] = [spot, fit.spot.second];
  const otherDeg: Pair = [centreDeg[0] + second.throwDeg[0], centreDeg[1] + second.throwDeg[1]];
  const onLobes = rows.filter((i) => [centreDeg, otherDeg].some((at) => widthsFrom(path, i, at, widthDeg) < 1.5));
  const onDip = rows.filter((i) => widthsFrom(path, i, otherDeg, widthDeg) < 0.5).length;
  // A lone dip, as from a falling detector, fits as a pair whose peak lies beyond the data.
  const seesPeak = rows.some((i) => widthsFrom(path, i, centreDeg, widthDeg) < 0.5);
  const misfit = sqrt(sum(onLobes.map((i) => residuals[i] ** 2)) / onLobes.length);
  const isPair =
    seesPeak &&
    second.ratio > 0 &&
    max(second.ratio, 1 / second.ratio) < MOST_RATIO &&
    hypot(second.throwDeg[0] / widthDeg[0], second.throwDeg[1] / widthDeg[1]) > LEAST_THROW_WIDTHS &&
    height * sqrt(onDip) > LEAST_SIGMAS * misfit &&
    misfit < MOST_MISFIT * hypot(path.noise, SPOT_MISFIT * height);
  if (!isPair) return undefined;
  if (hypot(...centreDeg) <= hypot(...otherDeg)) return spot;
  return {
    ...spot,
    height: -height * second.ratio,
    centreDeg: otherDeg,
    second: { throwDeg: [-second.throwDeg[0], -second.throwDeg[1]], ratio: 1 / second.ratio },
  };
}
