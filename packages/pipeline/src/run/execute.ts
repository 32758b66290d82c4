import { type Antenna, InputError, runStage, type StageInputs } from '@driftbeam/core';
import type { Table } from 'apache-arrow';
import type { Cache, TableHashes } from '../cache/cache';
import { tablesGiven } from '../definition/pipeline';
import { type Decision, stampOf, type StepSetting } from './decide';
import type { Task } from './tasks';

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

/** Runs the stage for one task, and stores its tables under the decision's key. */
export async function execute(
  task: Task,
  { key, fileStamp }: Decision,
  { step: { stage, options }, cache }: StepSetting,
  context: { antenna: Antenna; jobs?: number; progress(message: string): Promise<void> },
): Promise<TableHashes> {
  const file = stage.scope === 'file' ? task.recording : undefined;
  const outputs = await runStage(stage, lazyInputs(task, cache), file ? { ...options, files: file.path } : options, {
    antenna: stage.antenna?.(context.antenna),
    file: file && { path: file.path, name: file.name },
    jobs: context.jobs,
    progress: context.progress,
  });
  // The tables of the new content would otherwise be stored under the hash of the old.
  if (file && stampOf(file.path) !== fileStamp) {
    const remedy = 'Run again when it is complete, or work on a copy.';
    throw new InputError('the file changed while it was being read', { file: file.path, remedy });
  }
  const tables = tablesGiven(stage).map(({ name }) => {
    if (!outputs[name]) throw new Error(`The stage ${stage.name} did not give its ${name} table`);
    return [name, outputs[name]];
  });
  return cache.store(key, Object.fromEntries(tables), stage.name);
}
