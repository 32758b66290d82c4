import {
  asinDeg,
  type BeamWidths,
  cosDeg,
  InputError,
  pointedAxes,
  type PointedGeometry,
  sinDeg,
} from '@driftbeam/core';
import type { Surface } from './aperture/disc';
import { seenOverDisc } from './aperture/uniform-source';
import { dishAperture } from './dish-aperture';
import type { Settings } from './options';
import { type DishFigures, type Response, setOrDrawn, type TrueBeam } from './true-beam';

/** Offsets are drawn up to this share of the width. */
const OFFSET_WIDTHS = 0.15;

export function pointedChannels(antenna: PointedGeometry, { frequencies_mhz, schedule }: Settings): number[] {
  const channels = schedule?.flatMap((pass) => pass.frequencies_mhz) ?? frequencies_mhz;
  if (channels) return [...new Set(channels)].sort((a, b) => a - b);
  if (antenna.reference_frequency_mhz) return [antenna.reference_frequency_mhz];
  throw new InputError('a simulation of a pointed antenna needs a frequency', {
    remedy: 'Give the antenna a reference_frequency_mhz, or add --set "simulate.frequencies_mhz=[1420]".',
  });
}

/** A dish's beam, with the second beam of a switched pair if there is a throw. */
export function pointedBeam(antenna: PointedGeometry, widths: BeamWidths, settings: Settings): TrueBeam {
  const { values, surface, breadth, length, across, along, ellipse } = dishAperture(widths, settings);
  const channels = pointedChannels(antenna, settings);
  const referenceMhz = antenna.reference_frequency_mhz ?? (channels[0] + channels[channels.length - 1]) / 2;
  const scaleAt = (frequencyMhz: number): number => (frequencyMhz / referenceMhz) ** settings.width_exponent;

  const blurred = new Map<number, Surface>();
  function seenWith(exactSigma: number): Surface {
    // Rounded, so that the Sun's slowly changing size does not need a table for every pass.
    const sigma = Number(exactSigma.toPrecision(3));
    const seen = blurred.get(sigma) ?? surface.blurred(sigma * breadth, sigma * length);
    blurred.set(sigma, seen);
    return seen;
  }

  function beamAt(crossOffsetDeg: number, scanOffsetDeg: number): TrueBeam {
    const [peakCross, peakScan] = [sinDeg(crossOffsetDeg), sinDeg(scanOffsetDeg)];
    const [west, east] = [across.low, across.high].map((x) => asinDeg(peakCross + x / breadth));
    const scanEdgesDeg = (frequencyMhz: number): number[] =>
      [along.low, along.high].map((y) => asinDeg(peakScan + y / (length * scaleAt(frequencyMhz))));
    const [north, south] = scanEdgesDeg(referenceMhz);
    const responseOf =
      (seen: Pick<Surface, 'at'>, scale: number): Response =>
      (crossSine, scanSine) =>
        seen.at((crossSine - peakCross) * breadth * scale, (scanSine - peakScan) * length * scale);
    const figures: DishFigures = {
      reference_frequency_mhz: referenceMhz,
      scan_width_deg: south - north,
      cross_width_deg: east - west,
      scan_offset_deg: (north + south) / 2,
      cross_offset_deg: (west + east) / 2,
      first_sidelobe_low_db: along.lowSidelobeDb,
      first_sidelobe_high_db: along.highSidelobeDb,
      cross_sidelobe_low_db: across.lowSidelobeDb,
      cross_sidelobe_high_db: across.highSidelobeDb,
      ...ellipse,
      throw_deg: settings.throw_deg ?? null,
    };
    return {
      figures,
      aperture: {
        ...values,
        scan_offset_deg: scanOffsetDeg,
        cross_offset_deg: crossOffsetDeg,
        length_wavelengths: length,
        breadth_wavelengths: breadth,
      },
      orientation: { turn_deg: null, tilt_deg: null },
      lawDeg: () => scanOffsetDeg,
      scanWidthDeg: (frequencyMhz) => scanEdgesDeg(frequencyMhz).reduce((low, high) => high - low),
      axes({ pointing = antenna.pointing }) {
        if (pointing)
          return pointedAxes(pointing.azimuth_deg, pointing.elevation_deg, antenna.mount, antenna.site.latitude_deg);
        throw new InputError('neither the schedule nor the antenna says where the antenna points', {
          remedy: 'Add "pointing: { azimuth_deg, elevation_deg }" to the antenna or to each pass.',
        });
      },
      responses: (frequenciesMhz, sourceSigmaRad) =>
        frequenciesMhz.map(scaleAt).map((scale) => responseOf(seenWith(sourceSigmaRad * scale), scale)),
      discResponses: (frequenciesMhz, radiiRad) =>
        frequenciesMhz
          .map(scaleAt)
          .map((scale, i) =>
            responseOf(seenOverDisc(surface, radiiRad[i] * breadth * scale, radiiRad[i] * length * scale), scale),
          ),
    };
  }

  const [mostScanDeg, mostCrossDeg] = [OFFSET_WIDTHS * widths.scanWidthDeg, OFFSET_WIDTHS * widths.crossWidthDeg];
  const scanDeg = setOrDrawn(settings, 'scan_offset_deg', -mostScanDeg, mostScanDeg);
  const crossDeg = setOrDrawn(settings, 'cross_offset_deg', -mostCrossDeg, mostCrossDeg);
  const { throw_deg: throwDeg, throw_angle_deg: angleDeg = 0 } = settings;
  if (!throwDeg) return beamAt(crossDeg, scanDeg);
  const [otherCrossDeg, otherScanDeg] = [crossDeg + throwDeg * cosDeg(angleDeg), scanDeg + throwDeg * sinDeg(angleDeg)];
  if (Math.hypot(otherCrossDeg, otherScanDeg) <= Math.hypot(crossDeg, scanDeg)) {
    throw new InputError('the second beam of the pair would lie nearer the axis than the first', {
      remedy: 'Use a larger throw_deg, another throw_angle_deg or smaller offsets.',
    });
  }
  return { ...beamAt(crossDeg, scanDeg), reference: beamAt(otherCrossDeg, otherScanDeg) };
}
