// Each channel's background, and the power that stands for the beam's peak in it.
import { backgroundColumns, type LEVELS, type Row } from '@driftbeam/core';
import { runningMedian } from '@driftbeam/numerics';
import { fitRobustly } from '@driftbeam/solver';
import { type GaussianFit, fittedAt, type Drift } from './gaussian-fit';
import type { BandSolution } from './first-solution';
import { type ChannelSurvey, driftOf, type Gaussian, type PassSurvey, type Transit, usedTransits } from './pass-survey';

/** Beyond this many widths from the beam, past the first sidelobes, a sample is nearly all background. */
const FAR_WIDTHS = 2.5;
/** Nearer samples count too, less their Gaussian, but only as much as a short drift needs. */
const NEAR_NOISE = 10;
/** A channel that shows less than this share of what its neighbours show does not see the sky. */
const MIN_RESPONSE = { betweenTwo: 0.25, besideOne: 0.03 };

/** Whether a channel with no transit stayed flat although the channels around it saw the source. */
function isDeaf(pass: PassSurvey, channel: ChannelSurvey, solution: BandSolution): boolean {
  const transits = usedTransits(pass).filter(
    (t) => t.channel.feed === channel.feed && solution.holds(t.channel.frequencyMhz),
  );
  const below = transits.findLast(
    (transit) => transit.channel.frequencyMhz * channel.feed < channel.frequencyMhz * channel.feed,
  );
  const above = transits.find(
    (transit) => transit.channel.frequencyMhz * channel.feed > channel.frequencyMhz * channel.feed,
  );
  const neighbours = [below, above].flatMap((transit) => transit ?? []);
  const { centreDeg, widthDeg } = solution.beamOf(pass, channel);
  // At the end of the range the neighbour vouches for a channel only if the source is no further off the axis there.
  const sameBeam = neighbours.length === 1 && Math.abs(neighbours[0].gaussian.centreDeg - centreDeg) < widthDeg;
  if (neighbours.length < 2 && !(sameBeam && neighbours[0].gaussian.clearance > 10)) return false;
  const { positionDeg, power } = driftOf(pass, channel);
  const onBeam = runningMedian(power, 2).filter((_, i) => Math.abs(positionDeg[i] - centreDeg) < widthDeg / 4);
  const expected = Math.min(...neighbours.map((transit) => transit.excess));
  return (
    onBeam.length > 0 &&
    onBeam.reduce((a, b) => a + b) / onBeam.length - 1 <
      (sameBeam ? MIN_RESPONSE.besideOne : MIN_RESPONSE.betweenTwo) * expected
  );
}

/** The background as a polynomial in tau, away from the beam and less the Gaussian if there is one. Empty if none fits. */
function fitBaseline({ positionDeg, tau, power }: Drift, beam: Gaussian, gaussian?: GaussianFit): ArrayLike<number> {
  const relativeNoise = new Float64Array(tau.length).fill(NEAR_NOISE);
  let [farCount, firstFar, lastFar] = [0, Infinity, -Infinity];
  for (let i = 0; i < tau.length; i++) {
    if (gaussian) power[i] -= fittedAt(gaussian, positionDeg[i]);
    if (!(Math.abs(positionDeg[i] - beam.centreDeg) > FAR_WIDTHS * beam.widthDeg)) continue;
    relativeNoise[i] = 1;
    if (farCount++ === 0) firstFar = tau[i];
    lastFar = tau[i];
  }
  const curved = farCount > 0.4 * tau.length && lastFar - firstFar > 1.5;
  // A few far samples at one end would tilt the line, so a short drift is weighted evenly.
  if (farCount < 0.25 * tau.length && gaussian) relativeNoise.fill(1);
  const fit = fitRobustly({
    observed: power,
    relativeNoise,
    start: curved ? [1, 0, 0] : [1, 0],
    model(row, p, slopes) {
      slopes[0] = 1;
      slopes[1] = tau[row];
      if (curved) slopes[2] = tau[row] * tau[row];
      return p[0] + p[1] * tau[row] + (curved ? p[2] * slopes[2] : 0);
    },
  });
  return fit?.parameters ?? [];
}

/** A channel with a transit shows where its beam is, so its background needs no law. */
export function baselineBeside(pass: PassSurvey, transit: Transit): ArrayLike<number> {
  const { gaussian, channel } = transit;
  if (transit.baseline?.fitCentreDeg !== gaussian.centreDeg)
    transit.baseline = {
      fitCentreDeg: gaussian.centreDeg,
      coefficients: fitBaseline(driftOf(pass, channel), gaussian, gaussian),
    };
  return transit.baseline.coefficients;
}

/** Undefined for a channel that shows no sky. */
export function levelOf(
  pass: PassSurvey,
  channel: ChannelSurvey,
  solution: BandSolution,
  peakExcess: number,
): Row<typeof LEVELS> | undefined {
  const transit = pass.transits.find((own) => own.used && own.channel === channel);
  // The channels of a tracking pass all come from the same bins, so none can be deaf alone.
  if (!transit && !('tracking' in pass.columns) && isDeaf(pass, channel, solution)) return undefined;
  const fitted = transit
    ? baselineBeside(pass, transit)
    : fitBaseline(driftOf(pass, channel), solution.beamOf(pass, channel));
  // A tracking pass has a channel for only a part of its time, and a line through that may miss the middle by far.
  const baseline = 'tracking' in pass.columns && !(fitted[0] > 0) ? [1, 0] : fitted;
  if (!(baseline[0] > 0)) return undefined;
  const background = Array.from(baseline, (value) => value * channel.level);
  return {
    pass: pass.name,
    band_mhz: solution.band.band_mhz,
    frequency_mhz: channel.frequencyMhz,
    feed: channel.feed,
    centre_unix_s: (pass.startUnixS + pass.endUnixS) / 2,
    half_span_s: (pass.endUnixS - pass.startUnixS) / 2,
    ...backgroundColumns(background),
    peak_power: background[0] * peakExcess,
  };
}
