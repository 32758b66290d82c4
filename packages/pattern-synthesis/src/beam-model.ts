import { kindOf, modelOf, shapeOfRows, uOf, vOf } from '@driftbeam/beam-model';
import {
  type Antenna,
  asinDeg,
  type Axes,
  azelToLocal,
  type Band,
  InputError,
  localToAntenna,
  sinDeg,
} from '@driftbeam/core';
import { checkBeamModel } from './beam-model-file';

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
  /** Of the air; by default the one at which the law is stated. */
  temperatureC?: number;
}

/** A measured beam. Where the data do not reach, it gives NaN. */
export interface MeasuredBeam {
  antenna: Antenna;
  /** Whether the data fix the beam at this frequency. */
  covers(frequencyMhz: number): boolean;
  /** The scan angle of the beam's peak. */
  scanDeg(frequencyMhz: number, feed?: Feed, temperatureC?: number): number;
  /** Linear, 1 at the peak. */
  power(query: BeamQuery): number;
}

function nominalAxes(antenna: Antenna, { pointing }: BeamQuery): Axes {
  const given = pointing && { azimuth_deg: pointing.azimuthDeg, elevation_deg: pointing.elevationDeg };
  const axes = kindOf(antenna).axesOf(antenna, given);
  if (axes) return axes;
  throw new InputError('the antenna has no constant pointing, so its boresight is unknown', {
    remedy: 'Give pointing_azimuth_deg and pointing_elevation_deg with each direction.',
  });
}

/** The beam that the content of a result's beam-model.json describes. `file` is named in errors. */
export function loadBeamModel(json: unknown, file?: string): MeasuredBeam {
  const { antenna, solution, k_str, law, shape: shapeRows } = checkBeamModel(json, file);
  const model = modelOf(antenna);
  const kStr = k_str.toSorted((a, b) => b.exponent - a.exponent).map((term) => term.coefficient);
  const beams = solution.map((band) => ({
    band,
    shape: shapeOfRows(band.band_mhz, shapeRows),
    directionOf: model.directionFinder(band),
  }));
  const bandAt = model.bandFinder(solution, law);

  function beamAt(frequencyMhz: number, feed: Feed): (typeof beams)[number] | undefined {
    if (feed === 1 || model.reversible) return beams[bandAt(frequencyMhz)];
    throw new InputError('the antenna cannot be fed from its other end', { remedy: 'Leave the feed out.' });
  }

  function axisOf(
    band: Band,
    frequencyMhz: number,
    feed: Feed,
    temperatureC?: number,
  ): ReturnType<typeof model.beamAxis> {
    const axis = model.beamAxis(band, kStr, frequencyMhz, feed);
    if (temperatureC === undefined) return axis;
    const shiftDeg = (band.deg_per_kelvin ?? NaN) * (temperatureC - (band.reference_c ?? NaN));
    if (Number.isFinite(shiftDeg)) return { ...axis, along: sinDeg(asinDeg(axis.along) + shiftDeg) };
    throw new InputError(
      Number.isFinite(temperatureC)
        ? 'this result does not say how the beam moves with temperature'
        : 'the temperature is not a number',
      {
        remedy:
          'Leave the temperature out, or calibrate a frequency-scanned antenna with --weather over a wider range of temperatures.',
      },
    );
  }

  return {
    antenna,
    covers: (frequencyMhz) => bandAt(frequencyMhz) >= 0,
    scanDeg(frequencyMhz, feed = 1, temperatureC) {
      const beam = beamAt(frequencyMhz, feed);
      if (!beam) return NaN;
      const { along, scanScale } = axisOf(beam.band, frequencyMhz, feed, temperatureC);
      // A law is the angle of the peak already.
      return feed * asinDeg(along + (model.law ? 0 : beam.shape.cut('scan').lobes.peakAt / scanScale));
    },
    power(query) {
      const { azimuthDeg, elevationDeg, frequencyMhz, feed = 1 } = query;
      const beam = beamAt(frequencyMhz, feed);
      const angles = localToAntenna(azelToLocal(azimuthDeg, elevationDeg), nominalAxes(antenna, query));
      if (!beam) return NaN;
      const direction = beam.directionOf(angles.crossDeg, angles.scanDeg);
      const axis = axisOf(beam.band, frequencyMhz, feed, query.temperatureC);
      const [u, v] = [uOf(axis, direction), vOf(axis, direction)];
      // A direction behind the antenna has the same u and v as its mirror image in front.
      if (!(direction.normal > 0 && beam.shape.reaches(u, v))) return NaN;
      // Noise can take the fitted spline below zero in a null.
      return Math.max(0, beam.shape.at(u, v) / beam.shape.peak());
    },
  };
}
