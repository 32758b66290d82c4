// From transits to k_str: the paper's three points, or a least-squares correction of the nominal law.
import {
  chi,
  DataError,
  InputError,
  kStrThrough,
  nominalKStr,
  scanAngleDeg,
  type ScannedGeometry,
  scanSine,
  sinDeg,
  type StageContext,
  type SupportPoint,
} from '@driftbeam/core';
import { addPolynomials, extent, fitLinear, maxBy, median, unscalePolynomial } from '@driftbeam/numerics';
import { type PassSurvey, type Transit, usedTransits } from './pass-survey';

export interface Law {
  kStr: number[];
  supportPoints: SupportPoint[];
}

/** A measured point nearer than this share of the rated range to a rated one would bend the quadratic wildly. */
const MIN_POINT_SEPARATION = 0.15;
/** How far each term of the correction, from the constant up, may take the law at the edge of the band. */
const CORRECTION_BOUNDS_DEG = [10, 5, 2, 0.5];

const pointOf = ({ channel, scanDeg }: Transit): SupportPoint => ({
  frequency_mhz: channel.frequencyMhz,
  scan_deg: channel.feed * scanDeg,
});

/** The median distance of a pass's transits from a law, in beam widths. */
export function misfitInWidths(antenna: ScannedGeometry, kStr: readonly number[], pass: PassSurvey): number {
  const misfits = usedTransits(pass).map((transit) => {
    const { frequency_mhz, scan_deg } = pointOf(transit);
    const misfit = Math.abs(scanAngleDeg(antenna.scan_law, kStr, frequency_mhz) - scan_deg) / transit.bell.widthDeg;
    return Number.isNaN(misfit) ? Infinity : misfit;
  });
  return median(misfits);
}

/** The nominal k_str plus a polynomial of the given degree, fitted to the transits. */
export function correctedLaw(antenna: ScannedGeometry, transits: readonly Transit[], degree: number): number[] {
  const law = antenna.scan_law;
  const nominal = nominalKStr(law);
  const points = transits.map(pointOf);
  const centreMhz = median(points.map((point) => point.frequency_mhz));
  const scaleMhz = (antenna.band.high_mhz - antenna.band.low_mhz) / 2;
  const exponents = Array.from({ length: degree + 1 }, (_, i) => degree - i);
  const strongest = extent(transits.map((transit) => transit.excess))[1];
  const fit = fitLinear(
    points.map(({ frequency_mhz: f }) =>
      exponents.map((exponent) => chi(law, f) * ((f - centreMhz) / scaleMhz) ** exponent),
    ),
    {
      observed: points.map(({ frequency_mhz, scan_deg }) => sinDeg(scan_deg) - scanSine(law, nominal, frequency_mhz)),
      relativeNoise: transits.map((transit) => (strongest / transit.excess) ** 0.25),
      noise: 0.05 * sinDeg(median(transits.map(({ bell }) => bell.widthDeg))),
      priors: exponents.map((exponent, first) => ({
        first,
        weights: [chi(law, centreMhz)],
        value: 0,
        sigma: sinDeg(CORRECTION_BOUNDS_DEG[exponent]),
      })),
      // A robust fit needs to start near the answer, and the nominal law can be many widths away.
      start: exponents.map((exponent) =>
        exponent > 0
          ? 0
          : median(
              points.map(
                (p) => (sinDeg(p.scan_deg) - scanSine(law, nominal, p.frequency_mhz)) / chi(law, p.frequency_mhz),
              ),
            ),
      ),
    },
  );
  if (!fit) {
    throw new DataError('no smooth scan law fits the transits', {
      remedy: 'Calibrate one recording at a time to find the one that disagrees.',
    });
  }
  return addPolynomials(nominal, unscalePolynomial([...fit.parameters], centreMhz, scaleMhz));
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
    supportPoints: [...points],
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
