// A fixed line array whose fan beam is steered along its long axis by frequency.
import {
  type Antenna,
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
import { directionFinder, fittedScale } from './beam-axis';
import { fanPasses, type ScannedOutline } from './passes/fan-passes';
import { skyFrameOf, skyFrameRow } from './sky-frame';

type Mounting = Pick<ScannedGeometry, 'kind' | 'site' | 'turn_deg' | 'tilt_deg'>;

/** For an antenna that states no widths. They are generous, so as to keep samples and to assume little slope. */
const FALLBACK_WIDTH_DEG = { scan: 5, cross: 15, crossInFit: 20 };
/** In scan widths: how far past the outermost transits a law is followed, and the uncertainties that overrule that. */
const LAW_REACH_WIDTHS = 2;
const SURE_WIDTHS = 0.05;
const UNSURE_WIDTHS = 0.25;

/** A dispersive line's attenuation can double over the band, which changes the width at an edge by about these shares. */
const EDGE_WIDTH_SIGMA = { slope: 0.05, bend: 0.02 };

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

function modelOf(geometry: ScannedGeometry): AntennaModel {
  const { site, refractivity, turn_deg, tilt_deg, reversible, scan_law: law, nominal_beam, band: edges } = geometry;
  const nominal = nominalKStr(law);
  const halfBand = Math.log(edges.high_mhz / edges.low_mhz) / 2;
  return {
    turnDeg: turn_deg,
    tiltDeg: tilt_deg,
    turnSigmaDeg: geometry.turn_sigma_deg,
    refractivity,
    reversible,
    law,
    nominalScanDeg: (frequencyMhz) => scanAngleDeg(law, nominal, frequencyMhz),
    beamAxis(band, kStr, frequencyMhz, feed = 1) {
      const along = scanSine(law, kStr, frequencyMhz);
      const [scale, scanScale] = [frequencyMhz / band.band_mhz, fittedScale(band, frequencyMhz)];
      return { along, across: sinDeg(band.cross_centre_deg), feed, scale, scanScale, rotationSine: feed * along };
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
    mayBeRound: false,
    // The slope of the wide plane's pattern moves every peak.
    assumedCrossWidthDeg: nominal_beam?.cross_width_deg ?? FALLBACK_WIDTH_DEG.crossInFit,
    fixedFrame: skyFrameOf(skyFrameRow(site, scannedAxes(turn_deg, tilt_deg)), tilt_deg),
    widthLaw: { axes: ['scan'], sigmas: [EDGE_WIDTH_SIGMA.slope / halfBand, EDGE_WIDTH_SIGMA.bend / halfBand ** 2] },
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
  mountingOf: ({ kind, site, turn_deg, tilt_deg }) => ({ kind, site, turn_deg, tilt_deg }),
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
