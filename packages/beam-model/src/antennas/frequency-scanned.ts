// A fixed line array whose fan beam is steered along its long axis by frequency.
import {
  type Antenna,
  cosDeg,
  type LAW,
  nominalKStr,
  type Row,
  scanAngleDeg,
  scannedAxes,
  type ScannedGeometry,
  scanSine,
  sinDeg,
} from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';
import { FAN_ALLOWANCES } from '../budget/fan-beam';
import { type AntennaKind, type AntennaModel, statedWidthDeg } from './antenna-kind';
import { directionFinder } from './beam-axis';
import { fanPasses, type ScannedOutline } from './passes/fan-passes';

type Mounting = Pick<ScannedGeometry, 'kind' | 'turn_deg' | 'tilt_deg'>;

/** For an antenna that states no widths. They are generous, so as to keep samples and to assume little slope. */
const FALLBACK_WIDTH_DEG = { scan: 5, cross: 15, crossInFit: 20 };
/** In scan widths: how far past the outermost transits a law is followed, and the uncertainties that overrule that. */
const LAW_REACH_WIDTHS = 2;
const SURE_WIDTHS = 0.05;
const UNSURE_WIDTHS = 0.25;

function lawCoverage(law: readonly Row<typeof LAW>[], widthDeg: number): (frequencyMhz: number) => boolean {
  const [lowDeg, highDeg] = extent(law.filter((row) => row.observed).map((row) => row.scan_deg));
  const covered = law.map(({ scan_deg, sigma_deg, observed }) => {
    const near = Math.max(lowDeg - scan_deg, scan_deg - highDeg) <= LAW_REACH_WIDTHS * widthDeg;
    return observed || sigma_deg < SURE_WIDTHS * widthDeg || (near && !(sigma_deg > UNSURE_WIDTHS * widthDeg));
  });
  const [lowMhz, highMhz] = extent(law.map((row) => row.frequency_mhz));
  return (f) =>
    f >= lowMhz && f <= highMhz && covered[Math.round(((f - lowMhz) / (highMhz - lowMhz)) * (law.length - 1))];
}

function modelOf({ site, turn_deg, tilt_deg, reversible, scan_law: law, nominal_beam }: ScannedGeometry): AntennaModel {
  const nominal = nominalKStr(law);
  const level = cosDeg(site.latitude_deg);
  return {
    turnDeg: turn_deg,
    tiltDeg: tilt_deg,
    reversible,
    law,
    nominalScanDeg: (frequencyMhz) => scanAngleDeg(law, nominal, frequencyMhz),
    beamAxis(band, kStr, frequencyMhz, feed = 1) {
      const along = scanSine(law, kStr, frequencyMhz);
      const scale = frequencyMhz / band.band_mhz;
      return { along, across: sinDeg(band.cross_centre_deg), feed, scale, rotationSine: feed * along };
    },
    directionFinder: (band) => directionFinder(band.turn_deg - turn_deg, tilt_deg),
    bandFinder([band], table) {
      const covers = lawCoverage(table, band.rough_scan_width_deg);
      return (frequencyMhz) => (covers(frequencyMhz) ? 0 : -1);
    },
    maxScaling: 1,
    driftAxis: () => 'scan',
    reachWidths: Infinity,
    passShowsBothAxes: true,
    // The slope of the wide plane's pattern moves every peak.
    assumedCrossWidthDeg: nominal_beam?.cross_width_deg ?? FALLBACK_WIDTH_DEG.crossInFit,
    pole: [level * sinDeg(turn_deg), level * cosDeg(turn_deg), sinDeg(site.latitude_deg)],
    allowances: FAN_ALLOWANCES,
    unmeasuredReason: "too few channels saw the source to trace the wide plane's pattern",
  };
}

export const frequencyScanned: AntennaKind<
  Extract<Antenna, ScannedGeometry>,
  ScannedGeometry,
  Mounting,
  ScannedOutline
> = {
  mountingOf: ({ kind, turn_deg, tilt_deg }) => ({ kind, turn_deg, tilt_deg }),
  axesOf: ({ turn_deg, tilt_deg }) => scannedAxes(turn_deg, tilt_deg),
  outlineOf(antenna) {
    const { kind, site, refractivity, turn_deg, tilt_deg, reversible, scan_law } = antenna;
    const scanWidthDeg = statedWidthDeg(antenna, 'scan') ?? FALLBACK_WIDTH_DEG.scan;
    const crossWidthDeg = statedWidthDeg(antenna, 'cross') ?? FALLBACK_WIDTH_DEG.cross;
    return { kind, site, refractivity, turn_deg, tilt_deg, reversible, scan_law, scanWidthDeg, crossWidthDeg };
  },
  passFinder: (outline, samples, _recording, searchDeg) => fanPasses(outline, samples, searchDeg),
  modelOf,
};
