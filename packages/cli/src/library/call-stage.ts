import { basename } from 'node:path';
import { type Antenna, InputError, loadAntenna, runStage, type Stage, type StageOutputs } from '@driftbeam/core';
import { checkOptions, findStage, tablesTaken } from '@driftbeam/pipeline';
import type { Table } from 'apache-arrow';
import { STAGES } from '../stages';

export interface StageCall {
  /** As under `with` in a pipeline, with paths relative to the working directory. A file stage takes one file. */
  options?: Record<string, unknown>;
  /** A preset's name, a file, or the description, for a stage that uses the antenna. */
  antenna?: string | Antenna | Record<string, unknown>;
}

/**
 * Calls a stage, by its name, its module's path or its definition, on Arrow tables by kind. It ignores kinds that
 * the stage does not take, so one stage's result can be handed to the next. Nothing is cached. The warnings are in the
 * `notes` table.
 */
export async function callStage<Options, AntennaData>(
  given: string | Stage<Options, AntennaData>,
  tables: Readonly<Record<string, Table | readonly Table[]>>,
  { options = {}, antenna }: StageCall = {},
): Promise<StageOutputs> {
  const stage = typeof given === 'string' ? findStage(given, STAGES).stage : (given as Stage);
  const subject = `stage "${stage.name}"`;
  const checked = checkOptions(stage, { value: options, locate: () => ({}) }, subject);
  const resolved = stage.resolve?.(checked, process.cwd()) ?? checked;
  const missing = stage.needs.map(({ name }) => name).filter((name) => !tables[name]);
  if (missing.length > 0) {
    throw new InputError(`${subject} lacks tables: ${missing.join(', ')}`, {
      remedy: 'Pass the tables of the earlier stages too.',
    });
  }
  if (stage.antenna && !stage.antennaIsOptional && antenna === undefined)
    throw new InputError(`${subject} needs the antenna`, { remedy: 'Give `antenna`.' });
  const paths = stage.scope === 'file' ? [(resolved as { files: string | string[] }).files].flat() : [];
  if (paths.length > 1)
    throw new InputError(`${subject} reads one file at a time`, { remedy: 'Call it for each file.' });

  const taken = tablesTaken(stage).map(({ name }) => [name, [tables[name] ?? []].flat()]);
  return runStage(stage, Object.fromEntries(taken), resolved, {
    antenna:
      antenna === undefined
        ? undefined
        : stage.antenna?.(loadAntenna({ value: antenna, locate: () => ({}) }, process.cwd())),
    file: paths.map((path) => ({ path, name: basename(path) }))[0],
  });
}
