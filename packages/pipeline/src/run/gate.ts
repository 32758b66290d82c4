import { catchError, concatAll, defer, EMPTY, lastValueFrom, mergeAll, Observable, Subject, tap } from 'rxjs';

export type Gate = <T>(job: () => Promise<T>) => Promise<T>;

/** Lets a limited number of jobs run at once, in the order of their asking. */
export function createGate(concurrency: number): Gate {
  const queue = new Subject<Observable<unknown>>();
  queue.pipe(mergeAll(concurrency)).subscribe();
  return (job) => lastValueFrom(queued(queue, job));
}

export type Sequencer = <T>(outcome: Promise<T>) => Observable<T>;

/** Passes on outcomes, failures too, in the order of their asking, whichever came first. */
export function createSequencer(): Sequencer {
  const queue = new Subject<Observable<unknown>>();
  queue.pipe(concatAll()).subscribe();
  return (outcome) => {
    // A failure waits for its turn, which may never come.
    outcome.catch(() => undefined);
    return queued(queue, () => outcome);
  };
}

/** A job that nobody awaits any more is skipped. */
function queued<T>(queue: Subject<Observable<unknown>>, job: () => Promise<T>): Observable<T> {
  return new Observable((subscriber) => {
    const turn = defer(() => (subscriber.closed ? EMPTY : job()));
    queue.next(
      turn.pipe(
        tap(subscriber),
        catchError(() => EMPTY),
      ),
    );
  });
}
