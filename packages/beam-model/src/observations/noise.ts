// A pass's noise, learnt from its residuals: the radiometer's, scintillation, and whatever is correlated beyond those.
import { extent, robustSigma } from '@driftbeam/numerics';
import { dot, type FlickeringProcess, learnProcess, type ProcessBounds, type Rows, weigh } from '@driftbeam/solver';
import { type Observations, samplesInHalfWidth, widthsTravelled } from './observations';

const { abs, ceil, max, min, sqrt } = Math;

/** The model of each sample, the source's part of it, and what the sample has beyond it. */
export type Powers = Record<'total' | 'signal' | 'residual', Float64Array>;

/** The process is scintillation, common to all channels: it multiplies the source's power by 1 + s. */
export interface Noise extends FlickeringProcess {
  /** White noise as a fraction of the total power. */
  radiometer: number;
  /** White noise in the unit of the power: what the form of the beam cannot follow. */
  floor: number;
  /** Whether the source stood high enough for `sigma` and `flicker` to be measured. */
  measured: boolean;
  bounds: ProcessBounds;
  /** The factor by which residuals that are still correlated raise every variance. */
  inflation: number;
  /** The scales of the terms that learn theirs pass by pass, by name. */
  learnt: Record<string, number>;
}

/**
 * Weak scintillation is correlated over tens of seconds, so nodes are this far apart. They are closer for a quick transit,
 * but never closer than a few samples.
 */
const NODE_SPACING_S = 11;
const NODES_PER_WIDTH = 10;
const MIN_SAMPLES_PER_NODE = 6;
/** The lower bounds also stand for what the splines cannot follow in data with no noise. */
const BOUNDS = { sigma: [1e-3, 1], memory: [0.5, 100], flicker: [2e-3, 1] } as const;
/** Without staggered channels a slow scintillation could stand in for the beam, so its memory stays within this share of it. */
const UNSTAGGERED_MEMORY_WIDTHS = 0.15;
/** Float32 powers hold seven digits. */
const MIN_RADIOMETER = 1e-6;
/** Samples further out than this, which normal noise is once in 150,000, do not count when the noise is estimated. */
const OUTLIER_SIGMAS = 4.5;
// The shares below, and the memory's above, are working values: tools/coverage.mjs checks the error bars that follow.
/** Scintillation is judged above this share of the peak. Lower down, a slight misfit of the shape would pass for it. */
const MIN_STRONG_SHARE = 0.15;
/** Residuals smaller than this share of their variance are covered by the floor already, correlated or not. */
const MIN_SCORE_VARIANCE = 0.6;

/** A scan fixes about this many parameters: the ellipse, the height, the profile and the background. */
const FITTED_ON_SCAN = 12;
const SPARSE_SAMPLES = 10 * FITTED_ON_SCAN;

/**
 * With one channel, a free scintillation can take up the main lobe and leave the fit to its foot. Weak scintillation goes as
 * f^-1.5: this is four times the usual 6 % at 158 MHz, and no less than the troposphere's 1 %.
 */
export const mostScintillation = (frequencyMhz: number): number =>
  min(1, max(0.01, 0.25 * (158 / frequencyMhz) ** 1.5));

export function initialNoise(data: Observations, floor: number, gaussian: boolean, round = false): Noise {
  const wanted = max((2 * data.halfSpanS) / NODE_SPACING_S, NODES_PER_WIDTH * widthsTravelled(data));
  // A pass is often a whole number of spacings long, and a microsecond in its stamps must not then add a node.
  const nodes = 1 + ceil(min(wanted, data.tau.length / MIN_SAMPLES_PER_NODE) - 0.01);
  const bounds: Noise['bounds'] = { ...BOUNDS };
  if (!data.staggered)
    bounds.memory = [BOUNDS.memory[0], max(1, (UNSTAGGERED_MEMORY_WIDTHS * nodes) / widthsTravelled(data))];
  // Allowing for scintillation shifts the weight to the wings, where a Gaussian is at its worst. The inflation must serve.
  if (gaussian) bounds.sigma = [BOUNDS.sigma[0], BOUNDS.sigma[0]];
  if (round) bounds.sigma = [BOUNDS.sigma[0], mostScintillation(data.channels[0].frequencyMhz)];
  const [sigma, flicker, memory] = [min(0.08, bounds.sigma[1]), min(0.08, bounds.flicker[1]), min(3, bounds.memory[1])];
  // Generous values, so that the starting model's misfit is not taken for outliers.
  return {
    radiometer: max(1.5 * data.whiteNoise, MIN_RADIOMETER),
    flicker,
    floor,
    sigma,
    memory,
    measured: false,
    nodes,
    bounds,
    inflation: 1,
    learnt: {},
  };
}

/** How much more the sums of neighbouring residuals in one channel scatter than independent ones would. */
function inflationOf(data: Observations, scores: Float64Array, length: number, rows?: Int32Array): number {
  const [sums, counts] = [new Float64Array(data.channels.length), new Int32Array(data.channels.length)];
  let [blockSquares, squares, count] = [0, 0, 0];
  for (let k = 0, end = rows?.length ?? scores.length; k < end; k++) {
    const i = rows ? rows[k] : k;
    if (!(abs(scores[i]) < OUTLIER_SIGMAS)) continue;
    const c = data.channel[i];
    sums[c] += scores[i];
    squares += scores[i] * scores[i];
    count++;
    if (++counts[c] < length) continue;
    blockSquares += sums[c] * sums[c];
    sums[c] = counts[c] = 0;
  }
  for (const rest of sums) blockSquares += rest * rest;
  return max(1, blockSquares / max(squares, MIN_SCORE_VARIANCE * count) || 1);
}

interface SortedResiduals {
  /** Each residual over its white noise. */
  scores: Float64Array;
  /** The residuals away from the source, as shares of the power. */
  quiet: Float64Array;
  /** The rows in which the source stands high. */
  strong: Int32Array;
}

/** It uses up the arrays of the weighting. */
function sortResiduals(
  { total, signal }: Powers,
  { cleaned, weight }: Record<'cleaned' | 'weight', Float64Array>,
  noise: Noise,
  peak: number,
): SortedResiduals {
  const count = cleaned.length;
  const { radiometer, flicker, floor } = noise;
  const strong = new Int32Array(count);
  let quietCount = 0;
  let strongCount = 0;
  for (let i = 0; i < count; i++) {
    const white = radiometer * total[i];
    const score = (weight[i] = cleaned[i] / sqrt(white * white + (flicker * signal[i]) ** 2 + floor * floor));
    if (abs(signal[i]) < 10 * white + 5 * floor) cleaned[quietCount++] = cleaned[i] / total[i];
    else if (signal[i] > MIN_STRONG_SHARE * peak && abs(score) < OUTLIER_SIGMAS) strong[strongCount++] = i;
  }
  return {
    scores: weight.subarray(0, count),
    quiet: cleaned.subarray(0, quietCount),
    strong: strong.subarray(0, strongCount),
  };
}

let variances = new Float64Array();

/** The samples as the solver weighs them. The next call overwrites their variances. */
export function rowsOf({ tau }: Observations, { total, signal, residual }: Powers, noise: Noise): Omit<Rows, 'blocks'> {
  if (variances.length < tau.length) variances = new Float64Array(tau.length);
  const variance = variances;
  const [radiometer2, flicker2, floor2] = [noise.radiometer ** 2, noise.flicker ** 2, noise.floor ** 2];
  for (let i = 0; i < tau.length; i++)
    variance[i] = radiometer2 * total[i] * total[i] + flicker2 * signal[i] * signal[i] + floor2;
  return { tau, residual, variance, carrier: signal };
}

/** Some of the samples, with no flicker in their variance. */
function steadyRows(
  data: Observations,
  powers: Powers,
  rows: Int32Array,
  { radiometer, floor }: Noise,
): Omit<Rows, 'blocks'> {
  const tau = new Float32Array(rows.length);
  const [carrier, residual, variance] = [0, 1, 2].map(() => new Float64Array(rows.length));
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k];
    tau[k] = data.tau[i];
    carrier[k] = powers.signal[i];
    residual[k] = powers.residual[i];
    variance[k] = (radiometer * powers.total[i]) ** 2 + floor * floor;
  }
  return { tau, carrier, residual, variance };
}

/** Neighbours on a scan differ by the beam, so only the residuals tell the noise. Few of them have been fitted too well. */
function scatterOnScan({ tau: { length } }: Observations, { residual, total }: Powers): number {
  const shares = residual.slice(0, length).map((value, i) => value / total[i]);
  if (length >= SPARSE_SAMPLES) return robustSigma(shares);
  return sqrt(dot(shares, shares) / max(length - FITTED_ON_SCAN, length / 4));
}

export function estimateNoise(data: Observations, powers: Powers, before: Noise, subsampled: boolean): Noise {
  const [, peak] = extent(powers.signal.subarray(0, data.tau.length));
  const { scores, quiet, strong } = sortResiduals(powers, weigh(rowsOf(data, powers, before), before), before, peak);
  // The few samples on the beam carry most of the information, and their correlation would be lost among the rest.
  const length = samplesInHalfWidth(data);
  const inflation = max(
    inflationOf(data, scores, length),
    data.staggered ? inflationOf(data, scores, length, strong) : 1,
  );
  const sparse = data.scanWidths && data.tau.length < SPARSE_SAMPLES;
  const noise = { ...before, inflation, measured: true };
  // A short drift through a strong source has few quiet samples, and the differences between neighbours serve better.
  const scatter = data.scanWidths ? scatterOnScan(data, powers) : data.whiteNoise;
  noise.radiometer = max(quiet.length > 0.2 * scores.length && !sparse ? robustSigma(quiet) : scatter, MIN_RADIOMETER);
  // A source that never stands far above the noise shows no scintillation that would matter. A subsample cannot tell.
  if (strong.length < 20)
    return subsampled ? noise : { ...noise, sigma: BOUNDS.sigma[0], flicker: BOUNDS.flicker[0], measured: false };

  // On a subsample the scintillation stays quick. The misfit of an early model would pass for a slow one, which then
  // lets the wide plane's pattern keep that misfit.
  Object.assign(noise, learnProcess(steadyRows(data, powers, strong, noise), noise, noise.bounds, subsampled));
  // Weight that moves to its wings would bias it, so the peak of a Gaussian keeps at least half the weight of its wings.
  if (noise.bounds.sigma[1] === BOUNDS.sigma[0]) noise.floor = max(noise.floor, noise.flicker * peak);
  return noise;
}
