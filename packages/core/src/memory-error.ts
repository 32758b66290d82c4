import { InputError } from './errors';

/** How V8 and Node word a failure to get memory. */
const NO_MEMORY = /allocation failed|out of memory|(cannot|could not|failed to) allocate|reaching memory limit/i;

/** Turns a failure to get memory into an InputError, and returns anything else as it is. */
export function explainMemoryError(error: unknown, file?: string): unknown {
  if (error instanceof InputError || !NO_MEMORY.test(String((error as Error | undefined)?.message))) return error;
  return new InputError(`there is not enough memory${file ? ' to read this file' : ''}`, {
    file,
    remedy: `Raise any limit on memory, such as ulimit -v, or give fewer data at a time.${file ? ' A small file that does this is damaged.' : ''}`,
  });
}
