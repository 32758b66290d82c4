import { availableParallelism } from 'node:os';
import { InputError } from '@driftbeam/core';
import type { Options } from 'yargs';

export const DEFAULT_CACHE = '.driftbeam-cache';

/** A flag that takes one piece of text. Given twice, yargs would pass a list on. */
export function textFlag(name: string, describe: string): { type: 'string'; coerce(value: unknown): string } & Options {
  const coerce = (value: unknown): string => {
    if (typeof value === 'string' && value !== '') return value;
    throw new Error(`--${name} takes one value`);
  };
  return { type: 'string', requiresArg: true, describe, coerce };
}

export const numberFlag = (describe: string, defaultDescription?: string) =>
  ({ type: 'number', requiresArg: true, describe, defaultDescription }) as const;

/** A flag that may be given several times, with one piece of text each. */
export const listFlag = (describe: string, defaultDescription?: string) =>
  ({
    type: 'string',
    array: true,
    requiresArg: true,
    describe: `${describe}. Repeatable`,
    defaultDescription,
  }) as const;

/** The number of threads to use: the one given, or one for each core. `name` is what the user called it. */
export function checkedJobs(name: string, value: unknown = availableParallelism()): number {
  if (Number.isSafeInteger(value) && (value as number) >= 1) return value as number;
  throw new InputError(`${name} takes one whole number, 1 or more`);
}

export const JOBS_FLAG = numberFlag('The most threads to use. The result does not depend on it', 'one for each core');

export const ANTENNA_FLAG = textFlag('antenna', "An antenna file or a preset, in place of the pipeline's");

/** The flags of every command that runs a pipeline. */
export const RUN_FLAGS = {
  set: listFlag(
    "STEP.OPTION=VALUE: sets a step's option, with VALUE read as YAML. A stage's name stands for all its steps",
  ),
  cache: { ...textFlag('cache', 'Folder for the tables between steps'), default: DEFAULT_CACHE },
  force: { type: 'boolean', describe: 'Run every step, whatever the cache holds' },
  json: { type: 'boolean', describe: 'Print what each step did, and why, as JSON' },
} as const satisfies Record<string, Options>;
