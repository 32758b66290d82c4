// What passes between the pool and its workers.
import { DataError, DriftbeamError, type Fault, InputError } from '@driftbeam/core';

export interface Request {
  id: number;
  rank: number;
  service: string;
  message: unknown;
  pieces: number;
  /** In shared memory. Cell 0 counts the claims, and cell n is set once worker n has tried for one. */
  tally: Int32Array;
}

/** A copy between threads keeps an error's message and stack, but not its class or fields. */
export type PackedError = { name: string; reason: string; fault: Fault } | { bug: unknown };

export type Reply = { id: number } & ({ results: Map<number, unknown> } | { error: PackedError });

/** The pieces that fall to the calling thread. The main thread is number 0. */
export function* claimsOf({ pieces, tally }: Request, thread: number): Generator<number> {
  if (thread > 0) Atomics.store(tally, thread, 1);
  for (let piece; (piece = Atomics.add(tally, 0, 1)) < pieces;) yield piece;
}

export function packError(error: unknown): PackedError {
  if (error instanceof DriftbeamError) return { name: error.name, reason: error.reason, fault: error.fault };
  return { bug: error };
}

export function unpackError(packed: PackedError): unknown {
  if ('bug' in packed) return packed.bug;
  return new (packed.name === 'DataError' ? DataError : InputError)(packed.reason, packed.fault);
}
