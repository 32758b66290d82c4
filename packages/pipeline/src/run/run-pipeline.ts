import { setImmediate } from 'node:timers/promises';
import { NOTES, readRows, type WorkerPool } from '@driftbeam/core';
import { concat, defer, EMPTY, ignoreElements, map, merge, mergeMap, Observable, shareReplay, tap } from 'rxjs';
import type { Cache, TableHashes } from '../cache/cache';
import { hashValue } from '../cache/hash';
import type { Pipeline, Step } from '../definition/pipeline';
import { createGate, type Gate } from '../pool/gate';
import { ThreadPool } from '../pool/thread-pool';
import { type Decision, decide, keyOf, partOf, settingOf } from './decide';
import type { Part, RunEvent } from './events';
import { execute } from './execute';
import { missingInputs, planPipeline } from './plan-pipeline';
import { type History, summarise } from './reasons';
import { type Mode, type Selection, selectSteps } from './selection';
import { createSequencer, type Sequencer } from './sequencer';
import { depthOf, taskSharer } from './shared-tasks';
import { type Task, tasksOf } from './tasks';

/** So many of a step's tasks are on offer at once. It sets the order of the warnings, so it must not follow `jobs`. */
const TASKS_IN_HAND = 8;

export interface RunSettings extends Selection {
  cache: Cache;
  /** The most tasks that the main thread has in hand at once, over all steps. */
  concurrency?: number;
  /** The most threads to keep busy; 1 when not given. */
  jobs?: number;
  /** The module that a worker runs. Without it all is done on the main thread. */
  workerFile?: URL;
}

/** What the steps of one run share. */
interface Run {
  pipeline: Pipeline;
  cache: Cache;
  jobs?: number;
  pool?: WorkerPool;
  share?: ReturnType<typeof taskSharer>;
  gate: Gate;
  inOrder: Sequencer;
  /** The keys that the cache lacked. */
  computed: Set<string>;
  signal: AbortSignal;
  emit(event: RunEvent): void;
  warn(step: Step, part: Part): void;
}

function runStep(step: Step, mode: Mode, tasks: Observable<Task>, run: Run): Observable<Part> {
  const { pipeline, cache, jobs, pool, signal } = run;
  const { name, stage } = step;
  const setting = settingOf(pipeline, step, mode, cache);
  const { historyId, history } = setting;
  const origins = pipeline.steps.filter((other) => step.origins.has(other.name));
  const total = origins.reduce((sum, { files }) => sum + files.length, 0) || 1;
  const rank = -depthOf(step);
  const finished: { part: Part; decision: Decision }[] = [];

  function report(message: string): void {
    signal.throwIfAborted();
    run.emit({ type: 'progress', step: name, done: finished.length, total, message });
  }

  async function progress(message: string): Promise<void> {
    report(message);
    await setImmediate();
    signal.throwIfAborted();
  }

  /** The task goes to the thread that is free first. */
  async function compute(task: Task, { key, fileStamp }: Decision): Promise<TableHashes> {
    const call = { ...task, options: step.options, antenna: pipeline.antenna, fileStamp };
    const message = task.recording?.name ?? '';
    const offer = run.share?.(step, call);
    const turn = run.gate(rank, async () => {
      if (offer && [...offer.claims].length === 0) return undefined;
      await progress(message);
      return cache.store(key, await execute(stage, call, cache, { jobs, pool, progress }), stage.name);
    });
    const own = await Promise.race([turn, offer?.answered ?? turn]);
    if (own) return own;
    const [tables] = (await offer?.collect())?.values() ?? [];
    report(message);
    return cache.store(key, tables, stage.name);
  }

  async function perform(task: Task): Promise<{ part: Part; decision: Decision }> {
    const decision = decide(task, setting);
    if (!decision.cached && mode.use === 'always')
      throw missingInputs(mode.flag, [[step, decision.reasons.join('; ')]]);
    // Twin tasks both count as run, as the plan says, whichever of them came first.
    if (!decision.cached && mode.use === 'when-valid') run.computed.add(decision.key);
    else if (decision.cached && run.computed.has(decision.key))
      decision.reasons.push('this run has just made its result');
    if (decision.cached) await run.gate(rank, () => progress(task.recording?.name ?? ''));
    return { part: partOf(task, decision, decision.cached ?? (await compute(task, decision))), decision };
  }

  function conclude(): void {
    const prints = finished.map(({ part, decision }) => [part.recording?.name ?? '', decision.print]);
    const now: History = { step: setting.print, tasks: Object.fromEntries(prints) };
    if (hashValue(now) !== hashValue(history)) cache.remember(historyId, now);
    const state = finished.every(({ decision }) => decision.reasons.length === 0) ? 'cached' : 'ran';
    const reason = summarise(
      finished.map(({ decision }) => decision.reasons),
      stage,
    );
    const parts = finished.map(({ part }) => part);
    const isAlike = history && hashValue(history.step.antenna) === hashValue(setting.print.antenna);
    const previousKeys = isAlike ? Object.values(history.tasks).map((task) => keyOf(history.step, task)) : undefined;
    run.emit({ type: 'finished', outcome: { name, stage: stage.name, state, reason, parts, previousKeys } });
  }

  return tasks.pipe(
    mergeMap((task) => run.inOrder(perform(task)), TASKS_IN_HAND),
    map((done) => {
      finished.push(done);
      run.warn(step, done.part);
      return done.part;
    }),
    tap({ complete: conclude }),
    shareReplay({ refCount: true }),
  );
}

/** Runs a pipeline when subscribed to. Unsubscribing cancels it; what had finished stays in the cache. */
export function runPipeline(pipeline: Pipeline, settings: RunSettings): Observable<RunEvent> {
  const { cache, concurrency = 2, jobs = 1, workerFile } = settings;
  return new Observable<RunEvent>((subscriber) => {
    const controller = new AbortController();
    subscriber.add(() => controller.abort());
    const pool = workerFile && jobs > 1 ? new ThreadPool(workerFile, jobs) : undefined;
    subscriber.add(() => pool?.close());
    const emit = (event: RunEvent): void => subscriber.next(event);
    const notesSeen = new Set<string>();
    const warn = (step: Step, { tables: { [NOTES.name]: hash } }: Part): void => {
      if (notesSeen.has(hash)) return;
      notesSeen.add(hash);
      readRows(NOTES, cache.load(hash)).forEach((note) => emit({ type: 'warning', step: step.name, ...note }));
    };
    const run = {
      pipeline,
      cache,
      jobs,
      pool,
      share: pool && taskSharer(pipeline, cache, pool),
      inOrder: createSequencer(),
      gate: createGate(concurrency),
      computed: new Set<string>(),
      signal: controller.signal,
      emit,
      warn,
    };

    const flows = new Map<Step, Observable<Part>>();
    for (const [step, mode] of selectSteps(pipeline, settings)) {
      const tasks = tasksOf(step, (provider) => flows.get(provider) as Observable<Part>);
      flows.set(step, runStep(step, mode, tasks, run));
    }
    // The plan names every missing input, where the run would stop at the first.
    const checkInputs = (settings.only ?? settings.from) ? defer(() => planPipeline(pipeline, settings)) : EMPTY;
    return concat(checkInputs, merge(...flows.values()))
      .pipe(ignoreElements())
      .subscribe(subscriber);
  });
}
