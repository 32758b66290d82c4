// Finds one transit in one channel: a Gaussian on a sloping background that stands clear of the noise at its own scale.
import { FOUR_LN2, extent, median, robustSigma, runningMedian } from '@driftbeam/numerics';
import { fitRobustly } from '@driftbeam/solver';

const { abs, ceil, exp, max, min, round, sqrt } = Math;

/** One channel of one pass, in order of time. */
export interface Drift {
  /** Where the source is along the direction in which the beam is narrow, or along its drift. */
  positionDeg: Float64Array;
  /** Time, from -1 to 1 over the pass. */
  tau: Float64Array;
  /** Power over the channel's median. */
  power: Float64Array;
  /** Its white noise. */
  noise: number;
}

export interface GaussianFit {
  height: number;
  centreDeg: number;
  widthDeg: number;
  background: number;
  /** The samples that were fitted, and the one nearest the peak. */
  from: number;
  to: number;
  peakIndex: number;
}

export interface Detection extends GaussianFit {
  /** The height over the least height that could be believed with no other channel to confirm it. */
  clearance: number;
  /** The height over its white-noise uncertainty, roughly. */
  signalToNoise: number;
  samplesInWidth: number;
}

const MIN_SAMPLES_IN_WIDTH = 3;
/** What a real transit differs from a Gaussian by, as shares of the peak and of the power. Neither is an outlier. */
const GAUSSIAN_MISFIT = 0.05;
const SCINTILLATION = 0.06;
/** This far from its centre a Gaussian is below the rounding error of any background. */
const NOTHING_LEFT_WIDTHS = 4;
const MAX_CANDIDATES = 3;
/**
 * A lone Gaussian must exceed these multiples of the white and the wandering part of the noise, each measured between
 * stretches of a sixth of its width. A drifting gain makes humps like a transit, so the second is the stricter. Both
 * are working values, raised until a gain that walks at random rarely passed in simulations.
 */
const WHITE_CLEARANCE = 9;
const WANDER_CLEARANCE = 14;
/** What a channel needs when other channels must confirm it. */
const CONFIRMED_CLEARANCE = 0.3;

export function fittedAt(gaussian: GaussianFit, positionDeg: number): number {
  const x = (positionDeg - gaussian.centreDeg) / gaussian.widthDeg;
  return abs(x) > NOTHING_LEFT_WIDTHS ? 0 : gaussian.height * exp(-FOUR_LN2 * x * x);
}

/** The highest mean over a stretch less the means on its two sides, from the running sums of a series. */
function bestHump(sums: Float64Array, reach: number): Pick<GaussianFit, 'height' | 'background' | 'peakIndex'> {
  const count = sums.length - 1;
  const best = { height: 0, background: 0, peakIndex: -1 };
  for (let i = ceil(1.3 * reach), last = count - i; i < last; i++) {
    const from = i - reach;
    const to = i + reach + 1;
    const first = max(0, from - 2 * reach);
    const end = min(count, to + 2 * reach);
    const before = (sums[from] - sums[first]) / (from - first);
    const after = (sums[end] - sums[to]) / (end - to);
    // The higher side counts double, so that a step in the gain scores less than a hump.
    const background = (before + after + (before > after ? before : after)) / 3;
    const height = (sums[to] - sums[from]) / (to - from) - background;
    if (!(height > best.height)) continue;
    best.height = height;
    best.background = background;
    best.peakIndex = i;
  }
  return best;
}

/** The best hump at each scale, the strongest first. */
function candidates({ positionDeg, power }: Drift): GaussianFit[] {
  const count = power.length;
  const sums = new Float64Array(count + 1);
  const smooth = runningMedian(power, 2);
  for (let i = 0; i < count; i++) sums[i + 1] = sums[i] + smooth[i];
  const found: { gaussian: GaussianFit; score: number }[] = [];
  for (let reach = 2; reach < count / 3; reach = ceil(reach * 1.5)) {
    const { height, background, peakIndex: i } = bestHump(sums, reach);
    if (i < 0) continue;
    const widthDeg = abs(positionDeg[i + reach] - positionDeg[i - reach]);
    const [from, to] = [max(0, i - 6 * reach), min(count, i + 6 * reach + 1)];
    const gaussian = { height: 1.3 * height, centreDeg: positionDeg[i], widthDeg, background, from, to, peakIndex: i };
    found.push({ gaussian, score: height * sqrt(reach) });
  }
  return found
    .sort((a, b) => b.score - a.score)
    .slice(0, MAX_CANDIDATES)
    .map(({ gaussian }) => gaussian);
}

/** Fits the Gaussian's window. `envelope` is what the other axis of the beam lets through at each sample. */
export function fitGaussian(
  drift: Drift,
  start: GaussianFit,
  envelope?: Float64Array,
): { gaussian: GaussianFit; residuals: Float64Array } | undefined {
  const { positionDeg, tau, power } = drift;
  const { from, to } = start;
  const relativeNoise = new Float64Array(to - from);
  const steadyVariance = drift.noise ** 2 + (GAUSSIAN_MISFIT * start.height) ** 2;
  for (let i = from; i < to; i++) {
    const flicker = SCINTILLATION * fittedAt(start, positionDeg[i]);
    relativeNoise[i - from] = sqrt(steadyVariance + flicker * flicker);
  }
  const [low, high] = extent(positionDeg.subarray(from, to));
  const bothFlanksSeen = (p: Float64Array): boolean => low < p[1] - 0.7 * abs(p[2]) && high > p[1] + 0.7 * abs(p[2]);
  const astray = (p: Float64Array): boolean => !(p[0] > 0 && p[3] > 0 && bothFlanksSeen(p));
  const peakTau = tau[start.peakIndex];
  const fit = fitRobustly({
    astray,
    observed: power.subarray(from, to),
    relativeNoise,
    noise: 1,
    start: [start.height, start.centreDeg, start.widthDeg, start.background, 0],
    model(row, p, slopes) {
      const i = from + row;
      const perWidth = 1 / p[2];
      const x = (positionDeg[i] - p[1]) * perWidth;
      const shape = abs(x) > NOTHING_LEFT_WIDTHS ? 0 : exp(-FOUR_LN2 * x * x) * (envelope ? envelope[i] : 1);
      const byCentre = 2 * FOUR_LN2 * p[0] * shape * x * perWidth;
      const sincePeak = tau[i] - peakTau;
      slopes[0] = shape;
      slopes[1] = byCentre;
      slopes[2] = byCentre * x;
      slopes[3] = 1;
      slopes[4] = sincePeak;
      return p[0] * shape + p[3] + p[4] * sincePeak;
    },
  });
  if (!fit || astray(fit.parameters)) return undefined;
  const [height, centreDeg, signedWidthDeg, background] = fit.parameters;
  const widthDeg = abs(signedWidthDeg);
  let { peakIndex } = start;
  const distance = (i: number): number => (i >= from && i < to ? abs(positionDeg[i] - centreDeg) : Infinity);
  // A path can cross the beam's angle twice, so the crossing is sought near the hump that was found.
  const reach = round((to - from) / 6);
  for (let i = start.peakIndex - reach; i <= start.peakIndex + reach; i++)
    if (distance(i) < distance(peakIndex)) peakIndex = i;
  const { residuals } = fit;
  for (let i = 0; i < residuals.length; i++) residuals[i] *= relativeNoise[i];
  return { gaussian: { height, centreDeg, widthDeg, background, from, to, peakIndex }, residuals };
}

/** The scatter between the levels of neighbouring stretches of `length` samples. */
function scatterBetweenStretches(series: Float64Array, length: number, white: number): number {
  const steps: number[] = [];
  const levels: number[] = [];
  for (let i = 0; i + length <= series.length; i += max(1, length >> 1))
    levels.push(median(series.subarray(i, i + length)));
  const lag = length > 1 ? 2 : 1;
  for (let i = lag; i < levels.length; i++) steps.push(levels[i] - levels[i - lag]);
  return max(robustSigma(steps), white);
}

/** `series` is the drift less its transit, which has `inWidth` samples in its width. */
export function clearanceOf(height: number, inWidth: number, noise: number, series: Float64Array): number {
  const length = max(1, round(inWidth / 6));
  // A median of many samples scatters 1.25 times as much as their mean.
  const white = noise * sqrt(2 / length) * (length > 2 ? 1.25 : 1);
  const wander = sqrt(scatterBetweenStretches(series, length, white) ** 2 - white ** 2);
  return height / Math.hypot(WHITE_CLEARANCE * white, WANDER_CLEARANCE * wander);
}

export function findGaussian(drift: Drift): Detection | undefined {
  const { noise } = drift;
  for (const candidate of candidates(drift)) {
    const fitted = fitGaussian(drift, candidate);
    if (!fitted) continue;
    const { gaussian, residuals } = fitted;
    let inWidth = 0;
    for (let i = gaussian.from; i < gaussian.to; i++)
      if (abs(drift.positionDeg[i] - gaussian.centreDeg) < gaussian.widthDeg / 2) inWidth++;
    if (inWidth < MIN_SAMPLES_IN_WIDTH) continue;
    const series = drift.power.slice();
    for (let i = 0; i < residuals.length; i++) series[gaussian.from + i] = residuals[i] + gaussian.background;
    const clearance = clearanceOf(gaussian.height, inWidth, noise, series);
    if (clearance < CONFIRMED_CLEARANCE) continue;
    return {
      ...gaussian,
      clearance,
      signalToNoise: (gaussian.height / noise) * sqrt(inWidth / 2),
      samplesInWidth: inWidth,
    };
  }
  return undefined;
}
