import { asinDeg, type BeamWidths, InputError, pointedAxes, type PointedGeometry, sinDeg } from '@driftbeam/core';
import { lobesOf } from './aperture/curve';
import { discPattern, type Surface } from './aperture/disc';
import type { Settings } from './options';
import { Random } from './random';
import { setOrDrawn, type TrueBeam } from './true-beam';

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

/** A tapered elliptical aperture with defocus, and coma in a seeded direction. */
export function pointedBeam(antenna: PointedGeometry, widths: BeamWidths, settings: Settings): TrueBeam {
  const [mostScanDeg, mostCrossDeg] = [OFFSET_WIDTHS * widths.scanWidthDeg, OFFSET_WIDTHS * widths.crossWidthDeg];
  const aperture = {
    edge_taper: setOrDrawn(settings, 'edge_taper', 0.5, 0.8),
    quadratic_phase_rad: setOrDrawn(settings, 'quadratic_phase_rad', -0.3, 0.3),
    cubic_phase_rad: setOrDrawn(settings, 'cubic_phase_rad', -0.5, 0.5),
    coma_angle_rad: new Random(settings.antenna_seed, 'coma').uniform(0, Math.PI),
    scan_offset_deg: setOrDrawn(settings, 'scan_offset_deg', -mostScanDeg, mostScanDeg),
    cross_offset_deg: setOrDrawn(settings, 'cross_offset_deg', -mostCrossDeg, mostCrossDeg),
  };
  const surface = discPattern((x, y) => {
    const radiusSquared = x * x + y * y;
    const alongComa = x * Math.cos(aperture.coma_angle_rad) + y * Math.sin(aperture.coma_angle_rad);
    return {
      amplitude: 1 - aperture.edge_taper * radiusSquared,
      phaseRad: radiusSquared * (aperture.quadratic_phase_rad + aperture.cubic_phase_rad * alongComa),
    };
  });
  const [across, along] = [lobesOf((x) => surface.at(x, 0)), lobesOf((y) => surface.at(0, y))];

  const channels = pointedChannels(antenna, settings);
  const referenceMhz = antenna.reference_frequency_mhz ?? (channels[0] + channels[channels.length - 1]) / 2;
  // Both diameters are in wavelengths at the reference frequency.
  const breadth = (across.high - across.low) / (2 * sinDeg(widths.crossWidthDeg / 2));
  const length = (along.high - along.low) / (2 * sinDeg(widths.scanWidthDeg / 2));
  const [peakCross, peakScan] = [sinDeg(aperture.cross_offset_deg), sinDeg(aperture.scan_offset_deg)];
  const [west, east] = [across.low, across.high].map((x) => asinDeg(peakCross + x / breadth));
  const scaleAt = (frequencyMhz: number): number => (frequencyMhz / referenceMhz) ** settings.width_exponent;
  const scanEdgesDeg = (frequencyMhz: number): number[] =>
    [along.low, along.high].map((y) => asinDeg(peakScan + y / (length * scaleAt(frequencyMhz))));
  const [north, south] = scanEdgesDeg(referenceMhz);

  const blurred = new Map<number, Surface>();
  function seenWith(exactSigma: number): Surface {
    // Rounded, so that the Sun's slowly changing size does not need a table for every pass.
    const sigma = Number(exactSigma.toPrecision(3));
    const seen = blurred.get(sigma) ?? surface.blurred(sigma * breadth, sigma * length);
    blurred.set(sigma, seen);
    return seen;
  }

  return {
    figures: {
      reference_frequency_mhz: referenceMhz,
      scan_width_deg: south - north,
      cross_width_deg: east - west,
      scan_offset_deg: (north + south) / 2,
      cross_offset_deg: (west + east) / 2,
      first_sidelobe_low_db: along.lowSidelobeDb,
      first_sidelobe_high_db: along.highSidelobeDb,
    },
    aperture: { ...aperture, length_wavelengths: length, breadth_wavelengths: breadth },
    orientation: { turn_deg: null, tilt_deg: null },
    lawDeg: () => aperture.scan_offset_deg,
    scanWidthDeg: (frequencyMhz) => scanEdgesDeg(frequencyMhz).reduce((low, high) => high - low),
    axes({ pointing = antenna.pointing }) {
      if (pointing)
        return pointedAxes(pointing.azimuth_deg, pointing.elevation_deg, antenna.mount, antenna.site.latitude_deg);
      throw new InputError('neither the schedule nor the antenna says where the antenna points', {
        remedy: 'Add "pointing: { azimuth_deg, elevation_deg }" to the antenna or to each pass.',
      });
    },
    responses: (frequenciesMhz, sourceSigmaRad) =>
      frequenciesMhz.map((frequencyMhz) => {
        const scale = scaleAt(frequencyMhz);
        const seen = seenWith(sourceSigmaRad * scale);
        return (crossSine, scanSine) =>
          seen.at((crossSine - peakCross) * breadth * scale, (scanSine - peakScan) * length * scale);
      }),
  };
}
