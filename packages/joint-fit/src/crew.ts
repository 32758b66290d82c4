// Shares the passes between this thread and some workers.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { StageContext } from '@driftbeam/core';
import { sum } from '@driftbeam/numerics';
import { type Duties, linearise, type Linearised } from './linearise';
import type { BandModel, PassModel } from './model';

/** A thread costs about as much to start and warm up as this many samples cost to fit. */
const SAMPLES_PER_THREAD = 60_000;

export interface Order {
  shared: Float64Array;
  passes: Pick<PassModel, 'own' | 'noise'>[];
  duties: Duties;
}

export class Crew {
  /** The passes of each thread, this one first. */
  private readonly shares: number[][];
  private readonly workers: Worker[];

  constructor(
    private readonly model: BandModel,
    jobs: number,
  ) {
    const lengths = model.passes.map(({ data }) => data.tau.length);
    const threads = Math.max(1, Math.min(jobs, lengths.length, Math.floor(sum(lengths) / SAMPLES_PER_THREAD)));
    this.shares = Array.from({ length: threads }, () => []);
    const loads = this.shares.map(() => 0);
    lengths.forEach((length, p) => {
      const idlest = loads.indexOf(Math.min(...loads));
      this.shares[idlest].push(p);
      loads[idlest] += length;
    });
    this.workers = this.shares.slice(1).map((share) => {
      const workerData = { ...model, law: undefined, passes: share.map((p) => model.passes[p]) };
      return new Worker(new URL('./joint-fit-worker.js', import.meta.url), { workerData, execArgv: [] });
    });
  }

  /** The results are in the order of the passes. */
  async linearise(duties: Duties, progress: StageContext['progress']): Promise<Linearised[]> {
    const { model, shares } = this;
    const results: Linearised[] = [];
    const remote = this.workers.map(async (worker, w) => {
      const share = shares[w + 1];
      const passes = share.map((p) => ({ own: model.passes[p].own, noise: model.passes[p].noise }));
      worker.postMessage({ shared: model.shared, passes, duties } satisfies Order);
      const [answers] = (await once(worker, 'message')) as [Linearised[]];
      share.forEach((p, i) => (results[p] = answers[i]));
    });
    const local = async (): Promise<void> => {
      for (const p of shares[0]) {
        await progress(`pass ${p + 1} of ${model.passes.length}`);
        results[p] = linearise(model, model.passes[p], duties);
      }
    };
    await Promise.all([...remote, local()]);
    return results;
  }

  dismiss(): void {
    for (const worker of this.workers) void worker.terminate();
  }
}
