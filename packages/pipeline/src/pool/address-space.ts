import { readFileSync } from 'node:fs';

/**
 * The addresses that a thread needs. Node reserves about 1 GB for itself and 0.7 GB for a worker, and the rest is room for
 * tables. Some readers of files use WebAssembly, which reserves 10 GiB in each thread.
 */
export const THREAD_ADDRESS_BYTES = { plain: 2 * 2 ** 30, reading: 12 * 2 ** 30 };

/** How many threads fit under `ulimit -v`, which batch schedulers set. A worker that does not fit aborts the process. */
export function threadsInAddressSpace(bytesPerThread: number): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'));
    return limit ? Math.floor(Number(limit[1]) / bytesPerThread) : Infinity;
  } catch {
    // Only Linux has the file, and only Linux enforces the limit.
    return Infinity;
  }
}
