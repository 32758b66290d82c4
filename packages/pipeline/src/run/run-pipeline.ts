import { setImmediate } from 'node:timers/promises';
import { NOTES, readRows } from '@driftbeam/core';
import { concat, defer, EMPTY, ignoreElements, merge, mergeMap, Observable, shareReplay, tap } from 'rxjs';
import type { Cache } from '../cache/cache';
import { hashValue } from '../cache/hash';
import type { Pipeline, Step } from '../definition/pipeline';
import { type Decision, decide, keyOf, partOf, settingOf } from './decide';
import type { Part, RunEvent } from './events';
import { execute } from './execute';
import { createGate, type Gate } from './gate';
import { missingInputs, planPipeline } from './plan-pipeline';
import { type History, summarise } from './reasons';
import { type Mode, type Selection, selectSteps } from './selection';
import { type Task, tasksOf } from './tasks';

export interface RunSettings extends Selection {
  cache: Cache;
  /** The most tasks in hand at once, over all steps. */
  concurrency?: number;
  /** The most threads that a stage may keep busy; 1 when not given. */
  jobs?: number;
}

/** What the steps of one run share. */
interface Run {
  pipeline: Pipeline;
  cache: Cache;
  concurrency: number;
  jobs?: number;
  gate: Gate;
  /** The keys that the cache lacked. */
  computed: Set<string>;
  signal: AbortSignal;
  emit(event: RunEvent): void;
  warn(step: Step, part: Part): void;
}

function runStep(step: Step, mode: Mode, tasks: Observable<Task>, run: Run): Observable<Part> {
  const { pipeline, cache, jobs, signal } = run;
  const { name, stage } = step;
  const setting = settingOf(pipeline, step, mode, cache);
  const { historyId, history } = setting;
  const origins = pipeline.steps.filter((other) => step.origins.has(other.name));
  const total = origins.reduce((sum, { files }) => sum + files.length, 0) || 1;
  const finished: { part: Part; decision: Decision }[] = [];

  async function progress(message: string): Promise<void> {
    run.emit({ type: 'progress', step: name, done: finished.length, total, message });
    await setImmediate();
    signal.throwIfAborted();
  }

  async function perform(task: Task): Promise<Part> {
    const decision = decide(task, setting);
    if (!decision.cached && mode.use === 'always')
      throw missingInputs(mode.flag, [[step, decision.reasons.join('; ')]]);
    // Twin tasks both count as run, as the plan says, whichever of them came first.
    if (!decision.cached && mode.use === 'when-valid') run.computed.add(decision.key);
    else if (decision.cached && run.computed.has(decision.key))
      decision.reasons.push('this run has just made its result');
    await progress(task.recording?.name ?? '');
    const tables =
      decision.cached ?? (await execute(task, decision, setting, { antenna: pipeline.antenna, jobs, progress }));
    const part = partOf(task, decision, tables);
    finished.push({ part, decision });
    run.warn(step, part);
    return part;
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
    const run = {
      pipeline,
      cache,
      concurrency,
      jobs: settings.jobs,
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
