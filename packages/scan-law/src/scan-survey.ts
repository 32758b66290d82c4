// The transits of a pointed beam that one Gaussian along a drift cannot describe: scans, and switched pairs.
import { isScan } from '@driftbeam/beam-model';
import type { PassColumns } from '@driftbeam/core';
import { extent, maxBy, median, quantile, robustSigma, runningMedian, sum, whiteNoise } from '@driftbeam/numerics';
import { fitLinear } from '@driftbeam/solver';
import { type ChannelSurvey, driftOf, openPass, type PassSurvey, type Transit } from './pass-survey';
import { clearanceOf } from './gaussian-fit';
import { fitSpot, isBeamLike, type Pair, type Path, type Spot, widthsFrom } from './spot-fit';
import { findPair } from './switched-pair';

const { abs, atan2, cos, hypot, max, min, sin, sqrt } = Math;

// These are working values.
/** With fewer samples than this, neighbours differ by the beam and not by the noise. */
const DENSE_SAMPLES = 100;
/** A background is one that most samples lie within this many times the noise of. */
const LEVEL_SIGMAS = 3;
/** A path is one line if its rms distance from it is under this share of the beam's width. */
const LINE_WIDTHS = 0.15;
/** The height must exceed this many times the scatter of a mean of so many samples; more may share a drift of the gain. */
const CLEAR = { sigmas: 8, samples: 16 };
/** A grid half a width apart has its middle nine points within this many widths of the centre. */
const ON_BEAM_WIDTHS = 0.75;
const MIN_SAMPLES_IN_WIDTH = 4;
/** The path must reach this many widths past the centre, each way. */
const LEAST_FLANK_WIDTHS = 0.4;

/** The direction of a path that keeps to one line. */
function lineOf(path: Required<Path>): Pair | undefined {
  const [x, y] = [path.positionDeg, path.acrossDeg].map((column) => {
    const values = Array.from(column);
    const mean = sum(values) / values.length;
    return values.map((value) => value - mean);
  });
  const [xx, yy, xy] = [
    [x, x],
    [y, y],
    [x, y],
  ].map(([a, b]) => sum(a.map((value, i) => value * b[i])));
  const [angle, split] = [atan2(2 * xy, xx - yy) / 2, hypot(xx - yy, 2 * xy)];
  return sqrt(max(0, xx + yy - split) / 2 / x.length) < LINE_WIDTHS * startOf(path).widthDeg[0]
    ? [cos(angle), sin(angle)]
    : undefined;
}

function startOf(path: Path): Spot {
  const { positionDeg, acrossDeg, power } = path;
  const dense = power.length >= DENSE_SAMPLES;
  const [smooth, rows] = [runningMedian(power, Number(dense)), [...power.keys()]];
  const background = quantile(smooth, dense ? 0.4 : 0.2);
  // The mean of a few neighbours finds a weak source, and the median has taken the spikes out.
  const top = maxBy(
    rows,
    (i) => smooth[i] + (dense ? (smooth[i - 2] ?? background) + (smooth[i + 2] ?? background) : 0),
  );
  const centreDeg: Pair = [positionDeg[top], acrossDeg?.[top] ?? 0];
  const height = smooth[top] - background;
  const distancesDeg = (below: boolean): number[] =>
    rows.flatMap((i) => (smooth[i] < background + height / 2 === below ? widthsFrom(path, i, centreDeg, [1, 1]) : []));
  // At the half-power radius as many samples inside are too low as samples outside are too high.
  const [low, high] = [true, false].map((below) => distancesDeg(below).sort((a, b) => a - b));
  const widthDeg = 2 * (low.find((distance, k) => !(high[high.length - 1 - 2 * k] > distance)) ?? NaN);
  return { height, centreDeg, widthDeg: [widthDeg, widthDeg], background, slope: 0 };
}

/** The width is twice the radius at which the power, in rings about the boresight, has fallen to half. */
function startAtBoresight(path: Path): Spot {
  const { power } = path;
  const radiusOf = (i: number): number => widthsFrom(path, i, [0, 0], [1, 1]);
  const rows = [...power.keys()].sort((a, b) => radiusOf(a) - radiusOf(b));
  const rings = runningMedian(
    rows.map((i) => power[i]),
    max(1, rows.length >> 7),
  );
  const background = quantile(power, 0.3);
  const top = maxBy([...rings.keys()].slice(0, 1 + (rows.length >> 3)), (k) => rings[k]);
  const half = rings.findIndex((value, k) => k > top && value < (rings[top] + background) / 2);
  const widthDeg = 2 * radiusOf(rows[half]);
  return { height: rings[top] - background, centreDeg: [0, 0], widthDeg: [widthDeg, widthDeg], background, slope: 0 };
}

/** A long scan's background may change by more than the source adds, so a cubic in time is divided out of it. */
function levelled(path: Path): Path {
  const { power, tau, noise } = path;
  if (power.length < DENSE_SAMPLES) return path;
  const powersOf = (t: number): number[] => [1, t, t * t, t ** 3];
  const fit = fitLinear(Array.from(tau, powersOf), { observed: power, start: [1, 0, 0, 0] });
  // A scan that seldom leaves the beam shows no background.
  if (!fit || robustSigma(fit.residuals) > LEVEL_SIGMAS * noise) return path;
  return { ...path, power: power.map((value, i) => value / (value - fit.residuals[i])) };
}

function transitAt(pass: PassSurvey, channel: ChannelSurvey, path: Path, spot: Spot, clearance: number): Transit {
  const [[alongCross, alongScan], { centreDeg, widthDeg, background, second }] = [pass.heading, spot];
  const rows = [...path.power.keys()];
  const distances = rows.map((i) => widthsFrom(path, i, centreDeg, widthDeg));
  const peakIndex = maxBy(rows, (i) => -distances[i]);
  const samplesInWidth = distances.filter((distance) => distance < ON_BEAM_WIDTHS).length;
  const [row, height] = [channel.rows[peakIndex], abs(spot.height)];
  const { time_unix_s, cross_deg, scan_deg } = pass.columns;
  const turned = ([along, across]: Pair): { crossDeg: number; scanDeg: number } => ({
    crossDeg: along * alongCross - across * alongScan,
    scanDeg: along * alongScan + across * alongCross,
  });
  return {
    channel,
    gaussian: {
      height,
      centreDeg: centreDeg[0],
      widthDeg: widthDeg[0],
      background,
      from: 0,
      to: rows.length,
      peakIndex,
      clearance,
      signalToNoise: (height / channel.noise) * sqrt(samplesInWidth / 2),
      samplesInWidth,
    },
    timeUnixS: time_unix_s[row],
    ...turned([centreDeg[0], path.acrossDeg ? centreDeg[1] : alongCross * scan_deg[row] - alongScan * cross_deg[row]]),
    excess: height / background,
    used: false,
    baseline: { fitCentreDeg: centreDeg[0], coefficients: [background, spot.slope] },
    acrossWidthDeg: path.acrossDeg && widthDeg[1],
    pair: second && { ...turned(second.throwDeg), polarity: Math.sign(spot.height) },
  };
}

function findSpot(pass: PassSurvey, channel: ChannelSurvey, path: Path): Transit | undefined {
  // The brightest samples may be a burst of interference, so the search also starts at the boresight.
  const fits = [startOf(path), startAtBoresight(path)]
    .flatMap((start) => fitSpot(path, start) ?? [])
    .filter((fit) => isBeamLike(path, fit));
  const scale = max(path.noise, min(...fits.map(({ scatter }) => scatter)));
  const single = maxBy(
    fits,
    ({ residuals }) => -sum(residuals.map((residual) => Math.log1p((residual / scale / 3) ** 2))),
  )?.spot;
  const spot = single && (findPair(path, single) ?? single);
  const fit = spot && fitEitherWay(path, spot);
  if (!spot || !fit) return undefined;
  const flanksSeen = [path.positionDeg, path.acrossDeg].every((anglesDeg, axis) =>
    (anglesDeg ? extent(anglesDeg) : []).every(
      (endDeg, side) => (2 * side - 1) * (endDeg - spot.centreDeg[axis]) > LEAST_FLANK_WIDTHS * spot.widthDeg[axis],
    ),
  );
  channel.noise ||= fit.scatter;
  const transit = transitAt(pass, channel, path, spot, NaN);
  const { gaussian } = transit;
  gaussian.clearance =
    (gaussian.height * sqrt(min(gaussian.samplesInWidth, CLEAR.samples))) /
    (CLEAR.sigmas * max(fit.scatter, path.noise));
  return flanksSeen && gaussian.samplesInWidth >= MIN_SAMPLES_IN_WIDTH && spot.background > 0 ? transit : undefined;
}

const mirrored = (path: Path): Path => ({ ...path, power: path.power.map((value) => -value) });
const mirroredSpot = (spot: Spot): Spot => ({
  ...spot,
  height: -spot.height,
  background: -spot.background,
  slope: -spot.slope,
});

/** The first beam of a pair may lower the power. */
const fitEitherWay = (path: Path, spot: Spot): ReturnType<typeof fitSpot> =>
  spot.height > 0 ? fitSpot(path, spot) : fitSpot(mirrored(path), mirroredSpot(spot));

/** Undefined for a drift: a pass that crosses the beam once, in many samples. */
export function surveyScan(name: string, source: string, columns: PassColumns): PassSurvey | undefined {
  const { pass, channels } = openPass(() => [1, 0], name, source, columns);
  if (channels.length === 0) return undefined;
  const { rows: longest } = maxBy(channels, ({ rows }) => rows.length);
  if (!isScan(columns.cross_deg, columns.scan_deg, longest)) return undefined;
  const scanDegOf = (rows: Int32Array): Float64Array => Float64Array.from(rows, (row) => columns.scan_deg[row]);
  const line = lineOf({ ...driftOf(pass, { rows: longest, level: 1, noise: 0 }), acrossDeg: scanDegOf(longest) });
  pass.heading = line ?? pass.heading;
  for (const { frequencyMhz, feed, rows } of channels) {
    const power = Float64Array.from(rows, (row) => columns.power[row]);
    const [level, [lowest, highest]] = [median(power), extent(power)];
    if (!(level > 0 && highest > lowest)) {
      pass.lifelessMhz.push(frequencyMhz);
      continue;
    }
    const channel = {
      frequencyMhz,
      feed,
      rows,
      level,
      noise: rows.length < DENSE_SAMPLES ? 0 : whiteNoise(power) / level,
    };
    const acrossDeg = line ? undefined : scanDegOf(rows);
    const transit = findSpot(pass, channel, levelled({ ...driftOf(pass, channel), acrossDeg }));
    pass.channels.push(channel);
    if (transit) pass.transits.push(transit);
  }
  return pass;
}

/** Puts the pair in place of each transit of a drift that is one beam of a switched pair. */
export function withPairs(pass: PassSurvey): PassSurvey {
  pass.transits = pass.transits.map((transit) => {
    const { channel, gaussian } = transit;
    const { height, centreDeg, widthDeg, background, clearance } = gaussian;
    const path = driftOf(pass, channel);
    const pair = findPair(path, {
      height,
      centreDeg: [centreDeg, 0],
      widthDeg: [widthDeg, widthDeg],
      background,
      slope: 0,
    });
    const residuals = pair && fitEitherWay(path, pair)?.residuals;
    if (!pair || !residuals) return transit;
    // The single Gaussian took the dip for a drift of the gain, so the pair is judged by what it leaves itself.
    const own = clearanceOf(Math.SQRT2 * abs(pair.height), gaussian.samplesInWidth, path.noise, residuals);
    return transitAt(pass, channel, path, pair, max(own, clearance));
  });
  return pass;
}

/** Whether the transit of a drift is rather a burst of interference. Those of scans and pairs were judged as they were found. */
export function isBurst(pass: PassSurvey, { channel, gaussian, acrossWidthDeg, pair }: Transit): boolean {
  if (acrossWidthDeg || pair) return false;
  const { height, centreDeg, widthDeg, background } = gaussian;
  const whole = driftOf(pass, channel);
  const near = (column: Float64Array): Float64Array =>
    column.filter((_, i) => abs(whole.positionDeg[i] - centreDeg) < 2 * widthDeg);
  const path = { ...whole, positionDeg: near(whole.positionDeg), tau: near(whole.tau), power: near(whole.power) };
  const fit = fitSpot(path, {
    height,
    centreDeg: [centreDeg, 0],
    widthDeg: [widthDeg, widthDeg],
    background,
    slope: 0,
  });
  return fit !== undefined && !isBeamLike(path, fit);
}
