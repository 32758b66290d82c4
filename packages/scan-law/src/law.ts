// From transits to k_str: the paper's three points, or a least-squares correction of the nominal law.
import { LawSeries } from '@driftbeam/beam-model';
import {
  DataError,
  InputError,
  kStrThrough,
  scanAngleDeg,
  type ScannedGeometry,
  sinDeg,
  type StageContext,
  type SupportPoint,
} from '@driftbeam/core';
import { extent, maxBy, median } from '@driftbeam/numerics';
import { fitLinear } from '@driftbeam/solver';
import { type PassSurvey, type Transit, usedTransits } from './pass-survey';

export interface Law {
  kStr: number[];
  supportPoints: (SupportPoint & { given: number })[];
}

/** A measured point nearer than this share of the rated range to a rated one would bend the quadratic wildly. */
const MIN_POINT_SEPARATION = 0.15;
/** How far each term of the correction, from the constant up, may take the law at the edge of the band. */
const CORRECTION_BOUNDS_DEG = [10, 5, 1, 0.125];
/** Scintillation moves the peak of one channel's Gaussian fit by about this share of the width, on a rough night. */
const PEAK_ERROR_WIDTHS = 0.05;

const pointOf = ({ channel, scanDeg }: Transit): SupportPoint => ({
  frequency_mhz: channel.frequencyMhz,
  scan_deg: channel.feed * scanDeg,
});

/** The median distance of a pass's transits from a law, in beam widths. */
export function misfitInWidths(antenna: ScannedGeometry, kStr: readonly number[], pass: PassSurvey): number {
  const misfits = usedTransits(pass).map((transit) => {
    const { frequency_mhz, scan_deg } = pointOf(transit);
    const misfit = Math.abs(scanAngleDeg(antenna.scan_law, kStr, frequency_mhz) - scan_deg) / transit.gaussian.widthDeg;
    return Number.isNaN(misfit) ? Infinity : misfit;
  });
  return median(misfits);
}

/** The nominal k_str plus a polynomial of the given degree, fitted to the transits. */
export function correctedLaw(antenna: ScannedGeometry, transits: readonly Transit[], degree: number): number[] {
  const series = new LawSeries(antenna.scan_law, antenna.band);
  const points = transits.map(pointOf);
  const slopes = points.map((point) => series.slopesAt(point.frequency_mhz).slice(0, degree + 1));
  const observed = points.map(({ frequency_mhz, scan_deg }) => sinDeg(scan_deg) - series.sineAt(frequency_mhz, []));
  const strongest = extent(transits.map((transit) => transit.excess))[1];
  const fit = fitLinear(slopes, {
    observed,
    relativeNoise: transits.map((transit) => (strongest / transit.excess) ** 0.25),
    noise: PEAK_ERROR_WIDTHS * sinDeg(median(transits.map(({ gaussian }) => gaussian.widthDeg))),
    priors: series.priors(CORRECTION_BOUNDS_DEG.slice(0, degree + 1)),
    // A robust fit needs to start near the answer, and the nominal law can be many widths away.
    start: slopes[0].map((_, k) => (k > 0 ? 0 : median(observed.map((change, i) => change / slopes[i][0])))),
  });
  if (!fit) {
    throw new DataError('no smooth scan law fits the transits', {
      remedy: 'Calibrate one recording at a time to find the one that disagrees.',
    });
  }
  return series.kStrOf(fit.parameters);
}

/** The rated points and the strongest channel; or, where that cannot work, three points of a law fitted to one pass. */
export function threePointLaw(
  antenna: ScannedGeometry,
  passes: readonly PassSurvey[],
  given: readonly SupportPoint[],
  warn: StageContext['warn'],
): Law {
  const through = (points: readonly SupportPoint[]): Law => ({
    kStr: kStrThrough(antenna.scan_law, points),
    supportPoints: points.map((point) => ({ ...point, given: Number(given.includes(point)) })),
  });
  if (given.length === 3) return through(given);
  if (given.length !== 2) {
    throw new InputError('the three-point method needs two rated support points, or all three', {
      remedy: "Give support_points in the antenna's scan_law or as an option of this step, or use another method.",
    });
  }
  const [lowMhz, highMhz] = extent(given.map((point) => point.frequency_mhz));
  const marginMhz = MIN_POINT_SEPARATION * (highMhz - lowMhz);
  const peaks = passes.map((pass) => ({ pass, transit: maxBy(usedTransits(pass), (transit) => transit.excess) }));
  const between = peaks.filter(
    ({ transit: { channel } }) =>
      channel.frequencyMhz > lowMhz + marginMhz && channel.frequencyMhz < highMhz - marginMhz,
  );
  const { pass, transit } = maxBy(between.length > 0 ? between : peaks, (peak) => peak.transit.excess);
  if (between.length > 0) return through([...given, pointOf(transit)]);

  warn(
    'local-law',
    `The strongest channel, ${transit.channel.frequencyMhz} MHz, is not well inside the rated points (${lowMhz} and ${highMhz} MHz), ` +
      'so a quadratic through all three would be unsound. The law is the nominal one, moved and tilted to fit the transits ' +
      `of ${pass.name}. Trust it only where it is marked as observed.`,
  );
  const local = correctedLaw(antenna, usedTransits(pass), 1);
  const [firstMhz, lastMhz] = extent(usedTransits(pass).map(({ channel }) => channel.frequencyMhz));
  // One channel gives no range, and any three points of the same quadratic would serve.
  const [fromMhz, toMhz] = firstMhz < lastMhz ? [firstMhz, lastMhz] : [firstMhz - marginMhz, firstMhz + marginMhz];
  const { frequencyMhz } = transit.channel;
  const middleMhz = frequencyMhz > fromMhz && frequencyMhz < toMhz ? frequencyMhz : (fromMhz + toMhz) / 2;
  return through(
    [fromMhz, toMhz, middleMhz].map((f) => ({ frequency_mhz: f, scan_deg: scanAngleDeg(antenna.scan_law, local, f) })),
  );
}
