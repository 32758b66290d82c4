import { type Antenna, InputError, runStage, type Stage, type StageInputs, type StageSetting } from '@driftbeam/core';
import type { Table } from 'apache-arrow';
import type { Cache } from '../cache/cache';
import { tablesGiven } from '../definition/pipeline';
import { stampOf } from './decide';
import type { Task } from './tasks';

/** All that a stage is called with, as plain data that can go to another thread. */
export interface Call extends Task {
  options: Record<string, unknown>;
  antenna: Antenna;
  /** The size and time of the task's file just before it was hashed. */
  fileStamp?: string;
}

/** Tables are read when a stage asks for them, and held no longer than the stage holds them. */
function lazyInputs({ inputs }: Task, cache: Cache): StageInputs {
  const getters = Object.entries(inputs).map(([kind, hashes]) => {
    let held: WeakRef<Table[]> | undefined;
    const get = (): Table[] => {
      const tables = held?.deref() ?? hashes.map((hash) => cache.load(hash));
      held = new WeakRef(tables);
      return tables;
    };
    return [kind, { get, enumerable: true }];
  });
  return Object.defineProperties({}, Object.fromEntries(getters));
}

/** Runs the stage for one task, on any thread, and gives its tables by kind. */
export async function execute(
  stage: Stage,
  call: Call,
  cache: Cache,
  means: Pick<StageSetting<unknown>, 'jobs' | 'pool' | 'progress'> = {},
): Promise<Record<string, Table>> {
  const { options } = call;
  const file = stage.scope === 'file' ? call.recording : undefined;
  const outputs = await runStage(stage, lazyInputs(call, cache), file ? { ...options, files: file.path } : options, {
    ...means,
    antenna: stage.antenna?.(call.antenna),
    file: file && { path: file.path, name: file.name },
  });
  // The tables of the new content would otherwise be stored under the hash of the old.
  if (file && stampOf(file.path) !== call.fileStamp) {
    const remedy = 'Run again when it is complete, or work on a copy.';
    throw new InputError('the file changed while it was being read', { file: file.path, remedy });
  }
  const tables = tablesGiven(stage).map(({ name }) => {
    if (!outputs[name]) throw new Error(`The stage ${stage.name} did not give its ${name} table`);
    return [name, outputs[name]];
  });
  return Object.fromEntries(tables);
}
