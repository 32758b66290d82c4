// The HDF5 library is C. On a damaged file it may loop for ever, or spoil its own memory and misread the next file.
// So it runs in a thread, which is given a time limit and is thrown away after any failure.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { explainMemoryError, InputError } from '@driftbeam/core';
import { hdf5WorkerFile } from './hdf5-worker-file';
import type { Catalogue, Container, Values } from './variable';

export type Request = { open: Uint8Array } | { read: number[] } | { close: true };
export type Reply = { value: unknown } | { failure: string };

/** A sound file takes milliseconds to open, and unpacks at tens of megabytes a second. */
const PATIENCE_MS = 10_000;
const SLOWEST_BYTES_PER_MS = 2000;
/** The library never gives memory back, so a thread that has read much is not kept. */
const MAX_REUSED_BYTES = 64 * 2 ** 20;

/** A season is many small files, and starting a thread takes longer than reading one. */
let idle: { worker: Worker; handledBytes: number } | undefined;

async function startWorker(file: string): Promise<Worker> {
  // The library prints its complaints as well as throwing them, so the thread's output is left unread.
  const settings = { execArgv: [], stdout: true, stderr: true, resourceLimits: { codeRangeSizeMb: 16 } };
  const worker = new Worker(hdf5WorkerFile(), settings);
  try {
    await once(worker, 'message');
    return worker;
  } catch (error) {
    if (explainMemoryError(error) === error) throw error;
    throw new InputError('the HDF5 library cannot start, as it may not reserve its 10 GiB of addresses', {
      file,
      remedy: 'Lift ulimit -v, or set NODE_OPTIONS=--disable-wasm-trap-handler, with which it reserves less.',
    });
  }
}

async function ask<T>(worker: Worker, request: Request, bytes: number): Promise<T> {
  const signal = AbortSignal.timeout(Math.ceil(PATIENCE_MS + bytes / SLOWEST_BYTES_PER_MS));
  worker.postMessage(request);
  const [reply] = (await once(worker, 'message', { signal }).catch((error: unknown) => {
    throw signal.aborted ? new Error('the library did not finish reading it in time') : error;
  })) as [Reply];
  if ('failure' in reply) throw new Error(reply.failure);
  return reply.value as T;
}

/** Starts the library, and gives `use` the means to open the file. Whatever that throws is the fault of the file. */
export async function withHdf5<T>(
  bytes: Buffer,
  file: string,
  use: (open: () => Promise<Container>) => Promise<T>,
): Promise<T> {
  const taken = idle;
  idle = undefined;
  const thread = taken ?? { worker: await startWorker(file), handledBytes: 0 };
  const { worker } = thread;
  const askAbout = <Value>(request: Request, size: number): Promise<Value> => {
    thread.handledBytes += size;
    return ask<Value>(worker, request, size);
  };
  const open = async (): Promise<Container> => {
    const catalogue = await askAbout<Catalogue>({ open: bytes }, bytes.length);
    return {
      ...catalogue,
      fileBytes: bytes.length,
      read: (variables) =>
        askAbout<Values[]>(
          { read: variables.map((variable) => catalogue.variables.indexOf(variable)) },
          variables.reduce((sum, { unpackedBytes }) => sum + unpackedBytes, 0),
        ),
    };
  };
  let isSound = false;
  try {
    worker.ref();
    const result = await use(open);
    isSound = await askAbout({ close: true }, 0).then(
      () => true,
      () => false,
    );
    return result;
  } finally {
    worker.unref();
    if (isSound && !idle && thread.handledBytes < MAX_REUSED_BYTES) idle = thread;
    else await worker.terminate();
  }
}
