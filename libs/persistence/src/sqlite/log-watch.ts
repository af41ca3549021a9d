import { watch } from 'node:fs';
import {
  catchError,
  concatMap,
  EMPTY,
  from,
  map,
  Observable,
  repeat,
  startWith,
  switchMap,
  timer,
} from 'rxjs';

/** A write to the log shows before its commit does, so polls follow it, this far apart. */
const AFTER_A_WRITE_MS = [1, 1, 2, 4, 4, 4, 16, 32, 64, 128, 512, 2048];

/** For a write that may have come while the log was not watched. */
const AFTER_A_REST_MS = [0, 64, 256, 2048];

/** One commit writes the log dozens of times, so after the first it goes unwatched for this long. */
const LOG_REST_MS = 10;

function nextChangeTo(path: string): Observable<void> {
  return new Observable<void>((subscriber) => {
    const watcher = watch(path, () => {
      subscriber.next();
      subscriber.complete();
    });
    watcher.on('error', (error) => subscriber.error(error));
    return () => watcher.close();
  });
}

/** The moments at which a program that signs nothing may have committed. */
export function pollsForLog(path: string): Observable<unknown> {
  return nextChangeTo(path).pipe(
    repeat({ delay: LOG_REST_MS }),
    map(() => AFTER_A_WRITE_MS),
    startWith(AFTER_A_REST_MS),
    switchMap((gaps) => from(gaps).pipe(concatMap((gap) => timer(gap)))),
    // A system that is out of file watches still has polling.
    catchError(() => EMPTY),
  );
}
