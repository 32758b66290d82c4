import { readFileSync } from 'node:fs';

/** Node reserves about 1 GB of addresses for itself and 0.7 GB for a worker. The rest is room for their tables. */
const BYTES_PER_THREAD = 2 ** 31;

/** How many threads fit under `ulimit -v`, which batch schedulers set. A worker that does not fit aborts the process. */
export function threadsInAddressSpace(): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'));
    return limit ? Math.floor(Number(limit[1]) / BYTES_PER_THREAD) : Infinity;
  } catch {
    // Only Linux has the file, and only Linux enforces the limit.
    return Infinity;
  }
}
