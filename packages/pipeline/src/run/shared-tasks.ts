// Tasks that any thread may take. A worker reads their inputs from the cache's files, and hands its tables back to be stored.
import { statSync } from 'node:fs';
import type { Offer, WorkerPool, WorkerService } from '@driftbeam/core';
import { Cache } from '../cache/cache';
import { type EncodedTable, TableEncoder } from '../cache/encode';
import type { Pipeline, RegisteredStage, Step } from '../definition/pipeline';
import { THREAD_ADDRESS_BYTES, threadsInAddressSpace } from '../pool/address-space';
import { type Call, execute } from './execute';

export const TASK_SERVICE = 'task';

/** A thread costs about as much to start and warm up as this much of CSV costs to take to `transits`, by tools/bench.mjs. */
const BYTES_PER_THREAD = 3e6;
/** The main thread stores every table, which is a sixth of the work, so it could keep no more threads busy. */
const MOST_THREADS = 6;
/** A worker seldom reads a table twice. */
const WORKER_RECENT_BYTES = 0;

interface TaskMessage {
  stage: string;
  call: Call;
  cacheFolder: string;
}

type EncodedTables = Record<string, EncodedTable>;

/**
 * Workers take the earliest step's tasks first, and the main thread the latest step's. Each thread then has only some of
 * the stages to optimise, which for a season is a third of their cost.
 */
export const depthOf = (step: Step): number => step.ancestors.size;

function sizeOfFile(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    // The file's own task reports the fault.
    return 0;
  }
}

/**
 * Gives a function that offers a task to the workers, if it is one recording's and its stage is built in.
 * They start when a second recording needs work, and only if the files are large enough to repay it.
 */
export function taskSharer(
  { steps }: Pipeline,
  cache: Cache,
  pool: WorkerPool,
): (step: Step, call: Call) => Offer<EncodedTables> | undefined {
  const needingWork = new Set<string>();
  return (step, call) => {
    const { stage, module } = step;
    if (module || !call.recording) return undefined;
    if (needingWork.size < 2 && needingWork.add(call.recording.path).size === 2) {
      const sizes = steps.flatMap(({ files }) => files.map(sizeOfFile)).sort((a, b) => b - a);
      // The main thread would be busy with the largest anyway.
      const others = sizes.slice(1).reduce((total, size) => total + size, 0);
      const most = Math.min(MOST_THREADS, sizes.length, threadsInAddressSpace(THREAD_ADDRESS_BYTES.reading));
      pool.grow(Math.min(most, 1 + Math.floor(others / BYTES_PER_THREAD)));
    }
    return pool.offer(
      TASK_SERVICE,
      { stage: stage.name, call, cacheFolder: cache.folder } satisfies TaskMessage,
      1,
      depthOf(step),
    );
  };
}

/** A worker's side. */
export function taskService(registry: readonly RegisteredStage[]): WorkerService<TaskMessage, EncodedTables> {
  const encoder = new TableEncoder(true);
  let cache: Cache | undefined;
  return async ({ stage: name, call, cacheFolder }, claims) => {
    const results = new Map<number, EncodedTables>();
    const registered = registry.find(({ stage }) => stage.name === name);
    if (!registered) return results;
    cache ??= new Cache(cacheFolder, WORKER_RECENT_BYTES);
    for (const piece of claims) {
      const tables = Object.entries(await execute(registered.stage, call, cache));
      const encoded = tables.map(([kind, table]) => [kind, encoder.encode(table)]);
      results.set(piece, Object.fromEntries(encoded));
    }
    return results;
  };
}
