// What to record so that a source's pass covers the beam: when, on which channels, and pointing where.
import { z } from 'zod';
import type { PointedGeometry, ScannedGeometry } from '../config/antenna';
import { type Axes, cosDeg, localToAntenna, pointedAxes, scannedAxes, sinDeg } from './frames';
import type { SkyPath } from './sky-path';
import { antennaToLocal, localToAzel, nextTransit, stretchAround } from './transits';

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

export const scheduledPassSchema = z.object({
  source: z.string().min(1).describe('Name of the source'),
  transit_unix_s: z.number().min(0).max(1e10).describe('When the source is at cross = 0'),
  start_unix_s: z.number().min(0).max(1e10).describe('First sample'),
  duration_s: z.number().positive().max(86_400).describe('Length of the recording'),
  interval_s: z.number().min(0.001).describe('From one sample to the next, which is on the next channel'),
  frequencies_mhz: z.array(z.number().positive()).min(1).describe('The channels, in the order of their cycle'),
  feed: z.literal([1, -1]).default(1).describe('1 forward, -1 reverse'),
  pointing: z
    .strictObject({
      azimuth_deg: z.number().describe('From north through east'),
      elevation_deg: z.number().min(-10).max(90).describe('Above the horizon'),
    })
    .optional()
    .describe('Where a steerable antenna is parked'),
});

export type ScheduledPass = z.output<typeof scheduledPassSchema>;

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
): ScheduledPass | undefined {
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
  { scanWidthDeg, crossWidthDeg, referenceMhz, frequenciesMhz, offsetsWidths }: DriftSetting,
): ScheduledPass[] {
  const axes = driftAxes({ site, pointing });
  const transitUnixS = nextTransit(path, axes, fromUnixS);
  if (transitUnixS === undefined) return [];
  const [, north, up] = path.at(transitUnixS);
  const sinDec = north * cosDeg(site.latitude_deg) + up * sinDeg(site.latitude_deg);
  const secondsPerDeg = 1 / (SKY_RATE_DEG_S * Math.sqrt(1 - sinDec ** 2));
  const widestDeg = (max(scanWidthDeg, crossWidthDeg) * referenceMhz) / min(...frequenciesMhz);
  const narrowestDeg = (min(scanWidthDeg, crossWidthDeg) * referenceMhz) / max(...frequenciesMhz);
  const durationS = ceil(min(2 * DRIFT_RECORDED_WIDTHS * widestDeg * secondsPerDeg, LONGEST_DRIFT_S));
  const intervalMs = floor((1000 * narrowestDeg * secondsPerDeg) / (SAMPLES_PER_WIDTH * frequenciesMhz.length));
  const driftAt = (middleUnixS: number): ScheduledPass => ({
    source: path.source.name,
    transit_unix_s: middleUnixS,
    start_unix_s: round(middleUnixS - durationS / 2),
    duration_s: durationS,
    interval_s: min(max(intervalMs, 1), 1000) / 1000,
    frequencies_mhz: frequenciesMhz,
    feed: 1,
  });
  if (pointing) {
    return abs(localToAntenna(path.at(transitUnixS), axes).scanDeg) <= widestDeg ? [driftAt(transitUnixS)] : [];
  }
  if (up < sinDeg(LOWEST_DRIFT_ELEVATION_DEG)) return [];
  return offsetsWidths.map((offset, i) => {
    const middleUnixS = transitUnixS + (i - (offsetsWidths.length - 1) / 2) * (durationS + SLEW_S);
    const onSource = driftAxes({ site, pointing: localToAzel(path.at(middleUnixS)) });
    return { ...driftAt(middleUnixS), pointing: localToAzel(antennaToLocal(0, -offset * scanWidthDeg, onSource)) };
  });
}
