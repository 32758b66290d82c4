import { catchError, defer, EMPTY, mergeAll, Observable, Subject, tap } from 'rxjs';

export type Gate = <T>(job: () => Promise<T>) => Observable<T>;

/** Lets a limited number of jobs run at once, in the order of their asking. One that nobody awaits any more is skipped. */
export function createGate(concurrency: number): Gate {
  const queue = new Subject<Observable<unknown>>();
  queue.pipe(mergeAll(concurrency)).subscribe();
  return (job) =>
    new Observable((subscriber) => {
      const turn = defer(() => (subscriber.closed ? EMPTY : job()));
      queue.next(
        turn.pipe(
          tap(subscriber),
          catchError(() => EMPTY),
        ),
      );
    });
}
