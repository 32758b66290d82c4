import { type AntennaModel, modelOf } from '@driftbeam/beam-model';
import type { ScannedGeometry } from '@driftbeam/core';
import { extent, maxBy, median, sum } from '@driftbeam/numerics';
import { fitEnvelope, refitUnderEnvelope } from './envelope';
import { type PassSurvey, type Transit, usedTransits } from './pass-survey';
import { solveScanned } from './solve-scanned';
import type { TransitSearch } from './transit-search';
import { COULD_BE_WALK, couldBeWalk } from './walking-gain';

// Working values, which a clock that is one hour off exceeds at Irkutsk.
const MAX_CROSS_OFFSET_WIDTHS = 0.5;
const MIN_AGREEING_SHARE = 0.7;
/** Peaks this much wider than the beam's are the Galaxy, which some channels see more strongly than the source. */
const WIDEST_BEAM_RATIO = 1.6;

/**
 * A clock that is an hour off looks much like a law that is 3° off. But it moves the wide plane's pattern too, and bends
 * the line of the peaks, so that only a part of them fits it.
 */
function signOfWrongClock(pass: PassSurvey): string | undefined {
  const used = usedTransits(pass);
  const strongest = maxBy(used, (transit) => transit.excess).excess;
  const power = (transits: readonly Transit[]): number =>
    sum(transits.map(({ excess }) => Math.min(excess, strongest)));
  const widthDeg = median(used.map(({ gaussian }) => gaussian.widthDeg));
  const beamLike = pass.transits.filter(({ gaussian }) => gaussian.widthDeg < WIDEST_BEAM_RATIO * widthDeg);
  if (power(used) < MIN_AGREEING_SHARE * power(beamLike)) {
    return `only ${used.length} of its ${beamLike.length} peaks fit one beam near the nominal law, so the clock or the antenna's description is wrong`;
  }
  const envelope = fitEnvelope(pass);
  if (!envelope || Math.abs(envelope.centreDeg) <= MAX_CROSS_OFFSET_WIDTHS * envelope.widthDeg) return undefined;
  return `its strongest transits lie ${envelope.centreDeg.toFixed(1)}° across from the antenna's axis, so the clock or tilt_deg is wrong`;
}

/** Channels whose beams lie within a width of each other peak together, as they would on a drift of the gain. */
function signOfWalk({ nominalScanDeg }: AntennaModel, pass: PassSurvey): string | undefined {
  const used = usedTransits(pass);
  const [lowDeg, highDeg] = extent(used.map(({ channel }) => nominalScanDeg(channel.frequencyMhz)));
  const together = highDeg - lowDeg < median(used.map(({ gaussian }) => gaussian.widthDeg));
  return together && used.every((transit) => couldBeWalk(pass, transit)) ? COULD_BE_WALK : undefined;
}

export const scannedSearch = (geometry: ScannedGeometry): TransitSearch => ({
  geometry,
  antenna: modelOf(geometry),
  // A scanned beam is crossed in scan angle whatever the path.
  headingOf: () => [0, 1],
  survey: (_name, _source, _columns, asDrift) => asDrift(),
  bandsOf: () => () => 0,
  reachDeg: (searchDeg) => searchDeg,
  // Any two points lie on a line.
  confirmingChannels: 3,
  objectionTo: (pass) => signOfWrongClock(pass) ?? signOfWalk(modelOf(geometry), pass),
  // A nominal law can be many widths off, so nearness to it settles nothing.
  outranks: () => false,
  fitAhead: refitUnderEnvelope,
  solve: (passes, _bandOf, choice, warn) => solveScanned(geometry, passes, choice, warn),
});
