// Finds one transit in one channel: a bell on a sloping background that stands clear of the noise at its own scale.
import { BELL, extent, fitRobustly, median, robustSigma, runningMedian } from '@driftbeam/numerics';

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

export interface Bell {
  height: number;
  centreDeg: number;
  widthDeg: number;
  background: number;
  /** The samples that were fitted, and the one nearest the peak. */
  from: number;
  to: number;
  peakIndex: number;
}

export interface Detection extends Bell {
  /** The height over the least height that could be believed with no other channel to confirm it. */
  clearance: number;
  /** The height over its white-noise uncertainty, roughly. */
  signalToNoise: number;
  samplesInWidth: number;
}

const MIN_SAMPLES_IN_WIDTH = 3;
/** What a real transit differs from a bell by, as shares of the peak and of the power. Neither is an outlier. */
const BELL_MISFIT = 0.05;
const SCINTILLATION = 0.06;
const MAX_CANDIDATES = 3;
/**
 * A lone bell must exceed these multiples of the white and the wandering part of the noise, each measured between
 * stretches of a sixth of its width. A drifting gain makes bell-like humps, so the second is the stricter.
 */
const WHITE_CLEARANCE = 9;
const WANDER_CLEARANCE = 14;
/** What a channel needs when other channels must confirm it. */
export const CONFIRMED_CLEARANCE = 0.3;

export const bellAt = (bell: Bell, positionDeg: number): number =>
  bell.height * exp(-BELL * ((positionDeg - bell.centreDeg) / bell.widthDeg) ** 2);

/** The best hump at each scale, as the mean over a stretch less the means on its two sides; the strongest first. */
function candidates({ positionDeg, power }: Drift): Bell[] {
  const count = power.length;
  const sums = new Float64Array(count + 1);
  runningMedian(power, 2).forEach((value, i) => (sums[i + 1] = sums[i] + value));
  const mean = (from: number, to: number): number => (sums[to] - sums[from]) / (to - from);
  const found: (Bell & { score: number })[] = [];
  for (let reach = 2; reach < count / 3; reach = ceil(reach * 1.5)) {
    let best = { height: 0, background: 0, peakIndex: -1 };
    for (let i = ceil(1.3 * reach), last = count - i; i < last; i++) {
      const before = mean(max(0, i - 3 * reach), i - reach);
      const after = mean(i + reach + 1, min(count, i + 3 * reach + 1));
      // The higher side counts double, so that a step in the gain scores less than a hump.
      const background = (before + after + max(before, after)) / 3;
      const height = mean(i - reach, i + reach + 1) - background;
      if (height > best.height) best = { height, background, peakIndex: i };
    }
    const i = best.peakIndex;
    if (i < 0) continue;
    const widthDeg = abs(positionDeg[i + reach] - positionDeg[i - reach]);
    const [from, to] = [max(0, i - 6 * reach), min(count, i + 6 * reach + 1)];
    found.push({
      ...best,
      height: 1.3 * best.height,
      centreDeg: positionDeg[i],
      widthDeg,
      from,
      to,
      score: best.height * sqrt(reach),
    });
  }
  return found.sort((a, b) => b.score - a.score).slice(0, MAX_CANDIDATES);
}

/** Fits the bell's window. `envelope` is what the other axis of the beam lets through at each sample. */
export function fitBell(
  drift: Drift,
  start: Bell,
  envelope?: Float64Array,
): { bell: Bell; residuals: Float64Array } | undefined {
  const { positionDeg, tau, power } = drift;
  const { from, to } = start;
  const relativeNoise = positionDeg
    .subarray(from, to)
    .map((position) => Math.hypot(drift.noise, BELL_MISFIT * start.height, SCINTILLATION * bellAt(start, position)));
  const fit = fitRobustly({
    observed: power.subarray(from, to),
    relativeNoise,
    noise: 1,
    start: [start.height, start.centreDeg, start.widthDeg, start.background, 0],
    model(row, p, slopes) {
      const i = from + row;
      const x = (positionDeg[i] - p[1]) / p[2];
      slopes[0] = exp(-BELL * x * x) * (envelope ? envelope[i] : 1);
      slopes[1] = (2 * BELL * p[0] * slopes[0] * x) / p[2];
      slopes[2] = slopes[1] * x;
      slopes[3] = 1;
      slopes[4] = tau[i] - tau[start.peakIndex];
      return p[0] * slopes[0] + p[3] + p[4] * slopes[4];
    },
  });
  if (!fit) return undefined;
  const [height, centreDeg, signedWidthDeg, background] = fit.parameters;
  const widthDeg = abs(signedWidthDeg);
  const [low, high] = extent(positionDeg.subarray(from, to));
  const bothFlanksSeen = low < centreDeg - 0.7 * widthDeg && high > centreDeg + 0.7 * widthDeg;
  if (!(height > 0 && background > 0 && bothFlanksSeen)) return undefined;
  let { peakIndex } = start;
  const distance = (i: number): number => (i >= from && i < to ? abs(positionDeg[i] - centreDeg) : Infinity);
  // A path can cross the beam's angle twice, so the crossing is sought near the hump that was found.
  const reach = round((to - from) / 6);
  for (let i = start.peakIndex - reach; i <= start.peakIndex + reach; i++)
    if (distance(i) < distance(peakIndex)) peakIndex = i;
  const residuals = fit.residuals.map((residual, i) => residual * relativeNoise[i]);
  return { bell: { height, centreDeg, widthDeg, background, from, to, peakIndex }, residuals };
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

export function findBell(drift: Drift): Detection | undefined {
  const { noise } = drift;
  for (const candidate of candidates(drift)) {
    const fitted = fitBell(drift, candidate);
    if (!fitted) continue;
    const { bell, residuals } = fitted;
    const inWidth = drift.positionDeg
      .subarray(bell.from, bell.to)
      .filter((x) => abs(x - bell.centreDeg) < bell.widthDeg / 2).length;
    if (inWidth < MIN_SAMPLES_IN_WIDTH) continue;
    const length = max(1, round(inWidth / 6));
    // A median of many samples scatters 1.25 times as much as their mean.
    const white = noise * sqrt(2 / length) * (length > 2 ? 1.25 : 1);
    const series = drift.power.slice();
    series.set(
      residuals.map((residual) => residual + bell.background),
      bell.from,
    );
    const wander = sqrt(scatterBetweenStretches(series, length, white) ** 2 - white ** 2);
    const clearance = bell.height / Math.hypot(WHITE_CLEARANCE * white, WANDER_CLEARANCE * wander);
    if (clearance < CONFIRMED_CLEARANCE) continue;
    return { ...bell, clearance, signalToNoise: (bell.height / noise) * sqrt(inWidth / 2), samplesInWidth: inWidth };
  }
  return undefined;
}
