import type { Table } from 'apache-arrow';
import type { z } from 'zod';
import type { Antenna } from './config/antenna';
import { NOTES } from './tables/pattern-tables';
import type { Row, TableSpec } from './tables/spec';
import { tableOfRows } from './tables/write';
import type { WorkerPool } from './worker-pool';

/** A stage's input tables by name. Several tables under one name count as one, end to end; an absent one is []. */
export type StageInputs = Readonly<Record<string, readonly Table[]>>;
export type StageOutputs = Record<string, Table>;

export interface StageContext<AntennaData = unknown> {
  /** What the stage's `antenna` function picked. */
  antenna: AntennaData;
  /** The file to read, for a stage of scope `file`. Only `name` may reach a table, so that a folder can move. */
  file?: { path: string; name: string };
  /** The most threads that the stage may keep busy. It is no part of a cache key, so no table may depend on it. */
  jobs: number;
  /** The run's workers, which know only the built-in stages. */
  pool?: WorkerPool;
  warn(code: string, message: string): void;
  /** Says how a long job is going. Await it now and then: it lets other work run, and rejects once cancelled. */
  progress(message: string): Promise<void>;
}

/** A function from named Arrow tables and checked options to named Arrow tables. */
export interface Stage<Options = unknown, AntennaData = unknown> {
  name: string;
  summary: string;
  /**
   * `file`: runs once for each file that its `files` option (a path or glob, or a list of them) names.
   * `recording`: runs once for each recording, on that recording's tables.
   * `joined`: runs once, on the tables of all recordings.
   */
  scope: 'file' | 'recording' | 'joined';
  options: z.ZodType<Options>;
  needs: readonly TableSpec[];
  /** Tables that it uses when an earlier step gives them. */
  mayUse?: readonly TableSpec[];
  /** Besides `notes`, which every stage gives. */
  gives: readonly TableSpec[];
  /** Picks the part of the antenna that the stage sees. A change to any other part leaves its cache valid. */
  antenna?(antenna: Antenna): AntennaData;
  /** Set if it can also be called with no antenna. The context's is then undefined. */
  antennaIsOptional?: boolean;
  /** For scope `file`: adds to the options what follows from the files taken together. The result is again valid options. */
  amongFiles?(options: Options, paths: readonly string[]): Options;
  /** Replaces names and paths in the options by what they stand for. The result is again valid options. */
  resolve?(options: Options, baseFolder: string): Options;
  /** For scope `file`: refuses a file that it would not read, before the whole of it is hashed. */
  checkFile?(path: string): void;
  /** For scope `file`: what the stage reads from beside a file. It is part of that file's cache key. */
  beside?(path: string): string | undefined;
  run(inputs: StageInputs, options: Options, context: StageContext<AntennaData>): StageOutputs | Promise<StageOutputs>;
}

export function defineStage<Options, AntennaData = undefined>(
  stage: Stage<Options, AntennaData>,
): Stage<Options, AntennaData> {
  return stage;
}

export type StageSetting<AntennaData> = Pick<StageContext<AntennaData>, 'antenna' | 'file'> &
  Partial<Pick<StageContext, 'progress' | 'jobs' | 'pool'>>;

/** Runs a stage on checked, resolved options, and adds its warnings as the `notes` table. */
export async function runStage<Options, AntennaData>(
  stage: Stage<Options, AntennaData>,
  inputs: StageInputs,
  options: Options,
  setting: StageSetting<AntennaData>,
): Promise<StageOutputs> {
  const notes: Row<typeof NOTES>[] = [];
  const outputs = await stage.run(inputs, options, {
    ...setting,
    jobs: setting.jobs ?? 1,
    progress: setting.progress ?? (() => Promise.resolve()),
    warn: (code, message) => notes.push({ code, message }),
  });
  return { ...outputs, [NOTES.name]: tableOfRows(NOTES, notes) };
}
