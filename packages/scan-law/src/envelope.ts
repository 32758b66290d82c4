// A Gaussian through the heights of the transits: the first estimate of the beam along the axis that they do not cross.
import { asinDeg, cosDeg, sinDeg } from '@driftbeam/core';
import { FOUR_LN2, median } from '@driftbeam/numerics';
import { fitLinear, sigmaOf } from '@driftbeam/solver';
import { type GaussianFit, fitGaussian } from './gaussian-fit';
import { driftOf, type Gaussian, locatePeak, type PassSurvey, type Transit, usedTransits } from './pass-survey';

/** Heights are taken to be good to this fraction when judging whether they fix a Gaussian. */
export const HEIGHT_ERROR = 0.05;
/** The largest relative error of a curvature that still counts as measured: half of that in the width. */
const MAX_CURVATURE_ERROR = 0.4;

export const gaussianAt = ({ centreDeg, widthDeg }: Gaussian, angleDeg: number): number =>
  Math.exp(-FOUR_LN2 * ((angleDeg - centreDeg) / widthDeg) ** 2);

/** The Gaussian whose logarithm is `slope` x + `curvature` x², x in units of `unitDeg`, if the curvature is sure. */
export function gaussianOf(
  slope: number,
  curvature: number,
  curvatureSigma: number,
  unitDeg: number,
): Gaussian | undefined {
  if (!(curvatureSigma < -MAX_CURVATURE_ERROR * curvature)) return undefined;
  return { centreDeg: (-slope / (2 * curvature)) * unitDeg, widthDeg: Math.sqrt(-FOUR_LN2 / curvature) * unitDeg };
}

/** The angle x in equation 12 of Medvedev et al. */
export const skyCrossDeg = (crossDeg: number, scanDeg: number): number => asinDeg(sinDeg(crossDeg) * cosDeg(scanDeg));

/** The wide plane's pattern of a fan beam in one pass, if its transits cover enough of it. */
export function fitEnvelope(pass: PassSurvey): Gaussian | undefined {
  const transits = usedTransits(pass);
  if (transits.length < 4) return undefined;
  const strongest = Math.max(...transits.map((transit) => transit.excess));
  const fit = fitLinear(
    transits.map(({ crossDeg, scanDeg }) => [0, 1, 2].map((power) => skyCrossDeg(crossDeg, scanDeg) ** power)),
    {
      observed: transits.map((transit) => Math.log(transit.excess / strongest)),
      // Far down the flank a real beam is no Gaussian, so those heights count for little.
      relativeNoise: transits.map((transit) => strongest / transit.excess),
      noise: HEIGHT_ERROR,
    },
  );
  return (
    fit &&
    gaussianOf(
      fit.parameters[1],
      fit.parameters[2],
      sigmaOf(fit.covariance(), (change) => change[2]),
      1,
    )
  );
}

const through = (envelope: Gaussian, crossDeg: number, scanDeg: number): number =>
  gaussianAt(envelope, skyCrossDeg(crossDeg, scanDeg));

function fitUnder(
  envelope: Gaussian,
  pass: PassSurvey,
  { channel, gaussian }: Transit,
  atPeak: number,
): GaussianFit | undefined {
  const { cross_deg, scan_deg } = pass.columns;
  const { rows } = channel;
  const relative = new Float64Array(rows.length);
  for (let i = gaussian.from; i < gaussian.to; i++)
    relative[i] = through(envelope, cross_deg[rows[i]], scan_deg[rows[i]]) / atPeak;
  return fitGaussian(driftOf(pass, channel), gaussian, relative)?.gaussian;
}

/**
 * The wide plane's pattern rises or falls during a transit and drags its peak along. Fitting again with it taken out undoes that.
 * False if the pass does not show the wide plane's pattern.
 */
export function refitUnderEnvelope(pass: PassSurvey): boolean {
  const envelope = fitEnvelope(pass);
  if (!envelope) return false;
  for (const transit of usedTransits(pass)) {
    const atPeak = through(envelope, transit.crossDeg, transit.scanDeg);
    if (
      transit.refit?.envelope.centreDeg !== envelope.centreDeg ||
      transit.refit.envelope.widthDeg !== envelope.widthDeg
    )
      transit.refit = { envelope, gaussian: fitUnder(envelope, pass, transit, atPeak) };
    const { gaussian } = transit.refit;
    if (!gaussian) continue;
    Object.assign(transit, locatePeak(pass, transit.channel, gaussian), {
      gaussian: { ...transit.gaussian, ...gaussian },
    });
    transit.excess =
      ((gaussian.height / gaussian.background) * through(envelope, transit.crossDeg, transit.scanDeg)) / atPeak;
  }
  return true;
}

/** What the source would add at the top of the envelope, judged from the transits nearest to it. */
export function peakExcess(pass: PassSurvey, envelope: Gaussian | undefined): number {
  const transits = usedTransits(pass);
  if (!envelope) return Math.max(...transits.map((transit) => transit.excess));
  const shares = transits.map(({ crossDeg, scanDeg }) => gaussianAt(envelope, skyCrossDeg(crossDeg, scanDeg)));
  const best = Math.max(...shares);
  return median(transits.flatMap((transit, i) => (shares[i] > 0.6 * best ? [transit.excess / shares[i]] : [])));
}
