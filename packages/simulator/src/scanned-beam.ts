import {
  asinDeg,
  type BeamWidths,
  cosDeg,
  InputError,
  scannedAxes,
  type ScannedGeometry,
  sinDeg,
} from '@driftbeam/core';
import { lobesOf } from './aperture/curve';
import { linePattern } from './aperture/line';
import type { Settings } from './options';
import { setOrDrawn, type TrueBeam } from './true-beam';
import { trueLaw } from './true-law';

const LINE_REACH = 48;
const HORN_REACH = 12;

/** A line of slots fed by a traveling wave, which forms the narrow side of the fan, in a horn, which forms the broad one. */
export function scannedBeam(antenna: ScannedGeometry, widths: BeamWidths, settings: Settings): TrueBeam {
  const aperture = {
    line_decay_np: setOrDrawn(settings, 'line_decay_np', 0.3, 1.2),
    quadratic_phase_rad: setOrDrawn(settings, 'quadratic_phase_rad', -0.3, 0.3),
    cubic_phase_rad: setOrDrawn(settings, 'cubic_phase_rad', -0.35, 0.35),
    edge_taper: setOrDrawn(settings, 'edge_taper', 0.5, 1),
    cross_offset_deg: setOrDrawn(
      settings,
      'cross_offset_deg',
      -0.08 * widths.crossWidthDeg,
      0.08 * widths.crossWidthDeg,
    ),
  };
  const line = linePattern(
    (place) => ({
      amplitude: Math.exp((-aperture.line_decay_np * place) / 2),
      phaseRad: aperture.quadratic_phase_rad * place ** 2 + aperture.cubic_phase_rad * place ** 3,
    }),
    LINE_REACH,
  );
  const horn = linePattern(
    (place) => ({ amplitude: 1 - aperture.edge_taper * (1 - Math.cos((Math.PI * place) / 2)), phaseRad: 0 }),
    HORN_REACH,
  );
  const [along, across] = [lobesOf((x) => line.at(x)), lobesOf((x) => horn.at(x))];

  const lawDeg = trueLaw(antenna, settings);
  const referenceMhz = antenna.reference_frequency_mhz;
  const peakDeg = lawDeg(referenceMhz);
  if (Number.isNaN(peakDeg)) {
    throw new InputError('the scan law gives no beam at the reference frequency', {
      remedy: "Check the antenna's scan_law and reference_frequency_mhz.",
    });
  }
  // Both sizes are in wavelengths at the reference frequency.
  const length = (along.high - along.low) / (2 * sinDeg(widths.scanWidthDeg / 2) * cosDeg(peakDeg));
  const breadth = (across.high - across.low) / (2 * sinDeg(widths.crossWidthDeg / 2));
  const leanSine = sinDeg(aperture.cross_offset_deg);
  const [scanLowDeg, scanHighDeg] = [along.low, along.high].map((x) => asinDeg(sinDeg(peakDeg) + x / length));
  const [crossLowDeg, crossHighDeg] = [across.low, across.high].map((x) => asinDeg(leanSine + x / breadth));
  const turnDeg = antenna.turn_deg + settings.turn_error_deg;

  return {
    figures: {
      reference_frequency_mhz: referenceMhz,
      scan_width_deg: scanHighDeg - scanLowDeg,
      cross_width_deg: crossHighDeg - crossLowDeg,
      scan_offset_deg: null,
      cross_offset_deg: (crossLowDeg + crossHighDeg) / 2,
      first_sidelobe_low_db: along.lowSidelobeDb,
      first_sidelobe_high_db: along.highSidelobeDb,
    },
    aperture: { ...aperture, length_wavelengths: length, breadth_wavelengths: breadth },
    orientation: { turn_deg: turnDeg, tilt_deg: antenna.tilt_deg },
    lawDeg,
    axes: () => scannedAxes(turnDeg, antenna.tilt_deg),
    responses(frequenciesMhz, sourceSigmaRad) {
      // The channels of a pass lie so close together that the source has one size, in beam widths, on all of them.
      const middleMhz = frequenciesMhz[frequenciesMhz.length >> 1];
      const sigma = (sourceSigmaRad * middleMhz) / referenceMhz;
      const seenLine = line.blurred(sigma * length * (cosDeg(lawDeg(middleMhz)) || 1));
      const seenHorn = horn.blurred(sigma * breadth);
      return frequenciesMhz.map((frequencyMhz) => {
        const [peakSine, scale] = [sinDeg(lawDeg(frequencyMhz)), frequencyMhz / referenceMhz];
        return (crossSine, scanSine) =>
          seenLine.at((scanSine - peakSine) * length * scale) * seenHorn.at((crossSine - leanSine) * breadth * scale);
      });
    },
  };
}
