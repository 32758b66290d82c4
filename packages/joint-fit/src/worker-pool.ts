// Shares the passes between this thread and some workers. Each takes the next pass that is free, so none waits long.
import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import type { BandModel, Linearised, Lineariser } from '@driftbeam/beam-model';
import type { StageContext } from '@driftbeam/core';
import type { GroupEquations } from '@driftbeam/solver';
import { claims, type Job, type Round } from './messages';

/** A thread costs about as much to start and warm up as this many samples cost to fit, by tools/bench.mjs. */
const SAMPLES_PER_THREAD = 60_000;
/** Progress is told, and a cancellation heard, after this many passes. */
const PASSES_PER_REPORT = 8;

/** Most runs start none, and need not load the module. A worker keeps few objects, and a small young heap serves it. */
function startWorker(): Worker {
  const threads = process.getBuiltinModule('node:worker_threads');
  const options = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 6 } };
  return new threads.Worker(new URL('./joint-fit-worker.js', import.meta.url), options);
}

export class WorkerPool {
  private readonly workers: Worker[];
  /** The equations of the job that the workers have. */
  private sent?: readonly GroupEquations[];
  /** A worker that fails does so for every later round too. */
  private readonly failure: Promise<never>;

  /** The workers start at once, and load their code while the model is being made. */
  constructor(
    jobs: number,
    passes: number,
    samples: number,
    private readonly progress: StageContext['progress'],
  ) {
    const threads = Math.max(1, Math.min(jobs, passes, Math.floor(samples / SAMPLES_PER_THREAD)));
    this.workers = Array.from({ length: threads - 1 }, startWorker);
    this.failure = new Promise((_, reject) => this.workers.forEach((worker) => worker.on('error', reject)));
    this.failure.catch(() => undefined);
  }

  /** The samples and the equations lie in shared memory, so this copies little. */
  private send({ setup }: BandModel, equations: readonly GroupEquations[]): void {
    if (equations === this.sent) return;
    for (const worker of this.workers) worker.postMessage({ setup, equations } satisfies Job);
    this.sent = equations;
  }

  readonly linearise: Lineariser = async (model, flags, equations, iteration) => {
    this.send(model, equations);
    const round: Round = { state: model.state, flags, taken: new Int32Array(new SharedArrayBuffer(4)) };
    const results: Linearised[] = [];
    const remote = this.workers.map(async (worker) => {
      worker.postMessage(round);
      const [answers] = (await Promise.race([once(worker, 'message'), this.failure])) as [Map<number, Linearised>];
      for (const [p, answer] of answers) results[p] = answer;
    });
    const local = async (): Promise<void> => {
      let done = 0;
      for (const p of claims(round)) {
        if (done++ % PASSES_PER_REPORT === 0)
          await this.progress(`iteration ${iteration + 1}, pass ${p + 1} of ${model.passes.length}`);
        results[p] = model.linearise(p, flags, equations[p]);
      }
    };
    await Promise.all([...remote, local()]);
    return results;
  };

  close(): void {
    for (const worker of this.workers) void worker.terminate();
  }
}
