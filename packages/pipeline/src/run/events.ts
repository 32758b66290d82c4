import type { TableHashes } from '../cache/cache';

/** One file of one file step. */
export interface Recording {
  origin: string;
  path: string;
  name: string;
}

/** What flows between steps: references to the tables of one recording, or of a step that runs once. */
export interface Part {
  recording?: Recording;
  /** The hash of the recording's file, from a file step. */
  fileHash?: string;
  tables: TableHashes;
}

export interface StepOutcome {
  name: string;
  stage: string;
  /** `ran` if the stage ran for any of the step's recordings. */
  state: 'ran' | 'cached';
  reason: string;
  parts: Part[];
  /** The cache keys of its last run, if that was for the same antenna. */
  previousKeys?: string[];
}

export type RunEvent =
  | { type: 'progress'; step: string; done: number; total: number; message: string }
  | { type: 'warning'; step: string; code: string; message: string }
  | { type: 'finished'; outcome: StepOutcome };
