// Loads a stage from a user's JavaScript module. Its zod, Arrow and error classes may be other copies than ours.
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import {
  check,
  DataError,
  type Fault,
  InputError,
  makeTable,
  readColumns,
  type Stage,
  type StageOutputs,
} from '@driftbeam/core';
import { z } from 'zod';
import { hashValue } from '../cache/hash';
import { hashModuleFiles } from './module-files';
import type { RegisteredStage } from './pipeline';
import * as stageKit from './stage-kit';

const callable = z.custom((value) => typeof value === 'function', 'expected a function');
const columnSchema = z.looseObject({ type: z.enum(['f64', 'f32', 'u8', 'i8', 'label', 'text', 'bool', 'bytes']) });
const tablesSchema = z.array(
  z.looseObject({
    name: z.string().regex(/^[\w-]+$/),
    columns: z.record(z.string(), columnSchema).refine((columns) => Object.keys(columns).length > 0, 'there are none'),
  }),
);
const definitionSchema = z.strictObject({
  name: z.string().min(1),
  summary: z.string(),
  scope: z.enum(['file', 'recording', 'joined']),
  options: z.custom((value) => typeof (value as z.ZodType)?.safeParse === 'function', 'expected z.strictObject({...})'),
  needs: tablesSchema,
  mayUse: tablesSchema.optional(),
  gives: tablesSchema,
  antenna: callable.optional(),
  resolve: callable.optional(),
  checkFile: callable.optional(),
  run: callable,
});

/** Node loads a file once in a process, so a later edit must not give the old code a new key. */
const loadedHashes = new Map<string, string>();

/** What a module threw, as an error for its author: at the innermost line of their files that the stack names. */
function explain(thrown: unknown, what: string, files: string[]): unknown {
  const error = Object(thrown) as Error & { reason?: string; fault?: Fault };
  if (error.name === 'AbortError') return thrown;
  if (typeof error.reason === 'string' && error.name === 'DataError') return new DataError(error.reason, error.fault);
  if (typeof error.reason === 'string' && error.name === 'InputError') return new InputError(error.reason, error.fault);
  const [place = { file: files[0] }] = String(error.stack)
    .split('\n')
    .flatMap((frame) =>
      files.flatMap((file) => {
        const after = frame.split(`${pathToFileURL(file).href}:`)[1] ?? frame.split(`${file}:`)[1];
        return after ? [{ file, line: Number.parseInt(after) || undefined }] : [];
      }),
    );
  const remedies: Record<string, string> = {
    ERR_REQUIRE_ASYNC_MODULE: 'Move the top-level await into run.',
    ERR_REQUIRE_ESM: 'Use Node 20.19, or 22.12 or later.',
  };
  const remedy = remedies[(error as NodeJS.ErrnoException).code ?? ''] ?? 'Correct the module.';
  return new InputError(`${what}: ${String(error.message ?? thrown).split('\n')[0]}`, { ...place, remedy });
}

/** The declared tables, rebuilt from their declared columns, so that a wrong one is laid to the stage that gave it. */
function declaredTables({ gives }: Stage, outputs: StageOutputs | undefined): StageOutputs {
  const tables = gives.map((spec) => {
    const table = outputs?.[spec.name];
    if (!Array.isArray(table?.batches)) throw new Error(`run must return { ${spec.name}: makeTable(...) }`);
    try {
      return [spec.name, makeTable(spec, readColumns(spec, table))];
    } catch (error) {
      throw new Error((error as InputError).reason ?? (error as Error).message, { cause: error });
    }
  });
  return Object.fromEntries(tables);
}

function guard(stage: Stage, files: string[]): Stage {
  const fail = (error: unknown): never => {
    throw explain(error, `the stage ${stage.name} failed`, files);
  };
  const guarded =
    <A extends unknown[], R>(call: (...args: A) => R) =>
    (...args: A): R => {
      try {
        return call.apply(stage, args);
      } catch (error) {
        return fail(error);
      }
    };
  return {
    ...stage,
    antenna: stage.antenna && guarded(stage.antenna),
    resolve: stage.resolve && guarded(stage.resolve),
    run: (...args) => (async () => declaredTables(stage, await stage.run(...args)))().catch(fail),
  };
}

/** Runs a module whose default export is a stage, or a function from the stage kit to a stage. */
export function loadOwnStage(path: string, registry: readonly RegisteredStage[], fault: Fault = {}): RegisteredStage {
  if (!existsSync(path)) throw new InputError(`there is no module ${path}`, { ...fault, remedy: 'Check the path.' });
  const module = realpathSync(path);
  const hashes = hashModuleFiles(module);
  const files = [...hashes.keys()];
  for (const [file, hash] of hashes) {
    if ((loadedHashes.get(file) ?? hash) !== hash) {
      throw new InputError('the file changed after this process loaded it', { file, remedy: 'Restart the program.' });
    }
    loadedHashes.set(file, hash);
  }
  let definition: unknown;
  try {
    const loaded = createRequire(module)(module);
    const exported = loaded?.[Symbol.toStringTag] === 'Module' || loaded?.__esModule ? loaded.default : loaded;
    definition = typeof exported === 'function' ? exported({ ...stageKit }) : exported;
  } catch (error) {
    throw explain(error, 'the module cannot be loaded', files);
  }
  if (typeof definition !== 'object' || definition === null || 'then' in definition) {
    const remedy = 'Write: export default ({ defineStage }) => defineStage({ ... })';
    throw new InputError('the default export is neither a stage nor a function that returns one', {
      file: module,
      remedy,
    });
  }
  check(definitionSchema, { value: definition, locate: () => ({ file: module }) }, 'the stage');
  // The kit is part of the stage's code, and the registered stages' hashes cover the kit.
  const codeHash = hashValue([[...hashes.values()], registry.map((registered) => registered.codeHash)]);
  return { stage: guard(definition as Stage, files), codeHash, module };
}
