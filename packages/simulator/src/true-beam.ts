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
  axes(pass: ScheduledPass): Axes;
  /** For each frequency, the response to a Gaussian source of this standard deviation; a point gives 1 at the peak. */
  responses(frequenciesMhz: number[], sourceSigmaRad: number): Response[];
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
