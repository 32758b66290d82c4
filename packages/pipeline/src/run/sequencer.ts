import { catchError, concatAll, EMPTY, from, Observable, Subject, tap } from 'rxjs';

export type Sequencer = <T>(outcome: Promise<T>) => Observable<T>;

/** Passes on outcomes, failures too, in the order of their asking, whichever came first. */
export function createSequencer(): Sequencer {
  const queue = new Subject<Observable<unknown>>();
  queue.pipe(concatAll()).subscribe();
  return (outcome) => {
    // A failure waits for its turn, which may never come.
    outcome.catch(() => undefined);
    return new Observable((subscriber) =>
      queue.next(
        from(outcome).pipe(
          tap(subscriber),
          catchError(() => EMPTY),
        ),
      ),
    );
  };
}
