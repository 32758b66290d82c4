// Whether a task must run, and why. Nothing here runs a stage or writes to the cache.
import { statSync } from 'node:fs';
import { type Antenna, explainFileError } from '@driftbeam/core';
import type { Cache, TableHashes } from '../cache/cache';
import { hashFile, hashValue } from '../cache/hash';
import type { Pipeline, Step } from '../definition/pipeline';
import type { Part } from './events';
import { explainChange, type History, type TaskPrint, type StepPrint } from './reasons';
import type { Mode } from './selection';
import type { Task } from './tasks';

export interface Decision {
  key: string;
  print: TaskPrint;
  /** The size and time of the task's file just before it was hashed. */
  fileStamp?: string;
  /** The task's tables, when the cache is to give them. */
  cached?: TableHashes;
  /** Why the task must run; empty when it need not. */
  reasons: string[];
}

function hashFields(value: unknown): Record<string, string> {
  const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
  const fields = Object.entries(isRecord ? value : { '': value }).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.map(([name, field]) => [name, hashValue(field)]));
}

function stepPrint({ stage, codeHash, options }: Step, antenna: Antenna): StepPrint {
  return {
    stage: stage.name,
    code: codeHash,
    options: hashFields(options),
    antenna: hashFields(stage.antenna?.(antenna)),
  };
}

function reading<T>(file: string, read: (file: string) => T): T {
  try {
    return read(file);
  } catch (error) {
    throw explainFileError(error, 'read', file);
  }
}

export function stampOf(file: string): string {
  const { size, mtimeMs } = reading(file, (path) => statSync(path));
  return `${size} ${mtimeMs}`;
}

export interface StepSetting {
  step: Step;
  mode: Mode;
  print: StepPrint;
  historyId: string;
  history: History | undefined;
  cache: Cache;
}

export function settingOf(pipeline: Pipeline, step: Step, mode: Mode, cache: Cache): StepSetting {
  const historyId = hashValue([pipeline.name, step.name, step.stage.name]);
  const history = cache.recall<History>(historyId);
  return { step, mode, cache, historyId, history, print: stepPrint(step, pipeline.antenna) };
}

export function partOf({ recording }: Task, { print }: Decision, tables: TableHashes): Part {
  return { recording, fileHash: print.file?.hash, tables };
}

export const keyOf = (step: StepPrint, task: TaskPrint): string => hashValue([step, task]);

export function decide({ recording, inputs }: Task, setting: StepSetting): Decision {
  const { step, mode, history, cache } = setting;
  const print: TaskPrint = { tables: hashFields(inputs) };
  let fileStamp: string | undefined;
  if (recording && step.stage.scope === 'file') {
    const { name, path } = recording;
    fileStamp = stampOf(path);
    print.file = { name, hash: reading(path, hashFile), beside: step.stage.beside?.(path) };
  }
  const identity = { key: keyOf(setting.print, print), print, fileStamp };
  if (mode.use === 'never') return { ...identity, reasons: [`${mode.flag} asked for it`] };
  const found = cache.find(identity.key);
  if (found === 'damaged') return { ...identity, reasons: ['its cache entry was damaged'] };
  if (found === 'absent')
    return { ...identity, reasons: explainChange(history, setting.print, print, recording?.name) };
  return { ...identity, cached: found, reasons: [] };
}
