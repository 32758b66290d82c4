import {
  type Antenna,
  type Axes,
  azelToLocal,
  type Band,
  beamAxis,
  directionFinder,
  InputError,
  type LAW,
  localToAntenna,
  pointedAxes,
  type Row,
  scanAngleDeg,
  scannedAxes,
  shapeOfRows,
  uOf,
  vOf,
} from '@driftbeam/core';
import { extent, findLobes, maxBy, peakOf } from '@driftbeam/numerics';
import { checkBeamModel } from './beam-model-file';
import { BeamView, shapeAt } from './view';

/** A pointed antenna's band holds a frequency that misses its channels by less than this ratio. */
const BAND_MARGIN = 1.01;
/** In scan widths: how far past the outermost transits a law is followed, and the uncertainties that overrule that. */
const LAW_REACH_WIDTHS = 2;
const SURE_WIDTHS = 0.05;
const UNSURE_WIDTHS = 0.25;

export type Feed = 1 | -1;

export interface SkyDirection {
  azimuthDeg: number;
  /** Apparent: with refraction. */
  elevationDeg: number;
}

export interface BeamQuery extends SkyDirection {
  frequencyMhz: number;
  /** 1 forward, which is the default, or -1 reverse. */
  feed?: Feed;
  /** A pointed antenna's boresight; by default the constant pointing of its description. */
  pointing?: SkyDirection;
}

/** A measured beam. Where the data do not reach, it gives NaN. */
export interface MeasuredBeam {
  antenna: Antenna;
  /** Whether the data fix the beam at this frequency. */
  covers(frequencyMhz: number): boolean;
  /** The scan angle of the beam's peak. */
  scanDeg(frequencyMhz: number, feed?: Feed): number;
  /** Linear, 1 at the peak. */
  power(query: BeamQuery): number;
}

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

function nominalAxes(antenna: Antenna, query: BeamQuery): Axes {
  if (antenna.kind === 'frequency-scanned') return scannedAxes(antenna.turn_deg, antenna.tilt_deg);
  const azimuthDeg = query.pointing?.azimuthDeg ?? antenna.pointing?.azimuth_deg;
  const elevationDeg = query.pointing?.elevationDeg ?? antenna.pointing?.elevation_deg;
  if (azimuthDeg === undefined || elevationDeg === undefined) {
    throw new InputError('the antenna has no constant pointing, so its boresight is unknown', {
      remedy: 'Give pointing_azimuth_deg and pointing_elevation_deg with each direction.',
    });
  }
  return pointedAxes(azimuthDeg, elevationDeg, antenna.mount, antenna.site.latitude_deg);
}

function checkFeed(antenna: Antenna, feed: Feed): void {
  if (feed === 1 || (antenna.kind === 'frequency-scanned' && antenna.reversible)) return;
  throw new InputError('the antenna cannot be fed from its other end', { remedy: 'Leave the feed out.' });
}

/** The beam that the content of a result's beam-model.json describes. `file` is named in errors. */
export function loadBeamModel(json: unknown, file?: string): MeasuredBeam {
  const { antenna, solution, k_str, law, shape: shapeRows } = checkBeamModel(json, file);
  const kStr = k_str.toSorted((a, b) => b.exponent - a.exponent).map((term) => term.coefficient);
  const beams = solution.map((band) => {
    const shape = shapeOfRows(band.band_mhz, shapeRows);
    const peak = peakOf(shape.scan).height * peakOf(shape.cross).height;
    return { band, shape, peak, directionOf: directionFinder(antenna, band) };
  });
  const lawCovers = lawCoverage(law, solution[0].rough_scan_width_deg);

  function beamAt(f: number): (typeof beams)[number] | undefined {
    if (antenna.kind === 'frequency-scanned') return lawCovers(f) ? beams[0] : undefined;
    const outside = (band: Band): number => Math.max(band.low_mhz / f, f / band.high_mhz);
    const nearest = maxBy(beams, ({ band }) => -outside(band));
    return f > 0 && outside(nearest.band) <= BAND_MARGIN ? nearest : undefined;
  }

  return {
    antenna,
    covers: (frequencyMhz) => beamAt(frequencyMhz) !== undefined,
    scanDeg(frequencyMhz, feed = 1) {
      checkFeed(antenna, feed);
      const beam = beamAt(frequencyMhz);
      if (!beam) return NaN;
      if (antenna.kind === 'frequency-scanned') return feed * scanAngleDeg(antenna.scan_law, kStr, frequencyMhz);
      return new BeamView(antenna, beam.band, kStr, frequencyMhz).angleDeg('scan', findLobes(beam.shape.scan).peakAt);
    },
    power(query) {
      const { azimuthDeg, elevationDeg, frequencyMhz, feed = 1 } = query;
      checkFeed(antenna, feed);
      const angles = localToAntenna(azelToLocal(azimuthDeg, elevationDeg), nominalAxes(antenna, query));
      const beam = beamAt(frequencyMhz);
      if (!beam) return NaN;
      const direction = beam.directionOf(angles.crossDeg, angles.scanDeg);
      // A direction behind the antenna has the same u and v as its mirror image in front.
      if (!(direction.normal > 0)) return NaN;
      const axis = beamAxis(antenna, beam.band, kStr, frequencyMhz, feed);
      // Noise can take the fitted spline below zero in a null.
      return Math.max(0, shapeAt(beam.shape, uOf(axis, direction), vOf(axis, direction)) / beam.peak);
    },
  };
}
