import type { TypedTables } from './binary/typed-table';
import type { IngestOptions } from './options';
import type { SampleBuilder } from './sample-builder';

export interface ReaderInput {
  /** For messages. */
  path: string;
  options: IngestOptions;
  /** The site's, for sidereal stamps. Absent if the stage was called with no antenna. */
  longitudeDeg?: number;
  /** Whether `time_zone` gives way to a zone that the file names. */
  zoneIsDefault?: boolean;
  /** Set where the file is no recording. The tables that a container holds then go here, and make no samples. */
  divert?: {
    typed(tables: TypedTables): Promise<void>;
    text(input: ReaderInput, samples: SampleBuilder): Promise<void>;
  };
  /** The file from its first byte, gunzipped and limited in size. Each call starts afresh, and reports progress. */
  chunks(): AsyncIterable<Buffer>;
  /** The same as one buffer, for formats that cannot be streamed. */
  bytes(): Promise<Buffer>;
  warn(code: string, message: string): void;
  progress(message: string): Promise<void>;
}

export const MAX_COMMENTS = 100;

/** How the file was taken. The stage applies the scale and the stamp position, and the options overrule both. */
export interface Interpretation {
  /** In words, for the recordings table. */
  format: string;
  timeBasis: string;
  /** Absent if the file does not say. */
  powerUnit?: IngestOptions['power_unit'];
  /** The power column's unit as its heading or metadata writes it, such as `uV`. Absent if there is none. */
  powerUnitText?: string;
  /** The file's first comment and title lines, or its metadata as `key: value`. */
  comments?: string[];
  /** Absent for the middle. */
  stamp?: IngestOptions['stamp'];
  /** The length of an integration, if the file states it. */
  integrationS?: number;
  /** The distance between the beams of a switched pair. Absent for one beam. */
  throwDeg?: number;
}

/** One file format. It adds samples in any order, powers as the file has them, or throws an InputError. */
export type Reader = (input: ReaderInput, samples: SampleBuilder) => Promise<Interpretation>;

/** A piece of the user's file, fit for a message. */
export const quote = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
