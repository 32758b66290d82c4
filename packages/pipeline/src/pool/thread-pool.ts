// The workers of one run. The main thread works beside them, so a worker that is still starting holds nothing up.
import type { Worker } from 'node:worker_threads';
import type { Offer, WorkerPool } from '@driftbeam/core';
import { THREAD_ADDRESS_BYTES, threadsInAddressSpace } from './address-space';
import { claimsOf, type Reply, type Request, unpackError } from './messages';

/** A worker keeps few objects, and a small young heap serves it. */
const YOUNG_HEAP_MB = 12;

/** One worker, and the requests that it has yet to answer. */
class Thread {
  /** What ended it. */
  failure?: NodeJS.ErrnoException;
  private readonly awaited = new Map<number, (reply: Reply) => void>();

  constructor(readonly worker: Worker) {
    worker.on('message', (reply: Reply) => {
      this.awaited.get(reply.id)?.(reply);
      this.awaited.delete(reply.id);
    });
    worker.on('error', (error: Error) => (this.failure = error));
    worker.on('exit', (code) => {
      this.failure ??= new Error(`A worker ended with the code ${code}`);
      for (const [id, settle] of this.awaited) settle({ id, error: { bug: this.failure } });
    });
  }

  ask(request: Request): Promise<Reply> {
    this.worker.postMessage(request);
    return new Promise((settle) => this.awaited.set(request.id, settle));
  }
}

export class ThreadPool implements WorkerPool {
  private readonly threads: Thread[] = [];
  private offers = 0;
  private closed = false;

  /** `file` is a module that calls `serve`. `jobs` counts the main thread. */
  constructor(
    private readonly file: URL,
    private readonly jobs: number,
  ) {}

  grow(threads: number): void {
    const wanted = Math.min(threads, this.jobs);
    if (this.closed || wanted <= this.threads.length + 1) return;
    // Most runs start none, and need not load the module.
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_HEAP_MB };
    const most = Math.min(wanted, threadsInAddressSpace(THREAD_ADDRESS_BYTES.plain));
    try {
      for (let number = this.threads.length + 1; number < most; number++)
        this.threads.push(new Thread(new Worker(this.file, { execArgv: [], resourceLimits, workerData: number })));
    } catch (error) {
      if (!isRefusal(error as Error)) throw error;
    }
  }

  offer<Result>(service: string, message: unknown, pieces: number, rank = 0): Offer<Result> {
    const tally = new Int32Array(new SharedArrayBuffer(4 * (this.threads.length + 1)));
    const request = { id: this.offers++, rank, service, message, pieces, tally };
    const replies = this.threads.map((thread) => {
      if (thread.failure && !this.closed && !isRefusal(thread.failure)) throw thread.failure;
      return thread.failure ? undefined : thread.ask(request);
    });
    const tookPart = (k: number): boolean => Atomics.load(tally, k + 1) === 1;
    const answered = new Promise<void>((settle) =>
      replies.forEach(async (awaited, k) => {
        const reply = await awaited;
        if (reply && tookPart(k) && ('error' in reply || reply.results.size > 0)) settle();
      }),
    );
    const collect = async (): Promise<Map<number, Result>> => {
      const results = new Map<number, Result>();
      for (const reply of await Promise.all(replies.filter((_, k) => tookPart(k)))) {
        if (reply && 'error' in reply) throw unpackError(reply.error);
        reply?.results.forEach((result, piece) => results.set(piece, result as Result));
      }
      return results;
    };
    return { claims: claimsOf(request, 0), answered, collect };
  }

  /** Workers write no file, so they may be stopped at any point. */
  close(): void {
    this.closed = true;
    for (const { worker } of this.threads) void worker.terminate();
  }
}

/** The system would give no more threads. The run goes on with those that it has. */
const isRefusal = ({ code }: NodeJS.ErrnoException): boolean => code === 'ERR_WORKER_INIT_FAILED';
