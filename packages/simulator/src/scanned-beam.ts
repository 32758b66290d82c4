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
import { type LineField, linePattern } from './aperture/line';
import type { Settings } from './options';
import { type Receiver, setOrDrawn, type TrueBeam } from './true-beam';
import { trueLaw } from './true-law';

const LINE_REACH = 48;
const HORN_REACH = 12;
/** In the Irkutsk operators' model each half of the horn peaks 1° off centre, and their sum is 10.8° wide. */
const HALF_HORN_LEAN_WIDTHS = 1 / 10.8;
/** A half's effective breadth and area, of the whole's. It gives their 17.9°, and about their directivities of 4000 and 7000. */
const HALF_HORN_SHARE = 0.55;

/** The whole horn, or the half that leans towards positive or negative cross. */
type HornPart = 0 | 1 | -1;

/** A line of slots fed by a traveling wave, which forms the narrow side of the fan, in a horn, which forms the broad one. */
function scannedBeam(antenna: ScannedGeometry, widths: BeamWidths, settings: Settings, part: HornPart): TrueBeam {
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
  const hornField: LineField = (place) => ({
    amplitude: 1 - aperture.edge_taper * (1 - Math.cos((Math.PI * place) / 2)),
    phaseRad: 0,
  });
  const wholeHorn = linePattern(hornField, HORN_REACH);
  const horn = part ? linePattern((place) => hornField((place + part) / 2), HORN_REACH) : wholeHorn;
  const [along, acrossWhole, across] = [line, wholeHorn, horn].map((curve) => lobesOf((x) => curve.at(x)));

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
  const breadth =
    ((acrossWhole.high - acrossWhole.low) / (2 * sinDeg(widths.crossWidthDeg / 2))) * (part ? HALF_HORN_SHARE : 1);
  const leanSine = sinDeg(aperture.cross_offset_deg + part * HALF_HORN_LEAN_WIDTHS * widths.crossWidthDeg);
  const lineScale = (frequencyMhz: number): number => (frequencyMhz / referenceMhz) ** settings.width_exponent;
  const scanWidthDeg = (frequencyMhz: number): number =>
    [along.low, along.high]
      .map((x) => asinDeg(sinDeg(lawDeg(frequencyMhz)) + x / (length * lineScale(frequencyMhz))))
      .reduce((low, high) => high - low);
  const [crossLowDeg, crossHighDeg] = [across.low, across.high].map((x) => asinDeg(leanSine + x / breadth));
  const turnDeg = antenna.turn_deg + settings.turn_error_deg;

  return {
    figures: {
      reference_frequency_mhz: referenceMhz,
      scan_width_deg: scanWidthDeg(referenceMhz),
      cross_width_deg: crossHighDeg - crossLowDeg,
      scan_offset_deg: null,
      cross_offset_deg: (crossLowDeg + crossHighDeg) / 2,
      first_sidelobe_low_db: along.lowSidelobeDb,
      first_sidelobe_high_db: along.highSidelobeDb,
    },
    aperture: { ...aperture, length_wavelengths: length, breadth_wavelengths: breadth },
    orientation: { turn_deg: turnDeg, tilt_deg: antenna.tilt_deg },
    lawDeg,
    scanWidthDeg,
    axes: () => scannedAxes(turnDeg, antenna.tilt_deg),
    responses(frequenciesMhz, sourceSigmaRad) {
      // The channels of a pass lie so close together that the source has one size, in beam widths, on all of them.
      const middleMhz = frequenciesMhz[frequenciesMhz.length >> 1];
      const sigma = (sourceSigmaRad * middleMhz) / referenceMhz;
      const stretch = lineScale(middleMhz) / (middleMhz / referenceMhz);
      const seenLine = line.blurred(sigma * stretch * length * (cosDeg(lawDeg(middleMhz)) || 1));
      const seenHorn = horn.blurred(sigma * breadth);
      return frequenciesMhz.map((frequencyMhz) => {
        const [beamDeg, scanScale, crossScale] = [
          lawDeg(frequencyMhz),
          lineScale(frequencyMhz),
          frequencyMhz / referenceMhz,
        ];
        const peakSine = sinDeg(beamDeg);
        return (crossSine, scanSine, lawShiftDeg) =>
          seenLine.at((scanSine - (lawShiftDeg ? sinDeg(beamDeg + lawShiftDeg) : peakSine)) * length * scanScale) *
          seenHorn.at((crossSine - leanSine) * breadth * crossScale);
      });
    },
  };
}

/** One receiver on the whole horn, or one on each half. `widths` are those of the whole. */
export function scannedReceivers(antenna: ScannedGeometry, widths: BeamWidths, settings: Settings): Receiver[] {
  if (!settings.half_horns) return [{ beam: scannedBeam(antenna, widths, settings, 0), areaShare: 1 }];
  return [
    { name: 'upper', beam: scannedBeam(antenna, widths, settings, 1), areaShare: HALF_HORN_SHARE },
    { name: 'lower', beam: scannedBeam(antenna, widths, settings, -1), areaShare: HALF_HORN_SHARE },
  ];
}
