// The entry of the thread that reads HDF5. See binary/variables/hdf5-thread.ts.
import { parentPort } from 'node:worker_threads';
import { Hdf5File } from './binary/variables/hdf5-file';
import type { Reply, Request } from './binary/variables/hdf5-thread';

let file: Hdf5File | undefined;

function answer(request: Request): unknown {
  if ('open' in request) return (file = new Hdf5File(request.open)).catalogue;
  return 'read' in request ? file?.read(request.read) : file?.close();
}

/** The library reports a stack of causes, of which the last is the first that went wrong. */
function causeOf(error: unknown): string {
  const text = String((error as Error | undefined)?.message ?? 'the library gave up');
  return [...text.matchAll(/#\d+: .* in \w+\(\): (.*)/g)].at(-1)?.[1] ?? text;
}

const reply = (message: Reply, transfer: ArrayBuffer[] = []): void => parentPort?.postMessage(message, transfer);

parentPort?.on('message', (request: Request) => {
  try {
    const value = answer(request);
    const numbers = Array.isArray(value) ? value.filter((values) => values instanceof Float64Array) : [];
    reply(
      { value },
      numbers.map(({ buffer }) => buffer as ArrayBuffer),
    );
  } catch (error) {
    reply({ failure: causeOf(error) });
  }
});
reply({ value: 'ready' });
