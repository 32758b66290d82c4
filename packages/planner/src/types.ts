import type { Antenna, Pattern, PatternPass, ScheduledPass, SkyMap, SkyPath, Source } from '@driftbeam/core';
import type { MeasuredLaw } from './channel-law';
import type { DateRange } from './dates';

export interface PlanningMap extends SkyMap {
  /** False if the brightness is in an unknown unit. */
  inKelvin: boolean;
}

export interface PlanRequest {
  antenna: Antenna;
  sources: Source[];
  range: DateRange;
  /** An IANA name; by default this computer's zone. */
  timeZone?: string;
  /** In place of the description's half-power widths. */
  scanWidthDeg?: number;
  crossWidthDeg?: number;
  /** Surveys of the diffuse sky, in place of the catalogue's figures. */
  skyMaps?: PlanningMap[];
  /** Frequency-scanned antennas only. */
  temperatureC?: number;
  feed?: 1 | -1;
  marginDeg?: number;
  rasterMhz?: number;
  measured?: MeasuredLaw;
  /** Pointed antennas only. */
  frequenciesMhz?: number[];
  /** By default drifts. Any other needs a steerable antenna. */
  pattern?: Pattern;
}

/** What a pass holds apart from its times. */
interface Setup extends Pick<
  ScheduledPass,
  'source' | 'interval_s' | 'frequencies_mhz' | 'feed' | 'pointing' | 'pattern'
> {
  /** Where the source is at cross = 0. For a pointed antenna this is the miss distance, positive south. */
  scan_deg: number;
  /** The frequency that puts the beam on the source; null for a pointed antenna that states none. */
  frequency_mhz: number | null;
  law?: 'nominal' | 'measured';
  /** The channels cover the source's track between the half-power points if the law is off by up to this much either way. */
  margin_deg?: number;
}

export type Recording = Setup & Omit<ScheduledPass, 'pointings'> & Partial<Pick<PatternPass, 'pointings'>>;

export type PlannedPointing = { time_utc: string } & Omit<PatternPass['pointings'][number], 'time_unix_s'>;

export interface PlannedPass extends Setup {
  transit_utc: string;
  transit_local: string;
  start_utc: string;
  stop_utc: string;
  elevation_deg: number;
  /** Null for the Sun itself. */
  sun_distance_deg: number | null;
  /** What to command, in a cross, a raster or a grid. */
  pointings?: PlannedPointing[];
}

/** A remark on one pass. Those with the same code are given once for each source. */
export interface Remark {
  code: string;
  text: string;
}

/** One daily crossing: what to record, or why there is nothing. */
export type Visit = { recordings: Recording[]; remarks: Remark[] } | { reason: string };

/** How one kind of antenna meets a source. */
export interface Planner {
  nextTransit(path: SkyPath, fromUnixS: number): number | undefined;
  /** The frequency at which the widths hold; absent if it is the recording's own. */
  referenceMhz?: number;
  visit(path: SkyPath, transitUnixS: number): Visit;
  /** Whether the Sun itself comes into the beam during a recording. */
  seesSun(recording: Recording, sun: SkyPath): boolean;
}

export interface Plan {
  format: 1;
  first_date: string;
  last_date: string;
  time_zone: string;
  passes: PlannedPass[];
  out_of_reach: { source: string; days: number; reason: string }[];
  warnings: { code: string; message: string }[];
  /** The widths that the plan was made for. */
  beam: { scan_width_deg: number; cross_width_deg: number };
  /** The temperature of the air that the law was moved to. */
  temperature_c?: number;
  antenna: Antenna;
  sources: Source[];
}
