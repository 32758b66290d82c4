// Shares the passes of a fit between this thread and the pool's workers.
import { BandModel, type FitSetup, type FitState, type Linearised, type Lineariser } from '@driftbeam/beam-model';
import type { StageContext, WorkerPool, WorkerService } from '@driftbeam/core';
import type { GroupEquations, IterationFlags } from '@driftbeam/solver';

export const FIT_SERVICE = 'joint-fit';

/** A thread costs about as much to start and warm up as this many samples cost to fit, by tools/bench.mjs. */
const SAMPLES_PER_THREAD = 60_000;
/** Progress is told, and a cancellation heard, after this many passes. */
const PASSES_PER_REPORT = 8;

/** The model, and where each pass's equations go. Its samples and the equations lie in shared memory, so it copies little. */
interface Job {
  setup: FitSetup;
  equations: readonly GroupEquations[];
}

interface Round {
  state: FitState;
  flags: IterationFlags;
}

/** A fit sends a round for each iteration, with a job when its model is new, and at its end neither. Two branches may fit at once. */
interface FitMessage {
  fit: number;
  job?: Job;
  round?: Round;
}

let fitsBegun = 0;

export class SharedFit {
  private readonly fit = fitsBegun++;
  /** The equations of the job that the workers have. */
  private sent?: readonly GroupEquations[];

  /** Workers that are not yet running load their code while the model is being made. */
  constructor(
    private readonly pool: WorkerPool | undefined,
    passes: number,
    samples: number,
    private readonly progress: StageContext['progress'],
  ) {
    pool?.grow(Math.min(passes, Math.floor(samples / SAMPLES_PER_THREAD)));
  }

  readonly linearise: Lineariser = async (model, flags, equations, iteration) => {
    const { fit, pool } = this;
    const job = equations === this.sent ? undefined : { setup: model.setup, equations };
    this.sent = equations;
    const message: FitMessage = { fit, job, round: { state: model.state, flags } };
    const offer = pool?.offer<Linearised>(FIT_SERVICE, message, equations.length);
    const results: Linearised[] = [];
    let done = 0;
    for (const p of offer?.claims ?? equations.keys()) {
      if (done++ % PASSES_PER_REPORT === 0)
        await this.progress(`iteration ${iteration + 1}, pass ${p + 1} of ${equations.length}`);
      results[p] = model.linearise(p, flags, equations[p]);
    }
    for (const [p, result] of (await offer?.collect()) ?? []) results[p] = result;
    return results;
  };

  /** Lets the workers drop the model. */
  close(): void {
    this.pool?.offer(FIT_SERVICE, { fit: this.fit } satisfies FitMessage, 0);
  }
}

/** A worker's side. One that started after a job was sent takes no part in it. */
export function fitService(): WorkerService<FitMessage, Linearised> {
  const jobs = new Map<number, Job & { model: BandModel }>();
  return ({ fit, job: given, round }, claims) => {
    const results = new Map<number, Linearised>();
    if (given) jobs.set(fit, { ...given, model: new BandModel(given.setup) });
    if (!round) jobs.delete(fit);
    const job = jobs.get(fit);
    if (!job || !round) return results;
    job.model.state = round.state;
    for (const p of claims) results.set(p, job.model.linearise(p, round.flags, job.equations[p]));
    return results;
  };
}
