// What to record so that a source's pass covers the beam: when, on which channels, and pointing where.
import { z } from 'zod';
import type { Geometry, PointedGeometry, ScannedGeometry } from '../config/antenna';
import { InputError } from '../errors';
import { type Axes, cosDeg, localToAntenna, pointedAxes, scannedAxes, sinDeg } from './frames';
import { azelSchema, boresightFor, KEYHOLE_DEG, type Pointing, pointingsSchema } from './pointings';
import { MOST_ROWS, patternOffsets, PATTERNS, type PatternShape } from './scan-pattern';
import type { SkyPath } from './sky-path';
import { antennaToLocal, localToAzel, nextTransit, stretchAround } from './transits';

export * from './pointings';
export * from './scan-pattern';

const { abs, ceil, floor, max, min, round } = Math;

const SKY_RATE_DEG_S = 360 / 86_164;
/** A fan is recorded this many cross widths each way, so that both ends show the background. */
export const FAN_RECORDED_WIDTHS = 1.35;
/** Its channels follow the source this many cross widths each way, down to about a fifth of the peak. */
export const FAN_FOLLOWED_WIDTHS = 0.75;
const DRIFT_RECORDED_WIDTHS = 4;
const LONGEST_DRIFT_S = 21_600;
const SAMPLES_PER_WIDTH = 40;
const SLEW_S = 60;
export const LOWEST_DRIFT_ELEVATION_DEG = 10;
/** A pattern that would enter the keyhole is put off in these steps, for six hours at most. */
const [DELAY_STEP_S, LONGEST_DELAY_S] = [600, 21_600];
const LONGEST_PATTERN_S = 43_200;
const SECONDS_PER_HOUR_ANGLE_H = 15 / SKY_RATE_DEG_S;

export const scheduledPassSchema = z.object({
  source: z.string().min(1).describe('Name of the source'),
  transit_unix_s: z.number().min(0).max(1e10).describe('When the source is at cross = 0'),
  start_unix_s: z.number().min(0).max(1e10).describe('First sample'),
  duration_s: z.number().positive().max(86_400).describe('Length of the recording'),
  interval_s: z.number().min(0.001).describe('From one sample to the next, which is on the next channel'),
  frequencies_mhz: z.array(z.number().positive()).min(1).describe('The channels, in the order of their cycle'),
  feed: z.literal([1, -1]).default(1).describe('1 forward, -1 reverse'),
  pointing: azelSchema.optional().describe('Where a steerable antenna is parked, or the centre of its pattern'),
  pattern: z.enum(PATTERNS).optional().describe('What the pointings trace'),
  pointings: pointingsSchema.optional().describe('The path of an antenna that moves, along great circles'),
});

export type ScheduledPass = z.output<typeof scheduledPassSchema>;

/** One during which the antenna does not move. */
type StillPass = Omit<ScheduledPass, 'pattern' | 'pointings'>;

export interface BeamWidths {
  scanWidthDeg: number;
  crossWidthDeg: number;
}

export interface FanSetting extends BeamWidths {
  /** Scan angle for the forward feed; NaN where there is no beam. */
  lawDeg(frequencyMhz: number): number;
  feed: 1 | -1;
  channels: number;
  rasterMhz: number;
}

/** The next pass through a frequency-scanned beam, or nothing if no frequency of the band reaches the source. */
export function scheduleFanPass(
  antenna: Pick<ScannedGeometry, 'turn_deg' | 'tilt_deg' | 'band'>,
  path: SkyPath,
  fromUnixS: number,
  { lawDeg, feed, channels, rasterMhz, scanWidthDeg, crossWidthDeg }: FanSetting,
): StillPass | undefined {
  const axes = scannedAxes(antenna.turn_deg, antenna.tilt_deg);
  const transitUnixS = nextTransit(path, axes, fromUnixS);
  if (transitUnixS === undefined) return undefined;
  const transitDeg = localToAntenna(path.at(transitUnixS), axes).scanDeg;
  const { lowScanDeg, highScanDeg } = stretchAround(path, axes, transitUnixS, FAN_FOLLOWED_WIDTHS * crossWidthDeg);
  const useful: number[] = [];
  let reached = false;
  for (let step = ceil(antenna.band.low_mhz / rasterMhz); step * rasterMhz <= antenna.band.high_mhz; step++) {
    const beamDeg = feed * lawDeg(step * rasterMhz);
    if (beamDeg >= lowScanDeg - scanWidthDeg && beamDeg <= highScanDeg + scanWidthDeg) useful.push(step * rasterMhz);
    reached ||= abs(beamDeg - transitDeg) <= scanWidthDeg;
  }
  if (!reached) return undefined;
  const count = min(channels, useful.length);
  const { startUnixS, endUnixS } = stretchAround(path, axes, transitUnixS, FAN_RECORDED_WIDTHS * crossWidthDeg);
  return {
    source: path.source.name,
    transit_unix_s: transitUnixS,
    start_unix_s: floor(startUnixS),
    duration_s: ceil(endUnixS - startUnixS) + 1,
    interval_s: 1,
    frequencies_mhz: Array.from(
      { length: count },
      (_, i) => useful[round((i * (useful.length - 1)) / max(count - 1, 1))],
    ),
    feed,
  };
}

export interface DriftSetting extends BeamWidths {
  /** The frequency at which the widths hold. */
  referenceMhz: number;
  frequenciesMhz: number[];
  /** Where the source passes in each drift of a steerable antenna, in scan widths from the boresight. */
  offsetsWidths: number[];
  /** Of the middle of a steerable antenna's drifts; by default 0. */
  hourAngleH?: number;
  /** Added to each end, for a large source or a second beam. */
  marginDeg?: number;
  /** By default 40, and at least one sample a second. */
  samplesPerWidth?: number;
}

/** Sources drift along the equatorial cross axis whatever the mount; with no pointing, the axes of the meridian. */
export function driftAxes({ site, pointing }: Pick<PointedGeometry, 'site' | 'pointing'>): Axes {
  const equator = { azimuth_deg: site.latitude_deg > 0 ? 180 : 0, elevation_deg: 90 - abs(site.latitude_deg) };
  const { azimuth_deg, elevation_deg } = pointing ?? equator;
  return pointedAxes(azimuth_deg, elevation_deg, 'equatorial', site.latitude_deg);
}

/** A fixed antenna's next pass, or a steerable one's drifts around the next culmination; none if out of reach. */
export function scheduleDrifts(
  { site, pointing }: Pick<PointedGeometry, 'site' | 'pointing'>,
  path: SkyPath,
  fromUnixS: number,
  setting: DriftSetting,
): StillPass[] {
  const { scanWidthDeg, crossWidthDeg, referenceMhz, frequenciesMhz, offsetsWidths } = setting;
  const { hourAngleH = 0, marginDeg = 0, samplesPerWidth } = setting;
  const axes = driftAxes({ site, pointing });
  const transitUnixS = nextTransit(path, axes, fromUnixS);
  if (transitUnixS === undefined) return [];
  const [, north, up] = path.at(transitUnixS);
  const sinDec = north * cosDeg(site.latitude_deg) + up * sinDeg(site.latitude_deg);
  const secondsPerDeg = 1 / (SKY_RATE_DEG_S * Math.sqrt(1 - sinDec ** 2));
  const widestDeg = (max(scanWidthDeg, crossWidthDeg) * referenceMhz) / min(...frequenciesMhz);
  const narrowestDeg = (min(scanWidthDeg, crossWidthDeg) * referenceMhz) / max(...frequenciesMhz);
  const durationS = ceil(min(2 * (DRIFT_RECORDED_WIDTHS * widestDeg + marginDeg) * secondsPerDeg, LONGEST_DRIFT_S));
  const intervalMs = floor(
    (1000 * narrowestDeg * secondsPerDeg) / ((samplesPerWidth ?? SAMPLES_PER_WIDTH) * frequenciesMhz.length),
  );
  const driftAt = (middleUnixS: number): StillPass => ({
    source: path.source.name,
    transit_unix_s: middleUnixS,
    start_unix_s: round(middleUnixS - durationS / 2),
    duration_s: durationS,
    interval_s: min(max(intervalMs, 1), samplesPerWidth ? Infinity : 1000) / 1000,
    frequencies_mhz: frequenciesMhz,
    feed: 1,
  });
  if (pointing) {
    return abs(localToAntenna(path.at(transitUnixS), axes).scanDeg) <= widestDeg ? [driftAt(transitUnixS)] : [];
  }
  const centreUnixS = transitUnixS + hourAngleH * SECONDS_PER_HOUR_ANGLE_H;
  if (path.at(centreUnixS)[2] < sinDeg(LOWEST_DRIFT_ELEVATION_DEG)) return [];
  return offsetsWidths.map((offset, i) => {
    const middleUnixS = centreUnixS + (i - (offsetsWidths.length - 1) / 2) * (durationS + SLEW_S);
    const onSource = driftAxes({ site, pointing: localToAzel(path.at(middleUnixS)) });
    return { ...driftAt(middleUnixS), pointing: localToAzel(antennaToLocal(0, -offset * scanWidthDeg, onSource)) };
  });
}

/** `what` needs an antenna that can be moved. */
export function requireSteerable(antenna: Geometry, what: string): void {
  if (antenna.kind === 'pointed' && !antenna.pointing) return;
  const [kind, remedy] =
    antenna.kind === 'pointed'
      ? ['has a fixed pointing', 'Record drifts, or remove "pointing" from the antenna if it can move.']
      : ['is frequency-scanned', 'Remove it: sources drift through this beam.'];
  throw new InputError(`${what} needs a steerable antenna, and this one ${kind}`, { remedy });
}

export type PatternSetting = PatternShape & Omit<DriftSetting, 'offsetsWidths'>;

export interface PatternPass extends ScheduledPass {
  /** Each has the source's angles from the boresight. */
  pointings: (Pointing & { cross_deg: number; scan_deg: number })[];
}

/** A steerable antenna's pattern about the next culmination, or why there is none. */
export function schedulePattern(
  antenna: Pick<PointedGeometry, 'site' | 'mount'>,
  path: SkyPath,
  fromUnixS: number,
  setting: PatternSetting,
): PatternPass | { reason: string } {
  const { pattern, referenceMhz, frequenciesMhz, hourAngleH } = setting;
  const culminationUnixS = nextTransit(path, driftAxes({ site: antenna.site }), fromUnixS);
  if (culminationUnixS === undefined) return { reason: 'it does not rise' };
  const widths = [setting.crossWidthDeg, setting.scanWidthDeg].map((widthDeg) => ({
    narrowestDeg: (widthDeg * referenceMhz) / max(...frequenciesMhz),
    widestDeg: (widthDeg * referenceMhz) / min(...frequenciesMhz),
  }));
  const traced = patternOffsets(setting, widths, frequenciesMhz.length);
  if (!traced) return { reason: `a ${pattern} over it would need more than ${MOST_ROWS} rows` };
  const { offsets, intervalS } = traced;
  const durationS = ceil(offsets[offsets.length - 1].afterS);
  if (durationS > LONGEST_PATTERN_S)
    return { reason: `a ${pattern} over it would take more than ${LONGEST_PATTERN_S / 3600} hours` };
  if (offsets.some(({ crossDeg, scanDeg }) => max(abs(crossDeg), abs(scanDeg)) >= 90))
    return { reason: `the beam is so wide that a ${pattern} would reach 90° from it` };

  // Only an alt-az mount's keyhole is left behind as the sky turns.
  const longestDelayS = antenna.mount === 'alt-az' && hourAngleH === undefined ? LONGEST_DELAY_S : 0;
  for (let delayS = 0; delayS <= longestDelayS; delayS += DELAY_STEP_S) {
    const middleUnixS = culminationUnixS + (hourAngleH ?? 0) * SECONDS_PER_HOUR_ANGLE_H + delayS;
    const startUnixS = round(middleUnixS - durationS / 2);
    const pointings = offsets.flatMap(({ afterS, crossDeg, scanDeg, action }) => {
      const boresight = boresightFor(path.at(startUnixS + afterS), crossDeg, scanDeg, antenna);
      return boresight
        ? [{ time_unix_s: startUnixS + afterS, ...boresight, cross_deg: crossDeg, scan_deg: scanDeg, action }]
        : [];
    });
    if (pointings.length < offsets.length) continue;
    const lowestDeg = pointings.reduce((least, { elevation_deg }) => min(least, elevation_deg), 90);
    if (lowestDeg < LOWEST_DRIFT_ELEVATION_DEG) {
      const needed = `and needs ${LOWEST_DRIFT_ELEVATION_DEG}° of elevation`;
      return { reason: `a ${pattern} over it goes down to ${lowestDeg.toFixed(1)}°, ${needed}` };
    }
    return {
      source: path.source.name,
      transit_unix_s: middleUnixS,
      start_unix_s: startUnixS,
      duration_s: durationS,
      interval_s: intervalS,
      frequencies_mhz: frequenciesMhz,
      feed: 1,
      pointing: localToAzel(path.at(middleUnixS)),
      pattern,
      pointings,
    };
  }
  const pole = antenna.mount === 'alt-az' ? 'zenith' : 'pole';
  return { reason: `a ${pattern} over it comes within ${KEYHOLE_DEG}° of the ${pole}, where the mount cannot follow` };
}
