import { setImmediate } from 'node:timers/promises';
import { InputError, NOTES, readRows } from '@driftbeam/core';
import { ignoreElements, merge, mergeMap, Observable, shareReplay, tap } from 'rxjs';
import type { Cache } from '../cache/cache';
import { hashValue } from '../cache/hash';
import type { Pipeline, Step } from '../definition/pipeline';
import { type Decision, decide, stepPrint, type StepSetting } from './decide';
import type { Part, RunEvent } from './events';
import { execute } from './execute';
import { createGate, type Gate } from './gate';
import { type History, summarise } from './reasons';
import { type Mode, type Selection, selectSteps } from './selection';
import { type Task, tasksOf } from './tasks';

export interface RunSettings extends Selection {
  cache: Cache;
  /** The most tasks in hand at once, over all steps. */
  concurrency?: number;
}

/** What the steps of one run share. */
interface Run {
  pipeline: Pipeline;
  cache: Cache;
  concurrency: number;
  gate: Gate;
  signal: AbortSignal;
  emit(event: RunEvent): void;
  warn(step: Step, part: Part): void;
}

function refuseMissing({ name, stage }: Step, flag: string, reasons: string[]): never {
  const tables = stage.gives.map((table) => table.name).join(', ');
  throw new InputError(`the tables of step "${name}" (${tables}) are missing from the cache: ${reasons.join('; ')}`, {
    file: flag,
    remedy: `Run without ${flag} first, with the same --cache and --set.`,
  });
}

function runStep(step: Step, mode: Mode, tasks: Observable<Task>, run: Run): Observable<Part> {
  const { pipeline, cache, signal } = run;
  const { name, stage } = step;
  const historyId = hashValue([pipeline.name, name, stage.name]);
  const history = cache.recall<History>(historyId);
  const setting: StepSetting = { step, mode, cache, history, print: stepPrint(step, pipeline.antenna) };
  const origins = pipeline.steps.filter((other) => step.origins.has(other.name));
  const total = origins.reduce((sum, { files }) => sum + files.length, 0) || 1;
  const finished: { part: Part; decision: Decision }[] = [];

  async function progress(message: string): Promise<void> {
    run.emit({ type: 'progress', step: name, done: finished.length, total, message });
    await setImmediate();
    signal.throwIfAborted();
  }

  async function perform(task: Task): Promise<Part> {
    const decision = await decide(task, setting);
    if (!decision.cached && mode.use === 'always') refuseMissing(step, mode.flag, decision.reasons);
    await progress(task.recording?.name ?? '');
    const tables = decision.cached ?? (await execute(task, decision, setting, { antenna: pipeline.antenna, progress }));
    const part = { recording: task.recording, fileHash: decision.print.file?.hash, tables };
    finished.push({ part, decision });
    run.warn(step, part);
    return part;
  }

  function conclude(): void {
    const prints = finished.map(({ part, decision }) => [part.recording?.name ?? '', decision.print]);
    const now: History = { step: setting.print, tasks: Object.fromEntries(prints) };
    if (hashValue(now) !== hashValue(history)) cache.remember(historyId, now);
    const state = finished.every(({ decision }) => decision.cached) ? 'cached' : 'ran';
    const reason = summarise(finished.map(({ decision }) => decision.reasons));
    const parts = finished.map(({ part }) => part);
    run.emit({ type: 'finished', outcome: { name, stage: stage.name, state, reason, parts } });
  }

  return tasks.pipe(
    mergeMap((task) => run.gate(() => perform(task)), run.concurrency),
    tap({ complete: conclude }),
    shareReplay({ refCount: true }),
  );
}

/** Runs a pipeline when subscribed to. Unsubscribing cancels it; what had finished stays in the cache. */
export function runPipeline(pipeline: Pipeline, settings: RunSettings): Observable<RunEvent> {
  const { cache, concurrency = 2 } = settings;
  return new Observable<RunEvent>((subscriber) => {
    const controller = new AbortController();
    subscriber.add(() => controller.abort());
    const emit = (event: RunEvent): void => subscriber.next(event);
    const notesSeen = new Set<string>();
    const warn = (step: Step, { tables: { [NOTES.name]: hash } }: Part): void => {
      if (notesSeen.has(hash)) return;
      notesSeen.add(hash);
      readRows(NOTES, cache.load(hash)).forEach((note) => emit({ type: 'warning', step: step.name, ...note }));
    };
    const run = { pipeline, cache, concurrency, gate: createGate(concurrency), signal: controller.signal, emit, warn };

    const flows = new Map<Step, Observable<Part>>();
    for (const [step, mode] of selectSteps(pipeline, settings)) {
      const tasks = tasksOf(step, (provider) => flows.get(provider) as Observable<Part>);
      flows.set(step, runStep(step, mode, tasks, run));
    }
    return merge(...flows.values())
      .pipe(ignoreElements())
      .subscribe(subscriber);
  });
}
