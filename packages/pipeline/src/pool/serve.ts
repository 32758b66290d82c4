import type { MessagePort } from 'node:worker_threads';
import { internAll, type WorkerService } from '@driftbeam/core';
import { claimsOf, packError, type Reply, type Request } from './messages';

/** The life of the pool's worker number `thread`: it answers each request, one at a time and in order. */
export function serve(port: MessagePort, thread: number, services: Record<string, WorkerService>): void {
  async function answer(request: Request): Promise<void> {
    try {
      const message = internAll(request.message) as never;
      const results = await services[request.service](message, claimsOf(request, thread));
      port.postMessage({ results } satisfies Reply);
    } catch (error) {
      port.postMessage({ error: packError(error) } satisfies Reply);
    }
  }
  let last = Promise.resolve();
  port.on('message', (request: Request) => (last = last.then(() => answer(request))));
}
