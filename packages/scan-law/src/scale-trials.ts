// Readings that are not linear in the power give a beam that fits well and is too wide. So the usual other scales are tried
// on the clearest transit, and one is named if an ordinary beam fits clearly better on it.
import { type Geometry } from '@driftbeam/core';
import { maxBy, median, quantile } from '@driftbeam/numerics';
import { DEFAULT_SEARCH_DEG, markMainBeam, nominalWidthDeg } from './consensus';
import type { Drift } from './gaussian-fit';
import { driftOf, type PassSurvey, type Transit, usedTransits } from './pass-survey';
import {
  amplitude,
  fitScales,
  LINEAR,
  logarithmic,
  foldedProfile,
  type Profile,
  profileOf,
  type Scale,
} from './reading-scales';
import type { TransitSearch } from './transit-search';

const { abs, log, max, sqrt } = Math;

// These are working values: `tools/faults.mjs` measures how many faults they name, and how many sound recordings they blame.
const LEAST_POINTS = 20;
const LONGEST_HOLE_WIDTHS = 0.06;
/** The transits of a pass that reach this share of the clearest one's height are averaged, against scintillation. */
const ALIKE_SHARE = 0.7;
/** No beam of the family fits a real one better than this share of its peak, so smaller residuals say nothing. */
const FAMILY_MISFIT = 0.002;
/** A scale fits clearly better if it leaves under this share of the variance. */
const CLEARLY_BETTER = 0.45;
/** Or if it fits as well, and brings a width that is `off` the nominal one to `near` it. */
const NOMINAL = { off: 0.09, near: 0.09, far: 0.25 };
/** What the right scale may leave, as a share of the peak. */
const MOST_MISFIT = 0.02;
/** A scale that changes the width by less than this is not worth a word. */
const LEAST_CHANGE = 0.04;
/** A larger source, as a share of the width, flattens the peak just as those scales do. */
const LARGEST_SOURCE = 0.4;
/** What a logger's decibels can be: the background, and the transit's rise. */
const DECIBELS = { least: 5, most: 200, mostRise: 45 };
/** The Y-factors less 1 that are tried for a log detector, whose slope is unknown. */
const LOG_EXCESSES = [1, 2.5, 6, 20, 100];
/** A dip this many times as deep as any peak is high is worth turning over. */
const DIP_RATIO = 1.2;

export interface Explanation {
  words: string;
  /** How far the width is off if the explanation is true, as a share. */
  widthError: number;
}

interface Candidate {
  scales: Scale[];
  /** The most variance, over that of the linear scale, at which the nominal width may speak for it. */
  withNominal: number;
  cause: string;
  remedy: string;
}

function candidatesFor({ gaussian, channel }: Transit, { y }: Profile): Candidate[] {
  // A Gaussian overshoots a flat top, and undershoots the background beside it.
  const [foot, top] = [quantile(y, 0.15), quantile(y, 0.97)];
  const [level, rise] = [gaussian.background + foot * gaussian.height, (top - foot) * gaussian.height].map(
    (share) => share * channel.level,
  );
  const decibels = {
    scales: [logarithmic(10 ** (rise / 10) - 1)],
    // Powers that were divided by their background lie near 1 too.
    withNominal: level > DECIBELS.least ? 1.1 : 0.6,
    cause: 'in dB',
    remedy: 'add --set ingest.power_unit=dB',
  };
  return [
    ...(level < DECIBELS.most && rise < DECIBELS.mostRise ? [decibels] : []),
    {
      scales: [amplitude((1 + rise / level) ** 2 - 1)],
      withNominal: 0.85,
      cause: 'an r.m.s. voltage, whose square is the power',
      remedy: 'add --set ingest.power_unit=amplitude',
    },
    {
      scales: LOG_EXCESSES.map(logarithmic),
      withNominal: 0.6,
      cause: 'the volts of a logarithmic detector',
      remedy: 'give its slope in dB, as in --set ingest.db_per_unit=40',
    },
  ];
}

/** A drift as it is; or the samples of a scan as one, each as far from the centre as it lies on the beam's ellipse. */
function cutOf(pass: PassSurvey, { channel, gaussian, acrossWidthDeg, crossDeg, scanDeg, baseline }: Transit): Drift {
  const drift = driftOf(pass, channel);
  if (!acrossWidthDeg) return drift;
  const [{ cross_deg, scan_deg }, [alongCross, alongScan]] = [pass.columns, pass.heading];
  const placesDeg = drift.positionDeg.map((positionDeg, i) => {
    const row = channel.rows[i];
    const acrossDeg = (scan_deg[row] - scanDeg) * alongCross - (cross_deg[row] - crossDeg) * alongScan;
    const alongDeg = positionDeg - gaussian.centreDeg;
    return (
      gaussian.centreDeg +
      (alongDeg < 0 ? -1 : 1) * Math.hypot(alongDeg, (acrossDeg * gaussian.widthDeg) / acrossWidthDeg)
    );
  });
  const order = [...placesDeg.keys()].sort((a, b) => placesDeg[a] - placesDeg[b]);
  const slope = baseline?.coefficients[1] ?? 0;
  return {
    ...drift,
    positionDeg: Float64Array.from(order, (i) => placesDeg[i]),
    power: Float64Array.from(order, (i) => drift.power[i] - slope * drift.tau[i]),
  };
}

/** A break on the main lobe may be a jump of the clock, which would widen it too. */
function hasHole({ x }: Profile): boolean {
  const steps = x.slice(1).map((at, i) => abs(at - x[i]));
  const usual = median(steps);
  return steps.some((step, i) => abs(x[i]) < 1 && step > 1.5 * usual + LONGEST_HOLE_WIDTHS);
}

/** `sourceSizeDeg` gives the size of a pass's source. */
export function tryScales(
  geometry: Geometry,
  passes: readonly PassSurvey[],
  sourceSizeDeg: (pass: PassSurvey) => number,
): Explanation | undefined {
  const drifts = passes.flatMap((pass) =>
    usedTransits(pass).flatMap((transit) => (transit.pair ? [] : { pass, transit })),
  );
  if (drifts.length === 0) return undefined;
  const { pass, transit } = maxBy(drifts, ({ transit }) => transit.gaussian.signalToNoise);
  const { gaussian } = transit;
  const own = profileOf(cutOf(pass, transit), gaussian);
  const alike = usedTransits(pass).filter(({ excess }) => excess > ALIKE_SHARE * transit.excess);
  if (
    (alike.length === 1 && !transit.acrossWidthDeg && hasHole(own)) ||
    sourceSizeDeg(pass) > LARGEST_SOURCE * gaussian.widthDeg
  )
    return undefined;
  const profile = foldedProfile(alike.map((other) => profileOf(cutOf(pass, other), other.gaussian)));
  if (profile.x.length < LEAST_POINTS) return undefined;
  const seenOverNominal = median(
    alike.map(
      ({ gaussian: { widthDeg }, acrossWidthDeg = widthDeg, channel }) =>
        sqrt(widthDeg * acrossWidthDeg) /
        Math.hypot(nominalWidthDeg(geometry, pass, channel.frequencyMhz, passes), sourceSizeDeg(pass)),
    ),
  );
  const offNominal = (widthRatio: number): number => log(widthRatio * seenOverNominal);
  const linear = fitScales(profile, [LINEAR]);
  const floor = max(FAMILY_MISFIT, profile.noise) ** 2;
  const tooWide = offNominal(linear.widthRatio) > NOMINAL.off;
  if (!tooWide && CLEARLY_BETTER * linear.variance < floor) return undefined;

  const better = candidatesFor(transit, profile).flatMap((candidate) => {
    const { variance, widthRatio } = fitScales(profile, candidate.scales);
    const share = max(variance, FAMILY_MISFIT ** 2) / max(linear.variance, FAMILY_MISFIT ** 2);
    const mendsWidth = tooWide && abs(offNominal(widthRatio)) < NOMINAL.near && share < candidate.withNominal;
    // A scale that takes a width far under the nominal one explains nothing.
    const mendsShape =
      share < CLEARLY_BETTER && !(abs(offNominal(widthRatio)) > abs(offNominal(linear.widthRatio)) + NOMINAL.near);
    const widthError = 1 - widthRatio / (linear.widthRatio || 1);
    // A source that blends with the Galaxy fits better with a flat top too, but still badly, or far too wide.
    const fits = variance < MOST_MISFIT ** 2 + 4 * profile.noise ** 2 && !(offNominal(widthRatio) > NOMINAL.far);
    return fits && (mendsWidth || mendsShape) && widthError > LEAST_CHANGE
      ? { ...candidate, share, widthRatio, widthError }
      : [];
  });
  if (better.length === 0) return undefined;
  // The scales come in order of how little they assume, so a later one must be clearly better to be named.
  const { cause, remedy, share, widthRatio, widthError } = better.reduce((best, next) =>
    next.share < CLEARLY_BETTER * best.share ? next : best,
  );
  const evidence =
    share < CLEARLY_BETTER ? `fits ${sqrt(1 / share).toFixed(1)} times better` : "has the antenna's nominal width";
  return {
    // The nominal width alone is too weak a witness to widen an error bar.
    widthError: share < CLEARLY_BETTER ? widthError : 0,
    words:
      `The beam in ${pass.name} ${evidence} if the readings are ${cause}. It is then ${(widthRatio * gaussian.widthDeg).toPrecision(2)}° wide. ` +
      `If they are, ${remedy}; if they are linear in the power, add --set scan-law.try_scales=false.`,
  };
}

function hasDeepDip({ channels, columns }: PassSurvey): boolean {
  return channels.some(({ rows, level }) => {
    const power = Float64Array.from(rows, (row) => columns.power[row]);
    return level - quantile(power, 0.02) > DIP_RATIO * (quantile(power, 0.98) - level);
  });
}

/** Says so if a pass with no transit has a clear one once its readings are turned over. */
export function tryFallingDetector(
  search: TransitSearch,
  pass: PassSurvey,
  resurvey: (power: Float64Array) => PassSurvey,
): string | undefined {
  if (!hasDeepDip(pass)) return undefined;
  const power = pass.columns.power.slice();
  for (const { rows, level } of pass.channels) for (const row of rows) power[row] = 2 * level - power[row];
  const turned = resurvey(power);
  markMainBeam(search, turned, search.bandsOf([turned]), DEFAULT_SEARCH_DEG);
  return usedTransits(turned).length === 0
    ? undefined
    : "the power dips where the source crosses the beam, as a falling (inverted) detector's does. If it is one, add --set ingest.detector=falling";
}
