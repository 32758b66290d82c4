import { setImmediate } from 'node:timers/promises';
import type { MessagePort } from 'node:worker_threads';
import { internAll, type WorkerService } from '@driftbeam/core';
import { createGate } from './gate';
import { claimsOf, packError, type Reply, type Request } from './messages';

/** The life of the pool's worker number `thread`: it answers each request, one at a time. */
export function serve(port: MessagePort, thread: number, services: Record<string, WorkerService>): void {
  async function answer(request: Request): Promise<void> {
    try {
      const message = internAll(request.message) as never;
      const results = await services[request.service](message, claimsOf(request, thread));
      port.postMessage({ id: request.id, results } satisfies Reply);
    } catch (error) {
      port.postMessage({ id: request.id, error: packError(error) } satisfies Reply);
    }
  }
  const gate = createGate(1);
  // The pause lets new requests arrive, which may rank lower than those that wait.
  port.on('message', (request: Request) => void gate(request.rank, () => setImmediate().then(() => answer(request))));
}
