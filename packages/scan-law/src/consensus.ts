// Decides which of a pass's peaks are the main beam. The others are sidelobes, interference or noise.
import { type Geometry, nominalKStr, scanAngleDeg } from '@driftbeam/core';
import { groupBy, maxBy, median, sum } from '@driftbeam/numerics';
import { fitEnvelope } from './envelope';
import { type PassSurvey, type Transit, usedTransits } from './pass-survey';

const { abs, max } = Math;

/** Peaks of one beam lie within this many widths of a common line, and their widths agree within this factor. */
const POSITION_TOLERANCE = 0.4;
const WIDTH_TOLERANCE = 1.6;
/** The measured beam moves with frequency within this fraction of the nominal rate. A broadband burst stays put. */
const RATE_TOLERANCE = 0.5;
/** Bounds on the width over the nominal one. A sidelobe is half as wide as the main beam. */
const NOMINAL_WIDTH_RANGE = [0.55, 4];
const MIN_CONFIRMING_CHANNELS = 3;
const MAX_CROSS_OFFSET_WIDTHS = 0.5;
const MIN_AGREEING_SHARE = 0.7;
const SEED_COUNT = 8;
export const DEFAULT_SEARCH_DEG = 4;

const nominalLaws = new WeakMap<Geometry, number[]>();

/** Where the antenna's description puts the peak, and how far from there it was found, along the heading. */
function placeOf(antenna: Geometry, { channel, bell }: Transit): { expectedDeg: number; offsetDeg: number } {
  if (antenna.kind === 'pointed') return { expectedDeg: 0, offsetDeg: bell.centreDeg };
  const kStr = nominalLaws.get(antenna) ?? nominalKStr(antenna.scan_law);
  nominalLaws.set(antenna, kStr);
  const expectedDeg = scanAngleDeg(antenna.scan_law, kStr, channel.frequencyMhz);
  return { expectedDeg, offsetDeg: channel.feed * bell.centreDeg - expectedDeg };
}

function hasPlausibleWidth(antenna: Geometry, pass: PassSurvey, { bell, channel }: Transit): boolean {
  if (!antenna.nominal_beam) return true;
  const { cross_width_deg, scan_width_deg } = antenna.nominal_beam;
  const nominalDeg = 1 / Math.hypot(pass.heading[0] / cross_width_deg, pass.heading[1] / scan_width_deg);
  // Without a reference frequency, there is no telling which of a pointed antenna's bands the widths are for.
  if (antenna.reference_frequency_mhz === undefined) return true;
  const ratio = (bell.widthDeg / nominalDeg) * (channel.frequencyMhz / antenna.reference_frequency_mhz);
  return ratio > NOMINAL_WIDTH_RANGE[0] && ratio < NOMINAL_WIDTH_RANGE[1];
}

/** Of the lines through two strong peaks, the one that the most power agrees with; and the peaks on it. */
function strongestLine(antenna: Geometry, transits: readonly Transit[]): Transit[] {
  const points = transits.map((transit) => ({ transit, ...placeOf(antenna, transit) }));
  const seeds = points.toSorted((a, b) => b.transit.excess - a.transit.excess).slice(0, SEED_COUNT);
  const lines = seeds.flatMap((a, i) =>
    seeds.slice(i).map((b) => {
      const rate = a.expectedDeg === b.expectedDeg ? 0 : (b.offsetDeg - a.offsetDeg) / (b.expectedDeg - a.expectedDeg);
      const { widthDeg } = a.transit.bell;
      const onLine: Transit[] = [];
      for (const { transit, expectedDeg, offsetDeg } of abs(rate) < RATE_TOLERANCE ? points : []) {
        const misfitDeg = offsetDeg - a.offsetDeg - rate * (expectedDeg - a.expectedDeg);
        const widthRatio = transit.bell.widthDeg / widthDeg;
        if (abs(misfitDeg) < POSITION_TOLERANCE * widthDeg && max(widthRatio, 1 / widthRatio) < WIDTH_TOLERANCE)
          onLine.push(transit);
      }
      return onLine;
    }),
  );
  return maxBy([[], ...lines], (line) => sum(line.map((transit) => transit.excess)));
}

/** Peaks that all come at one moment, in channels whose beams lie well apart, are a burst in the receiver. */
function isBroadband(antenna: Geometry, transits: readonly Transit[]): boolean {
  if (antenna.kind === 'pointed' || transits.length < MIN_CONFIRMING_CHANNELS) return false;
  const widthDeg = median(transits.map(({ bell }) => bell.widthDeg));
  const timeUnixS = median(transits.map((transit) => transit.timeUnixS));
  const middle = maxBy(transits, (transit) => -abs(transit.timeUnixS - timeUnixS));
  const apart = transits.filter(
    (t) => abs(placeOf(antenna, t).expectedDeg - placeOf(antenna, middle).expectedDeg) > widthDeg,
  );
  return apart.filter((transit) => abs(transit.scanDeg - middle.scanDeg) < 0.2 * widthDeg).length > apart.length / 2;
}

/**
 * A clock that is an hour off looks much like a law that is 3° off. But it moves the beam's broad side too, and bends
 * the line of the peaks, so that only a part of them fits it.
 */
function signOfWrongClock(pass: PassSurvey): string | undefined {
  const used = usedTransits(pass);
  const strongest = maxBy(used, (transit) => transit.excess).excess;
  const power = (transits: readonly Transit[]): number =>
    sum(transits.map(({ excess }) => Math.min(excess, strongest)));
  if (power(used) < MIN_AGREEING_SHARE * power(pass.transits)) {
    return `only ${used.length} of its ${pass.transits.length} peaks fit one beam near the nominal law, so the clock or the antenna's description is wrong`;
  }
  const envelope = fitEnvelope(pass);
  if (!envelope || abs(envelope.centreDeg) <= MAX_CROSS_OFFSET_WIDTHS * envelope.widthDeg) return undefined;
  return `its strongest transits lie ${envelope.centreDeg.toFixed(1)}° across from the antenna's axis, so the clock or tilt_deg is wrong`;
}

/** Marks the main-beam transits of each group of channels as used, or gives the pass its reason for rejection. */
export function markMainBeam(
  antenna: Geometry,
  pass: PassSurvey,
  groupOf: (mhz: number) => number,
  searchDeg: number,
): void {
  const inReach = pass.transits.filter(
    (transit) => antenna.kind === 'pointed' || abs(placeOf(antenna, transit).offsetDeg) <= searchDeg,
  );
  const plausible = inReach.filter((transit) => hasPlausibleWidth(antenna, pass, transit));
  const burst = isBroadband(antenna, pass.transits);
  for (const transits of burst ? [] : groupBy(plausible, ({ channel }) => groupOf(channel.frequencyMhz)).values()) {
    const line = strongestLine(antenna, transits);
    // The channels of a pointed antenna peak together, as they would on a drift of the gain, so they confirm nothing.
    const confirmed =
      antenna.kind === 'frequency-scanned' && line.length >= max(MIN_CONFIRMING_CHANNELS, transits.length / 2);
    const clear =
      line.length > 0 && line.length >= transits.length / 2 && median(line.map(({ bell }) => bell.clearance)) >= 1;
    if (confirmed || clear) for (const transit of line) transit.used = true;
  }
  if (usedTransits(pass).length > 0) {
    if (antenna.kind === 'frequency-scanned') pass.rejection = signOfWrongClock(pass);
  } else if (pass.channels.length === 0) {
    pass.rejection =
      pass.lifelessMhz.length > 0
        ? 'its power is constant or has no background, and the method needs total power'
        : 'no channel has enough good samples';
  } else if (burst) pass.rejection = 'all channels peak at the same moment, which a scanned beam cannot do';
  else if (pass.transits.length > 0 && inReach.length === 0)
    pass.rejection = `its peaks lie more than ${searchDeg}° from the nominal law`;
  else if (inReach.length > 0 && plausible.length === 0)
    pass.rejection = "the width of its peaks is far from the antenna's nominal_beam";
  else if (plausible.length > 0)
    pass.rejection = 'its peaks are too weak, or too scattered, to tell from noise and drift';
  else pass.rejection = 'no whole transit stands out from the noise';
}

const sharePeak = (a: Transit, b: Transit, passOfA: PassSurvey): boolean => {
  const time = passOfA.columns.time_unix_s;
  const { rows } = a.channel;
  const durationS =
    ((time[rows[a.bell.to - 1]] - time[rows[a.bell.from]]) * a.bell.samplesInWidth) / (a.bell.to - a.bell.from);
  return a.channel.frequencyMhz === b.channel.frequencyMhz && abs(a.timeUnixS - b.timeUnixS) < durationS / 2;
};

/**
 * Two sources near each other can both claim the same peaks. One keeps them only if it is clearly the nearer to a
 * pointed antenna's boresight. A nominal scan law can be many widths off, so nearness to it settles nothing.
 */
export function settleRivals(antenna: Geometry, passes: readonly PassSurvey[]): void {
  const missInWidths = (pass: PassSurvey): number =>
    median(usedTransits(pass).map((t) => Math.hypot(t.crossDeg, t.scanDeg) / t.bell.widthDeg));
  const found = passes.filter((pass) => !pass.rejection);
  const verdicts = found.map((pass) => {
    const rival = found.find(
      (other) =>
        other.startUnixS < pass.endUnixS &&
        pass.startUnixS < other.endUnixS &&
        other.source !== pass.source &&
        usedTransits(pass).some((a) => usedTransits(other).some((b) => sharePeak(a, b, pass))) &&
        !(antenna.kind === 'pointed' && missInWidths(pass) < 1 && missInWidths(other) > 3),
    );
    return rival && `its peaks could as well be those of ${rival.source}; name the source to settle it`;
  });
  found.forEach((pass, i) => (pass.rejection = verdicts[i]));
}
