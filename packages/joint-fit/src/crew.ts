// Shares the passes between this thread and some workers. Each takes the next pass that is free, so none waits long.
import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import type { StageContext } from '@driftbeam/core';
import type { PassEquations } from './equations';
import { type Duties, linearise, type Linearised } from './linearise';
import type { BandModel, PassModel } from './model';

/** A thread costs about as much to start and warm up as this many samples cost to fit. */
const SAMPLES_PER_THREAD = 60_000;
/** Progress is told, and a cancellation heard, after this many passes. */
const PASSES_PER_REPORT = 8;

/** The model, and where each pass's equations go. */
export interface Brief {
  model: BandModel;
  equations: PassEquations[];
}

/** All that changes during a fit. */
export interface Order extends Pick<BandModel, 'shared' | 'shiftSigma'> {
  passes: Pick<PassModel, 'own' | 'noise' | 'adrift'>[];
  duties: Duties;
  /** Its one cell counts the passes that have been taken. */
  taken: Int32Array;
}

/** The passes that fall to the calling thread. */
export function* claims({ passes, taken }: Order): Generator<number> {
  for (let p; (p = Atomics.add(taken, 0, 1)) < passes.length;) yield p;
}

/** Most runs start none, and need not load the module. A worker keeps few objects, and a small young heap serves it. */
function startWorker(): Worker {
  const threads = process.getBuiltinModule('node:worker_threads');
  const options = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 6 } };
  return new threads.Worker(new URL('./joint-fit-worker.js', import.meta.url), options);
}

export class Crew {
  private readonly workers: Worker[];
  private briefed = false;
  /** A worker that fails does so for every later order too. */
  private readonly failure: Promise<never>;

  /** The workers start at once, and load their code while the model is being made. */
  constructor(jobs: number, passes: number, samples: number) {
    const threads = Math.max(1, Math.min(jobs, passes, Math.floor(samples / SAMPLES_PER_THREAD)));
    this.workers = Array.from({ length: threads - 1 }, startWorker);
    this.failure = new Promise((_, reject) => this.workers.forEach((worker) => worker.on('error', reject)));
    this.failure.catch(() => undefined);
  }

  /** A crew serves one model. The results are in the order of the passes. */
  async linearise(
    { model, equations }: Brief,
    duties: Duties,
    progress: StageContext['progress'],
  ): Promise<Linearised[]> {
    const { workers } = this;
    // The samples and the equations lie in shared memory, so this copies little.
    if (!this.briefed)
      for (const worker of workers)
        worker.postMessage({ model: { ...model, law: undefined }, equations } satisfies Brief);
    this.briefed = true;
    const order: Order = {
      shared: model.shared,
      shiftSigma: model.shiftSigma,
      passes: model.passes.map(({ own, noise, adrift }) => ({ own, noise, adrift })),
      duties,
      taken: new Int32Array(new SharedArrayBuffer(4)),
    };
    const results: Linearised[] = [];
    const remote = workers.map(async (worker) => {
      worker.postMessage(order);
      const [answers] = (await Promise.race([once(worker, 'message'), this.failure])) as [Map<number, Linearised>];
      for (const [p, answer] of answers) results[p] = answer;
    });
    const local = async (): Promise<void> => {
      let done = 0;
      for (const p of claims(order)) {
        if (done++ % PASSES_PER_REPORT === 0) await progress(`pass ${p + 1} of ${model.passes.length}`);
        results[p] = linearise(model, model.passes[p], duties, equations[p]);
      }
    };
    await Promise.all([...remote, local()]);
    return results;
  }

  dismiss(): void {
    for (const worker of this.workers) void worker.terminate();
  }
}
