// A dish's aperture, and the pattern that it gives.
import { asinDeg, type BeamWidths, DEG_PER_RAD, RAD_PER_DEG, sinDeg } from '@driftbeam/core';
import { type Lobes, lobesOf } from './aperture/curve';
import { discPattern, type Surface } from './aperture/disc';
import { halfPowerEllipse, ovalPattern } from './aperture/ellipse';
import type { Settings } from './options';
import { Random } from './random';
import { type DishFigures, setOrDrawn } from './true-beam';

export interface DishAperture {
  /** What it was made with, whether set or drawn. */
  values: Record<string, number>;
  /** Against the cross sine times `breadth`, and the scan sine times `length`, from the peak. */
  surface: Surface;
  /** Both are in wavelengths at the reference frequency. */
  breadth: number;
  length: number;
  /** The cuts through the peak, along cross and along scan. */
  across: Lobes;
  along: Lobes;
  ellipse: Pick<DishFigures, 'major_width_deg' | 'minor_width_deg' | 'position_angle_deg'>;
}

const sineWidth = (widthDeg: number): number => 2 * sinDeg(widthDeg / 2);

/** A tapered ellipse with defocus, coma and a central blockage. It has the given widths, or the options' ellipse. */
export function dishAperture(widths: BeamWidths, settings: Settings): DishAperture {
  const angleRad = (givenDeg: number | undefined, purpose: string): number =>
    givenDeg === undefined ? new Random(settings.antenna_seed, purpose).uniform(0, Math.PI) : givenDeg * RAD_PER_DEG;
  const values = {
    edge_taper: setOrDrawn(settings, 'edge_taper', 0.5, 0.8),
    quadratic_phase_rad: setOrDrawn(settings, 'quadratic_phase_rad', -0.3, 0.3),
    cubic_phase_rad: setOrDrawn(settings, 'cubic_phase_rad', -0.5, 0.5),
    coma_angle_rad: angleRad(settings.coma_angle_deg, 'coma'),
    blockage: settings.blockage ?? 0,
  };
  const round = discPattern((x, y) => {
    const radiusSquared = x * x + y * y;
    const alongComa = x * Math.cos(values.coma_angle_rad) + y * Math.sin(values.coma_angle_rad);
    return {
      amplitude: 1 - values.edge_taper * radiusSquared,
      phaseRad: radiusSquared * (values.quadratic_phase_rad + values.cubic_phase_rad * alongComa),
    };
  }, values.blockage);

  const { major_width_deg: majorDeg, minor_width_deg: minorDeg } = settings;
  const surface =
    majorDeg && minorDeg
      ? ovalPattern(round, sineWidth(majorDeg) / sineWidth(minorDeg), angleRad(settings.position_angle_deg, 'oval'))
      : round;
  const [across, along] = [lobesOf((x) => surface.at(x, 0)), lobesOf((y) => surface.at(0, y))];
  const ovalSize = majorDeg && halfPowerEllipse(surface).major / sineWidth(majorDeg);
  const breadth = ovalSize ?? (across.high - across.low) / sineWidth(widths.crossWidthDeg);
  const length = ovalSize ?? (along.high - along.low) / sineWidth(widths.scanWidthDeg);

  const size = Math.max(breadth, length);
  const onSky = halfPowerEllipse({ at: (x, y) => surface.at((x * breadth) / size, (y * length) / size) });
  const ellipse = {
    major_width_deg: 2 * asinDeg(onSky.major / size / 2),
    minor_width_deg: 2 * asinDeg(onSky.minor / size / 2),
    position_angle_deg: onSky.angleRad * DEG_PER_RAD,
  };
  return { values, surface, breadth, length, across, along, ellipse };
}
