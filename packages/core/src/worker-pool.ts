// How a stage shares work with other threads. The engine owns the threads.

/** Numbered pieces of work on offer to every thread. Each takes the next that is free, so none waits long. */
export interface Offer<Result> {
  /** The pieces that fall to the calling thread. */
  claims: Iterable<number>;
  /** Settles once a worker has done a piece, and never if none does. */
  answered: Promise<void>;
  /** What the workers made of the others. Ask once no piece is free. */
  collect(): Promise<Map<number, Result>>;
}

export interface WorkerPool {
  /** Starts workers until there are so many threads, the caller's included, or as many as the run may use. */
  grow(threads: number): void;
  /** Sends a message to the named service of every worker, with so many pieces to claim. A worker takes the lowest rank first. */
  offer<Result>(service: string, message: unknown, pieces: number, rank?: number): Offer<Result>;
}

/**
 * A worker's side of an offer. What is large goes in shared memory. No buffer is transferred: once a thread has given one
 * away, V8 checks each of its typed arrays at every use, and the fit's loops take a quarter longer.
 */
export type WorkerService<Message = never, Result = unknown> = (
  message: Message,
  claims: Iterable<number>,
) => Map<number, Result> | Promise<Map<number, Result>>;
