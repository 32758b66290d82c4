// A pointed beam from its drifts: a Gaussian on each axis that they fix, band by band.
import { BAND_RATIO, type ProfileForm } from '@driftbeam/beam-model';
import { type Axis, DataError, type PointedGeometry } from '@driftbeam/core';
import { FOUR_LN2, extent, groupBy, maxBy, median, sum } from '@driftbeam/numerics';
import { fitLinear, sigmaOf } from '@driftbeam/solver';
import { gaussianAt, gaussianOf, HEIGHT_ERROR } from './envelope';
import type { BandSolution, FirstSolution } from './first-solution';
import { driftOf, type Gaussian, type PassSurvey, usedTransits } from './pass-survey';

const { abs, log, LN2 } = Math;

/** A free shape with sidelobes needs a drift this strong and this finely sampled, that reaches this far each way. */
const SPLINE_NEEDS = { signalToNoise: 100, samplesInWidth: 8, reachWidths: 2 };
/** Bound on the terms of the logarithm, in widths. It makes an axis that the drifts leave open show as uncertain. */
const OPEN_AXIS_SIGMA = 20;

/** A peak under this share of its source's highest may be a sidelobe, and a path on which the beam stays under the other is outside. */
const SIDELOBE_SHARE = 0.07;
const OUTER_SHARE = 0.15;

/** One pass in one band, its channels combined. */
interface Cut {
  pass: PassSurvey;
  heading: PassSurvey['heading'];
  crossDeg: number;
  scanDeg: number;
  widthDeg: number;
  excess: number;
  rich: boolean;
}

/** Gives the lowest frequency of the band that holds a frequency. */
export function bandFinder(passes: readonly PassSurvey[]): (frequencyMhz: number) => number {
  const frequencies = [...new Set(passes.flatMap((pass) => pass.channels.map((channel) => channel.frequencyMhz)))].sort(
    (a, b) => a - b,
  );
  const starts: number[] = [];
  for (const f of frequencies) if (starts.length === 0 || f > BAND_RATIO * starts[starts.length - 1]) starts.push(f);
  return (frequencyMhz) => starts.findLast((start) => start <= frequencyMhz) ?? NaN;
}

function cutOf(pass: PassSurvey, holds: (mhz: number) => boolean, bandMhz: number): Cut[] {
  const transits = usedTransits(pass).filter(({ channel }) => holds(channel.frequencyMhz));
  if (transits.length === 0) return [];
  const { gaussian, channel } = maxBy(transits, (transit) => transit.gaussian.signalToNoise);
  const [low, high] = extent(driftOf(pass, channel).positionDeg);
  const rich =
    Math.sqrt(sum(transits.map((transit) => transit.gaussian.signalToNoise ** 2))) > SPLINE_NEEDS.signalToNoise &&
    gaussian.samplesInWidth >= SPLINE_NEEDS.samplesInWidth &&
    Math.min(gaussian.centreDeg - low, high - gaussian.centreDeg) > SPLINE_NEEDS.reachWidths * gaussian.widthDeg;
  const typical = (value: (transit: (typeof transits)[number]) => number): number => median(transits.map(value));
  const widthDeg = typical((t) => (t.gaussian.widthDeg * t.channel.frequencyMhz) / bandMhz);
  const [crossDeg, scanDeg, excess] = (['crossDeg', 'scanDeg', 'excess'] as const).map((name) =>
    typical((t) => t[name]),
  );
  const cut = { pass, heading: pass.heading, crossDeg, scanDeg, widthDeg, excess, rich };
  const acrossDeg = typical((t) => ((t.acrossWidthDeg ?? NaN) * t.channel.frequencyMhz) / bandMhz);
  // A scan over an area counts as two drifts through its peak.
  return acrossDeg > 0 ? [{ ...cut, heading: [0, 1], widthDeg: acrossDeg, rich: false }, cut] : [cut];
}

/** Fits ln(power) = source + a x + b x² + c y + d y² to each drift's peak and two half-power points. */
function fitGaussians(cuts: readonly Cut[]): Partial<Record<Axis, Gaussian>> {
  const unitDeg = median(cuts.map((cut) => cut.widthDeg));
  const origin = maxBy(cuts, (cut) => cut.excess);
  const bySource = groupBy(cuts, (cut) => cut.pass.source);
  const points = cuts.flatMap((cut) =>
    [-0.5, 0, 0.5].map((along) => ({
      source: cut.pass.source,
      x: (cut.crossDeg - origin.crossDeg + along * cut.widthDeg * cut.heading[0]) / unitDeg,
      y: (cut.scanDeg - origin.scanDeg + along * cut.widthDeg * cut.heading[1]) / unitDeg,
      logPower: log(cut.excess) - (along === 0 ? 0 : LN2),
    })),
  );
  const fit = fitLinear(
    points.map(({ source, x, y }) => [
      x,
      x * x,
      y,
      y * y,
      ...[...bySource.keys()].map((name) => Number(name === source)),
    ]),
    {
      observed: points.map((point) => point.logPower),
      // Many drifts along one line still say nothing across it, however small their jitter makes the errors look.
      noise: HEIGHT_ERROR * Math.sqrt(Math.max(1, cuts.length / 5)),
      start: [
        0,
        -FOUR_LN2,
        0,
        -FOUR_LN2,
        ...[...bySource.values()].map((own) => log(maxBy(own, (cut) => cut.excess).excess)),
      ],
      priors: [0, -FOUR_LN2, 0, -FOUR_LN2].map((value, first) => ({
        first,
        weights: [1],
        value,
        sigma: OPEN_AXIS_SIGMA,
      })),
    },
  );
  const on = (first: number, originDeg: number): Gaussian | undefined => {
    const found =
      fit &&
      gaussianOf(
        fit.parameters[first],
        fit.parameters[first + 1],
        sigmaOf(fit.covariance(), (change) => change[first + 1]),
        unitDeg,
      );
    return found && { ...found, centreDeg: found.centreDeg + originDeg };
  };
  return { cross: on(0, origin.crossDeg), scan: on(2, origin.scanDeg) };
}

function solveBand(
  antenna: PointedGeometry,
  passes: readonly PassSurvey[],
  holds: (mhz: number) => boolean,
): BandSolution {
  const frequencies = passes.flatMap((pass) => pass.channels.map((channel) => channel.frequencyMhz)).filter(holds);
  const [lowMhz, highMhz] = extent(frequencies);
  const stated = antenna.reference_frequency_mhz ?? NaN;
  const statedApplies = stated > highMhz / BAND_RATIO && stated < lowMhz * BAND_RATIO;
  const bandMhz = statedApplies
    ? stated
    : maxBy(
        frequencies.toSorted((a, b) => a - b),
        (f) => -abs(f - (lowMhz + highMhz) / 2),
      );
  const all = passes.flatMap((pass) => cutOf(pass, holds, bandMhz));
  const peersOf = (source: string, among: readonly Cut[]): Cut[] => among.filter((cut) => cut.pass.source === source);
  const cuts = all.filter((cut) =>
    peersOf(cut.pass.source, all).every((peer) => cut.excess > SIDELOBE_SHARE * peer.excess),
  );
  const pairs = passes
    .flatMap(usedTransits)
    .flatMap(({ channel, pair }) => (pair && holds(channel.frequencyMhz) ? pair : []));
  const { cross, scan } = fitGaussians(cuts);
  if (!cross && !scan) {
    throw new DataError(
      `the drifts at ${bandMhz} MHz run obliquely to the antenna's axes, so they measure neither width ` +
        `(along the drift the beam is ${cuts[0].widthDeg.toPrecision(3)}° wide)`,
      { remedy: 'Record three drifts, half a beam apart; or leave out "mount: alt-az" to measure along the drift.' },
    );
  }
  const formOf = (gaussian: Gaussian | undefined, component: 0 | 1): ProfileForm => {
    if (!gaussian) return 'unmeasured';
    return cuts.some((cut) => cut.rich && abs(cut.heading[component]) > 0.9) ? 'spline' : 'gaussian';
  };
  const share = (cut: Pick<Cut, 'crossDeg' | 'scanDeg'>): number =>
    (cross ? gaussianAt(cross, cut.crossDeg) : 1) * (scan ? gaussianAt(scan, cut.scanDeg) : 1);
  const isFaint = ({ transits, source }: PassSurvey): boolean =>
    transits.every(({ excess }) => peersOf(source, cuts).some((cut) => excess < OUTER_SHARE * cut.excess));
  const missesMainLobe = ({ columns: { cross_deg, scan_deg } }: PassSurvey): boolean =>
    cross_deg.every((crossDeg, i) => share({ crossDeg, scanDeg: scan_deg[i] }) < OUTER_SHARE);
  const cutByPass = new Map(cuts.map((cut) => [cut.pass, cut]));
  return {
    band: {
      band_mhz: bandMhz,
      low_mhz: lowMhz,
      high_mhz: highMhz,
      turn_deg: NaN,
      turn_sigma_deg: NaN,
      turn_reason: 'a pointed antenna has none',
      scan_centre_deg: scan?.centreDeg ?? 0,
      cross_centre_deg: cross?.centreDeg ?? 0,
      rough_scan_width_deg: scan?.widthDeg ?? NaN,
      rough_cross_width_deg: cross?.widthDeg ?? NaN,
      scan_form: formOf(scan, 1),
      cross_form: formOf(cross, 0),
      throw_scan_deg: median(pairs.map((pair) => pair.scanDeg)),
      throw_cross_deg: median(pairs.map((pair) => pair.crossDeg)),
      polarity: median(pairs.map((pair) => pair.polarity)) < 0 ? -1 : 1,
    },
    holds,
    peakExcessOf(pass) {
      const own = cutByPass.get(pass);
      // A drift that passes outside the main lobe has no transit, and shows the sidelobes all the same.
      if (!own && !(cross && scan && missesMainLobe(pass) && isFaint(pass))) return NaN;
      // The heights of a source's drifts are what measures the beam across them, so they share one scale.
      const peers = own && !(cross && scan) ? [own] : peersOf(pass.source, cuts);
      return median(peers.map((cut) => cut.excess / share(cut)));
    },
    beamOf(pass, { frequencyMhz }) {
      const { crossDeg, scanDeg, widthDeg } = cutByPass.get(pass) ?? maxBy(cuts, (cut) => cut.excess);
      return {
        centreDeg: pass.heading[0] * crossDeg + pass.heading[1] * scanDeg,
        widthDeg: (widthDeg * bandMhz) / frequencyMhz,
      };
    },
  };
}

export function solvePointed(
  antenna: PointedGeometry,
  passes: readonly PassSurvey[],
  bandOf: (mhz: number) => number,
): FirstSolution {
  const seen = groupBy(passes.flatMap(usedTransits), ({ channel }) => bandOf(channel.frequencyMhz));
  const bands = [...seen.keys()]
    .sort((a, b) => a - b)
    .map((start) => solveBand(antenna, passes, (f) => bandOf(f) === start));
  const main = maxBy(bands, ({ band }) =>
    band.band_mhz === antenna.reference_frequency_mhz ? Infinity : (seen.get(bandOf(band.low_mhz))?.length ?? 0),
  );
  return { bands: [main, ...bands.filter((band) => band !== main)], kStr: [], supportPoints: [] };
}
