// A gain that walks at random makes humps of every size. So a lone transit must explain the readings far better than the
// likeliest such walk does. Both likelihoods come from a Kalman filter of a level that walks under white noise.
import { FOUR_LN2, extent, robustSigma, runningMedian, sum } from '@driftbeam/numerics';
import { dot } from '@driftbeam/solver';
import type { PassSurvey, Transit } from './pass-survey';

const { abs, exp, log, sqrt } = Math;

/** Of twice the logarithm of the likelihood ratio. A working value: `tools/faults.mjs --mode noise` counts what passes it. */
const LEAST_EVIDENCE = 26;
/** The means of a walk are smoother than it is, and few. */
const LEAST_EVIDENCE_IN_BLOCKS = 40;
/** Fewer readings cannot tell a walk from white noise. */
const LEAST_READINGS = 60;
/** The variance of a step of the walk, over that of the white noise. */
const WALKS = [0, ...Array.from({ length: 15 }, (_, k) => 10 ** (k / 2 - 5))];
const BLOCKS_IN_WIDTH = 16;
const [SPIKE_REACH, SPIKE_SIGMAS] = [3, 5];
const [BURST_REACH, BURST_HEIGHTS] = [60, 3];

export const COULD_BE_WALK = 'a drift of the gain could as well have made its peak';

/** The transit's Gaussian, or its pair of them, at each of its channel's readings. */
function templateOf(
  { columns, heading }: PassSurvey,
  { channel, gaussian, acrossWidthDeg = Infinity, pair, ...peak }: Transit,
): Float64Array {
  const lobe = (row: number, crossDeg: number, scanDeg: number): number => {
    const [x, y] = [columns.cross_deg[row] - crossDeg, columns.scan_deg[row] - scanDeg];
    const [along, across] = [x * heading[0] + y * heading[1], y * heading[0] - x * heading[1]];
    return exp(-FOUR_LN2 * ((along / gaussian.widthDeg) ** 2 + (across / acrossWidthDeg) ** 2));
  };
  return Float64Array.from(
    channel.rows,
    (row) =>
      lobe(row, peak.crossDeg, peak.scanDeg) -
      (pair ? lobe(row, peak.crossDeg + pair.crossDeg, peak.scanDeg + pair.scanDeg) : 0),
  );
}

/** What each value adds to those before it, in units of its noise; and the sum of the logarithms of those variances. */
function innovations(values: Float64Array, walk: number): [Float64Array, number] {
  const found = new Float64Array(values.length);
  let [level, variance, logs] = [values[0], 1, 0];
  for (let i = 1; i < values.length; i++) {
    const total = variance + walk + 1;
    found[i] = (values[i] - level) / sqrt(total);
    variance = (total - 1) / total;
    level += variance * (values[i] - level);
    logs += log(total);
  }
  return [found, logs];
}

/** Minus twice the logarithm of the likelihood of the best walk, with any multiple of each term beside it. */
function deviance(power: Float64Array, terms: readonly Float64Array[]): number {
  const all = WALKS.map((walk) => {
    const [left, logs] = innovations(power, walk);
    const whitened = terms.map((term) => innovations(term, walk)[0]);
    whitened.forEach((term, k) => {
      for (const other of [...whitened.slice(k + 1), left]) {
        const part = dot(term, other) / dot(term, term);
        for (let i = 0; i < other.length; i++) other[i] -= part * term[i];
      }
    });
    return power.length * log(dot(left, left)) + logs;
  });
  return extent(all)[0];
}

function evidence(power: Float64Array, template: Float64Array): number {
  const slope = power.map((_, i) => i);
  return deviance(power, [slope]) - deviance(power, [slope, template]);
}

const means = (values: Float64Array, size: number): Float64Array =>
  size === 1
    ? values
    : Float64Array.from(
        { length: Math.floor(values.length / size) },
        (_, k) => sum(values.subarray(k * size, (k + 1) * size)) / size,
      );

/** With the running median in place of each value that lies far from it. */
function clipped(values: Float64Array, reach: number, least: number): Float64Array {
  const smooth = runningMedian(values, reach);
  const limit = Math.max(least, SPIKE_SIGMAS * robustSigma(values.map((value, i) => value - smooth[i])));
  return values.map((value, i) => (abs(value - smooth[i]) > limit ? smooth[i] : value));
}

export function couldBeWalk(pass: PassSurvey, transit: Transit): boolean {
  const { channel, gaussian, pair } = transit;
  if (channel.rows.length < LEAST_READINGS) return false;
  const template = templateOf(pass, transit);
  const height = gaussian.height * (pair?.polarity ?? 1);
  const rest = Float64Array.from(
    channel.rows,
    (row, i) => pass.columns.power[row] / channel.level - height * template[i],
  );
  // Interference that no flag has caught would swell the noise of both likelihoods alike.
  const calm = clipped(rest, BURST_REACH, BURST_HEIGHTS * gaussian.height);
  const power = clipped(calm, SPIKE_REACH, SPIKE_SIGMAS * channel.noise).map(
    (value, i) => value + height * template[i],
  );
  // Noise that is correlated over a few readings looks like a quick walk, and averages out in blocks.
  const block = transit.acrossWidthDeg ? 1 : Math.floor(gaussian.samplesInWidth / BLOCKS_IN_WIDTH);
  if (evidence(power, template) >= LEAST_EVIDENCE) return false;
  return block < 2 || evidence(means(power, block), means(template, block)) < LEAST_EVIDENCE_IN_BLOCKS;
}
