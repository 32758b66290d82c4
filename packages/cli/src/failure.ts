import { DriftbeamError, explainMemoryError, InputError } from '@driftbeam/core';
import { VERSION } from './version';

/** A system call that fails, or memory that runs out, is a fault of the surroundings wherever it was met. */
function explained(error: unknown): unknown {
  const { syscall, message } = (error ?? {}) as NodeJS.ErrnoException;
  if (!syscall) return explainMemoryError(error);
  return new InputError(`the system refused: ${message}`, { remedy: 'Check the disk, the path and the limits set.' });
}

/** What to tell the user of an error that ends the command, and the exit status. */
export function describeFailure(thrown: unknown): { text: string; exitCode: number } {
  const error = explained(thrown);
  if (error instanceof DriftbeamError) return { text: error.message, exitCode: error.exitCode };
  return { text: `this is a bug in driftbeam ${VERSION}\n${(error as Error)?.stack ?? error}`, exitCode: 1 };
}
