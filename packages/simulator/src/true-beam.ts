import { type Antenna, type Axes, type BeamWidths, InputError, type ScheduledPass } from '@driftbeam/core';
import type { Settings } from './options';
import { Random } from './random';

/**
 * Power from a source at two direction sines: towards positive cross, and towards positive scan. The weather may add
 * an angle to a scan law.
 */
export type Response = (crossSine: number, scanSine: number, lawShiftDeg?: number) => number;

export interface BeamFigures {
  reference_frequency_mhz: number;
  scan_width_deg: number;
  cross_width_deg: number;
  scan_offset_deg: number | null;
  cross_offset_deg: number;
  first_sidelobe_low_db: number;
  first_sidelobe_high_db: number;
}

export interface DishFigures extends BeamFigures {
  /** The half-power ellipse. The angle is the major axis's, from cross towards scan. */
  major_width_deg: number;
  minor_width_deg: number;
  position_angle_deg: number;
  /** The first sidelobes on the cross axis through the peak. The other two are on the scan axis. */
  cross_sidelobe_low_db: number;
  cross_sidelobe_high_db: number;
  /** Null without a switched pair. */
  throw_deg: number | null;
}

/** The antenna as it really is, as against its description. */
export interface TrueBeam {
  figures: BeamFigures;
  /** The values that the aperture was made with, whether set or drawn. */
  aperture: Record<string, number>;
  orientation: { turn_deg: number | null; tilt_deg: number | null };
  /** The scan angle of the peak, for the forward feed. */
  lawDeg(frequencyMhz: number): number;
  /** The half-power width on the sky. */
  scanWidthDeg(frequencyMhz: number): number;
  axes(pass: Pick<ScheduledPass, 'pointing'>): Axes;
  /** For each frequency, the response to a Gaussian source of this standard deviation; a point gives 1 at the peak. */
  responses(frequenciesMhz: number[], sourceSigmaRad: number): Response[];
  /** Likewise to a uniform disc, with a radius for each frequency. Only a dish has it. */
  discResponses?(frequenciesMhz: number[], radiiRad: number[]): Response[];
  /** The second beam of a switched pair, whose power is subtracted. */
  reference?: TrueBeam;
}

export interface Receiver {
  /** An antenna's only receiver has none. */
  name?: string;
  beam: TrueBeam;
  /** Of the whole antenna's effective area. */
  areaShare: number;
}

const WIDTH_SPREAD = 0.07;

type Drawn =
  'scan_offset_deg' | 'cross_offset_deg' | 'line_decay_np' | 'edge_taper' | `${'quadratic' | 'cubic'}_phase_rad`;

/** An option's value, or else one drawn for this antenna from a range. */
export const setOrDrawn = (settings: Settings, name: Drawn, low: number, high: number): number =>
  settings[name] ?? new Random(settings.antenna_seed, name).uniform(low, high);

export function trueWidths({ nominal_beam, ratings }: Antenna, settings: Settings): BeamWidths {
  if (settings.major_width_deg && settings.minor_width_deg) {
    const meanDeg = Math.sqrt(settings.major_width_deg * settings.minor_width_deg);
    return { scanWidthDeg: meanDeg, crossWidthDeg: meanDeg };
  }
  const [scanWidthDeg, crossWidthDeg] = (['scan_width_deg', 'cross_width_deg'] as const).map((name) => {
    const nominalDeg = nominal_beam?.[name] ?? ratings[`max_${name}`] ?? NaN;
    const widthDeg =
      settings[name] ?? nominalDeg * (1 + WIDTH_SPREAD * new Random(settings.antenna_seed, name).uniform(-1, 1));
    if (widthDeg <= 45) return widthDeg;
    throw new InputError(`a simulation needs the beam's ${name}, of 45° at most`, {
      remedy: `Give the antenna a nominal_beam, or add --set simulate.${name}=VALUE.`,
    });
  });
  return { scanWidthDeg, crossWidthDeg };
}
