// The shape of calibration.json and beam-model.json. docs/results.md describes every field.
import type { Antenna, K_STR, LAW, PASS_FITS, Row, SHAPE, SOLUTION, SupportPoint, TRANSITS } from '@driftbeam/core';

/** A table's row as JSON holds it: NaN becomes null. */
export type JsonRow<R> = { [K in keyof R]: R[K] extends number ? number | null : R[K] };

/** `sigma_repeat` is the part of `sigma` that differs between two observations of the same sources. */
export type MeasuredFigure = { value: number; sigma: number | null; sigma_repeat?: number };
export type HeldFigure = { value: number; held: true; reason: string };
export type MissingFigure = { value: null; reason: string };
export type Figure = MeasuredFigure | HeldFigure | MissingFigure;

export const BEAM_FIGURES = [
  'scan_width_deg',
  'cross_width_deg',
  'scan_offset_deg',
  'cross_offset_deg',
  'first_sidelobe_low_db',
  'first_sidelobe_high_db',
  'directivity_dbi',
] as const;

export type BeamFigureName = (typeof BEAM_FIGURES)[number];

/** A pointed beam's half-power ellipse, and a switched pair's throw. A result has only those that its fit gives. */
export const OPTIONAL_BEAM_FIGURES = ['major_width_deg', 'minor_width_deg', 'position_angle_deg', 'throw_deg'] as const;

export type OptionalBeamFigureName = (typeof OPTIONAL_BEAM_FIGURES)[number];

export const ALL_BEAM_FIGURES = [...BEAM_FIGURES, ...OPTIONAL_BEAM_FIGURES] as const;

export type AnyBeamFigureName = BeamFigureName | OptionalBeamFigureName;

export interface Beam
  extends
    Record<BeamFigureName, MeasuredFigure | MissingFigure>,
    Partial<Record<OptionalBeamFigureName, MeasuredFigure | MissingFigure>> {
  reference_frequency_mhz: number;
  low_mhz: number;
  high_mhz: number;
}

export interface LawPoint {
  frequency_mhz: number;
  scan_deg: number | null;
  sigma_deg: number | null;
  sigma_repeat_deg?: number | null;
  scan_width_deg?: number | null;
  scan_width_sigma_deg?: number | null;
  observed: boolean;
}

export interface ScanLaw {
  k_str: number[] | null;
  support_points?: SupportPoint[];
  /** The support points that were given, and not measured. Each has the angle that the transits show, if any lie there. */
  given_points?: (SupportPoint & { measured_scan_deg: number | null })[];
  /** Only where the passes had temperatures. The table holds at `reference_c`. */
  temperature?: { reference_c: number; deg_per_kelvin: MeasuredFigure | MissingFigure };
  table: LawPoint[];
}

export interface BudgetEntry {
  /** The figure's path in the calibration. */
  figure: string;
  cause: string;
  sigma: number;
  /** Whether another observation of the same sources, with the same description, has the same error. */
  repeats: boolean;
}

export type Verdict = 'met' | 'not met' | 'undecided';

export interface Rating {
  name: keyof Antenna['ratings'];
  /** In `unit`, so a gain is in dBi here. */
  limit: number;
  unit: 'deg' | 'dB' | 'dBi';
  value: number | null;
  sigma: number | null;
  verdict: Verdict;
  reason?: string;
}

interface PassIdentity {
  pass: string;
  source: string;
  recordings: string[];
  start_utc: string | null;
  end_utc: string | null;
}

export type Pass = PassIdentity &
  JsonRow<Omit<Row<typeof PASS_FITS>, 'pass' | 'source' | 'used' | 'reason' | `${string}_unix_s`>>;

export type UnusedPass = PassIdentity & { band_mhz: number | null; reason: string };

export type Transit = JsonRow<Omit<Row<typeof TRANSITS>, 'time_unix_s'>> & { time_utc: string | null };

export interface Recording {
  recording: string;
  format: string;
  time_basis: string;
  samples: number;
  channels: number;
  start_utc: string | null;
  end_utc: string | null;
  flags: Record<string, number>;
  /** Only for a switched pair: the distance between its beams, as the file or the options state it. */
  throw_deg?: number;
  /** Only for a recording that holds no pass: where the nearest source was. */
  no_source?: string;
  simulated?: true;
}

export interface Warning {
  code: string;
  message: string;
}

export interface Calibration {
  format: 1;
  method: string;
  /** Present if any recording is simulated. */
  simulated?: true;
  antenna: Pick<Antenna, 'name' | 'kind'>;
  scan_law: ScanLaw;
  orientation: { turn_deg: Figure; tilt_deg: Figure };
  beam: Beam;
  bands: Beam[];
  ratings: Rating[];
  /** Absent from the results of the first release. */
  budget?: BudgetEntry[];
  passes: Pass[];
  unused_passes: UnusedPass[];
  transits: Transit[];
  recordings: Recording[];
  warnings: Warning[];
  provenance: object;
  /** Where the recordings name receivers. The fields above then describe the first. */
  receivers?: ReceiverCalibration[];
}

export type ReceiverCalibration = { name: string } & Omit<
  Calibration,
  'format' | 'method' | 'simulated' | 'antenna' | 'recordings' | 'warnings' | 'provenance' | 'receivers'
>;

export interface BeamModel {
  format: 1;
  antenna: Antenna;
  solution: JsonRow<Row<typeof SOLUTION>>[];
  k_str: JsonRow<Row<typeof K_STR>>[];
  law: JsonRow<Row<typeof LAW>>[];
  shape: JsonRow<Row<typeof SHAPE>>[];
}
