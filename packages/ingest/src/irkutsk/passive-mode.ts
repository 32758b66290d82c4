import type { Channels } from './channels';

/** Records of one half-horn that are averaged together. */
export interface Spectrum {
  receiver: number;
  feed: number;
  samplingKhz: number;
  tuningKhz: number;
  /** What the records were labelled. */
  labelKhz: number;
  unixMs: number;
}

export type Reduced = Spectrum & Channels;

export interface Reading {
  receiver: number;
  feed: number;
  unixMs: number;
  frequencyKhz: number;
  tuningKhz?: number;
  power: number;
}

/** How the receiver moves from tuning to tuning. */
export interface PassiveMode {
  name: string;
  /** Whether each sample states its tuning. */
  keepsTuning: boolean;
  /** Call it for each record, in order. It gives the record's true tuning, or NaN if that is unknown. */
  tuningKhz(receiver: number, labelKhz: number): number;
  /** Whether the record last given to `tuningKhz` is a good one to begin an interval with. */
  beginsCycle(): boolean;
  /** Whether a record may be averaged with those that `spectrum` began with. */
  joins(spectrum: Spectrum, tuningKhz: number, labelKhz: number): boolean;
  /** The centre of one channel. */
  gridKhz(tuningKhz: number): number;
  /** Call it once, after the last record. */
  check(): void;
  /** The samples of one interval. */
  readings(spectra: Reduced[]): Reading[];
}
