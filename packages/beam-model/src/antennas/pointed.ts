// A dish or a fixed array, whose beam lies near its boresight at every frequency.
import { type Antenna, AXES, type Band, pointedAxes, type PointedGeometry, sinDeg } from '@driftbeam/core';
import { maxBy } from '@driftbeam/numerics';
import { DRIFT_ALLOWANCES } from '../budget/pointed-beam';
import { type AntennaKind, type AntennaModel, statedWidthDeg } from './antenna-kind';
import { directionFinder, fittedScale } from './beam-axis';
import { type PointedOutline, pointedPasses } from './passes/pointed-passes';

type Mounting = Pick<PointedGeometry, 'kind' | 'site' | 'mount' | 'pointing'>;

/** Channels within this ratio of the lowest form one band, inside which the beam keeps its shape. */
export const BAND_RATIO = 1.2;
/** A wider beam takes in enough of the Galaxy to rival a calibrator: at 1° and 1420 MHz, 1 K is 2 % of the Crab. */
export const SEES_GALAXY_DEG = 1;
/** A band holds a frequency that misses its channels by less than this ratio. */
const BAND_MARGIN = 1.01;

const modelOf = ({ refractivity }: PointedGeometry): AntennaModel => ({
  turnDeg: NaN,
  tiltDeg: 0,
  turnSigmaDeg: NaN,
  refractivity,
  reversible: false,
  nominalScanDeg: () => 0,
  beamAxis: (band, _kStr, frequencyMhz) => ({
    along: sinDeg(band.scan_centre_deg),
    across: sinDeg(band.cross_centre_deg),
    feed: 1,
    scale: fittedScale(band, frequencyMhz),
    scanScale: fittedScale(band, frequencyMhz),
    // The pattern is not rotated, so that it shows the beam's offset from the boresight.
    rotationSine: 0,
  }),
  directionFinder: () => directionFinder(0, 0),
  bandFinder: (bands) => (f) => {
    const outside = (band: Band): number => Math.max(band.low_mhz / f, f / band.high_mhz);
    const nearest = maxBy(bands, (band) => -outside(band));
    return f > 0 && outside(nearest) <= BAND_MARGIN ? bands.indexOf(nearest) : -1;
  },
  maxScaling: BAND_RATIO,
  driftAxis: ({ scan, cross }) => (scan > cross ? 'scan' : 'cross'),
  // A pass can be hours long around a narrow beam, and no low polynomial follows the sky that far.
  reachWidths: 8,
  passShowsBothAxes: false,
  mayBeRound: true,
  // A feed that lights less of the dish as the frequency rises can keep the width constant: an exponent of 0.
  widthLaw: { axes: AXES, sigmas: [0.5, 0] },
  allowances: DRIFT_ALLOWANCES,
  unmeasuredReason: 'it takes at least three drifts, about half a beam apart, to measure the beam across them',
});

export const pointed: AntennaKind<Extract<Antenna, PointedGeometry>, PointedGeometry, Mounting, PointedOutline> = {
  mountingOf: ({ kind, site, mount, pointing }) => ({ kind, site, mount, pointing }),
  axesOf: ({ site, mount, pointing: constant }, pointing = constant) =>
    pointing && pointedAxes(pointing.azimuth_deg, pointing.elevation_deg, mount, site.latitude_deg),
  outlineOf(antenna) {
    const { kind, site, refractivity, pointing } = antenna;
    const widthDeg = Math.max(statedWidthDeg(antenna, 'scan') ?? 0, statedWidthDeg(antenna, 'cross') ?? 0) || undefined;
    return { kind, site, refractivity, pointing, widthDeg };
  },
  passFinder: pointedPasses,
  modelOf,
};
