export type Gate = <T>(rank: number, job: () => Promise<T>) => Promise<T>;

/** Lets a limited number of jobs run at once: the lowest rank first, and within a rank in the order of their asking. */
export function createGate(concurrency: number): Gate {
  const waiting: { rank: number; start(): void }[] = [];
  let running = 0;
  return async (rank, job) => {
    if (running < concurrency) running++;
    else {
      const place = waiting.findLastIndex((other) => other.rank <= rank) + 1;
      await new Promise<void>((start) => waiting.splice(place, 0, { rank, start }));
    }
    try {
      return await job();
    } finally {
      const next = waiting.shift();
      if (next) next.start();
      else running--;
    }
  };
}
