// Decides which of a pass's peaks are the main beam. The others are sidelobes, interference or noise.
import { type AntennaModel, BAND_RATIO } from '@driftbeam/beam-model';
import type { Geometry } from '@driftbeam/core';
import { extent, groupBy, maxBy, median, sum } from '@driftbeam/numerics';
import { type PassSurvey, type Transit, usedTransits } from './pass-survey';
import type { BandOf, TransitSearch } from './transit-search';

const { abs, max } = Math;

// The tolerances are working values: wide for a real beam, and narrow for noise that should not pass for one.
/** Peaks of one beam lie within this many widths of a common line, and their widths agree within this factor. */
const POSITION_TOLERANCE = 0.4;
const WIDTH_TOLERANCE = 1.6;
/** The measured beam moves with frequency within this fraction of the nominal rate. A broadband burst stays put. */
const RATE_TOLERANCE = 0.5;
/** Bounds on the width over the nominal one. A sidelobe is half as wide as the main beam. */
const NOMINAL_WIDTH_RANGE = [0.55, 4];
/** Up to this clearance, a gain that wanders at random now and then passes for a transit. It is most often too wide. */
export const DOUBTFUL_CLEARANCE = 1.5;
const DOUBTFUL_WIDTH_RANGE = [0.55, 1.6];
const MIN_BURST_CHANNELS = 3;
const SEED_COUNT = 8;
/** Four times the difference between the paper's law for Irkutsk and the operators' later one. */
export const DEFAULT_SEARCH_DEG = 4;

/** Where the antenna's description puts the peak, and how far from there it was found, along the heading. */
function placeOf(antenna: AntennaModel, { channel, gaussian }: Transit): { expectedDeg: number; offsetDeg: number } {
  const expectedDeg = antenna.nominalScanDeg(channel.frequencyMhz);
  return { expectedDeg, offsetDeg: channel.feed * gaussian.centreDeg - expectedDeg };
}

/** The width that the description gives along a pass's heading, or NaN. `passes` are all that show a transit. */
export function nominalWidthDeg(
  antenna: Geometry,
  { heading }: PassSurvey,
  frequencyMhz: number,
  passes?: readonly PassSurvey[],
): number {
  if (!antenna.nominal_beam) return NaN;
  const { cross_width_deg, scan_width_deg } = antenna.nominal_beam;
  const [lowMhz, highMhz] = extent(
    passes?.flatMap(usedTransits).map(({ channel }) => channel.frequencyMhz) ?? [0, Infinity],
  );
  // Without a reference frequency, there is no telling which of a pointed antenna's bands the widths are for.
  const referenceMhz =
    antenna.reference_frequency_mhz ?? (highMhz < BAND_RATIO * lowMhz ? (lowMhz + highMhz) / 2 : NaN);
  return referenceMhz / frequencyMhz / Math.hypot(heading[0] / cross_width_deg, heading[1] / scan_width_deg);
}

function hasPlausibleWidth(antenna: Geometry, pass: PassSurvey, { gaussian, channel }: Transit): boolean {
  const ratio = gaussian.widthDeg / nominalWidthDeg(antenna, pass, channel.frequencyMhz);
  const [least, most] = gaussian.clearance < DOUBTFUL_CLEARANCE ? DOUBTFUL_WIDTH_RANGE : NOMINAL_WIDTH_RANGE;
  return !(ratio <= least || ratio >= most);
}

/** Of the lines through two strong peaks, the one that the most power agrees with; and the peaks on it. */
function strongestLine(antenna: AntennaModel, transits: readonly Transit[]): Transit[] {
  const points = transits.map((transit) => ({ transit, ...placeOf(antenna, transit) }));
  const seeds = points.toSorted((a, b) => b.transit.excess - a.transit.excess).slice(0, SEED_COUNT);
  const lines = seeds.flatMap((a, i) =>
    seeds.slice(i).map((b) => {
      const rate = a.expectedDeg === b.expectedDeg ? 0 : (b.offsetDeg - a.offsetDeg) / (b.expectedDeg - a.expectedDeg);
      const { widthDeg } = a.transit.gaussian;
      const onLine: Transit[] = [];
      for (const { transit, expectedDeg, offsetDeg } of abs(rate) < RATE_TOLERANCE ? points : []) {
        const misfitDeg = offsetDeg - a.offsetDeg - rate * (expectedDeg - a.expectedDeg);
        const widthRatio = transit.gaussian.widthDeg / widthDeg;
        if (abs(misfitDeg) < POSITION_TOLERANCE * widthDeg && max(widthRatio, 1 / widthRatio) < WIDTH_TOLERANCE)
          onLine.push(transit);
      }
      return onLine;
    }),
  );
  return maxBy([[], ...lines], (line) => sum(line.map((transit) => transit.excess)));
}

/** Peaks that all come at one moment, in channels whose beams lie well apart, are a burst in the receiver. */
function isBroadband(antenna: AntennaModel, transits: readonly Transit[]): boolean {
  if (transits.length < MIN_BURST_CHANNELS) return false;
  const widthDeg = median(transits.map(({ gaussian }) => gaussian.widthDeg));
  const timeUnixS = median(transits.map((transit) => transit.timeUnixS));
  const middle = maxBy(transits, (transit) => -abs(transit.timeUnixS - timeUnixS));
  const apart = transits.filter(
    (t) => abs(placeOf(antenna, t).expectedDeg - placeOf(antenna, middle).expectedDeg) > widthDeg,
  );
  return apart.filter((transit) => abs(transit.scanDeg - middle.scanDeg) < 0.2 * widthDeg).length > apart.length / 2;
}

/** Marks the main-beam transits of each group of channels as used, or gives the pass its reason for rejection. */
export function markMainBeam(search: TransitSearch, pass: PassSurvey, groupOf: BandOf, searchDeg: number): void {
  const { antenna, geometry } = search;
  const inReach = pass.transits.filter(
    (transit) => abs(placeOf(antenna, transit).offsetDeg) <= search.reachDeg(searchDeg),
  );
  const plausible = inReach.filter((transit) => hasPlausibleWidth(geometry, pass, transit));
  const burst = isBroadband(antenna, pass.transits);
  for (const transits of burst ? [] : groupBy(plausible, ({ channel }) => groupOf(channel.frequencyMhz)).values()) {
    const line = strongestLine(antenna, transits);
    const confirmed = line.length >= max(search.confirmingChannels, transits.length / 2);
    const clear =
      line.length > 0 &&
      line.length >= transits.length / 2 &&
      median(line.map(({ gaussian }) => gaussian.clearance)) >= 1;
    if (confirmed || clear) for (const transit of line) transit.used = true;
  }
  if (usedTransits(pass).length > 0) {
    pass.rejection = search.objectionTo(pass);
  } else if (pass.channels.length === 0) {
    pass.rejection =
      pass.lifelessMhz.length > 0
        ? 'its power is constant or has no background, and the method needs total power'
        : 'no channel has enough good samples';
  } else if (burst)
    pass.rejection =
      'all channels peak at the same moment, which a scanned beam cannot do. If that is interference or a satellite, leave it out with flag.exclude_times';
  else if (pass.transits.length > 0 && inReach.length === 0)
    pass.rejection = `its peaks lie more than ${searchDeg}° from the nominal law`;
  else if (inReach.length > 0 && plausible.length === 0)
    pass.rejection =
      "the width of its peaks is far from the antenna's nominal_beam, as that of interference or of a satellite is";
  else if (plausible.length > 0)
    pass.rejection =
      'its peaks are too weak, or too scattered, to tell from noise, drift, interference or a second source';
  else pass.rejection = 'no whole transit stands out from the noise';
}

const sharePeak = (a: Transit, b: Transit, passOfA: PassSurvey): boolean => {
  const time = passOfA.columns.time_unix_s;
  const { rows } = a.channel;
  const durationS =
    ((time[rows[a.gaussian.to - 1]] - time[rows[a.gaussian.from]]) * a.gaussian.samplesInWidth) /
    (a.gaussian.to - a.gaussian.from);
  return a.channel.frequencyMhz === b.channel.frequencyMhz && abs(a.timeUnixS - b.timeUnixS) < durationS / 2;
};

/** Two sources near each other can both claim the same peaks. Neither keeps them, unless it outranks the other. */
export function settleRivals(search: TransitSearch, passes: readonly PassSurvey[]): void {
  const found = passes.filter((pass) => !pass.rejection);
  const verdicts = found.map((pass) => {
    const rival = found.find(
      (other) =>
        other.startUnixS < pass.endUnixS &&
        pass.startUnixS < other.endUnixS &&
        other.source !== pass.source &&
        usedTransits(pass).some((a) => usedTransits(other).some((b) => sharePeak(a, b, pass))) &&
        !search.outranks(pass, other),
    );
    return rival && `its peaks could as well be those of ${rival.source}; name the source to settle it`;
  });
  found.forEach((pass, i) => (pass.rejection = verdicts[i]));
}
