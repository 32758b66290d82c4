import type { SampleBuilder } from './sample-builder';

export interface ReaderInput {
  /** For messages. */
  path: string;
  /** The file from its first byte. */
  chunks: AsyncIterable<Buffer>;
  warn(code: string, message: string): void;
}

/** How the file was taken, in words for the recordings table. */
export interface Interpretation {
  format: string;
  timeBasis: string;
}

/** One file format. It adds samples in any order, and throws an InputError for what it cannot take. */
export type Reader = (input: ReaderInput, samples: SampleBuilder) => Promise<Interpretation>;
