import { randomBytes } from 'node:crypto';
import { closeSync, constants, openSync, readSync, watch, writeSync } from 'node:fs';
import {
  catchError,
  concatMap,
  debounceTime,
  EMPTY,
  filter,
  from,
  map,
  merge,
  Observable,
  repeat,
  startWith,
  Subject,
  switchMap,
  take,
  takeUntil,
  tap,
  timer,
} from 'rxjs';

/** A write to the log shows before its commit does, so polls follow it, this far apart. */
const AFTER_A_WRITE_MS = [1, 1, 2, 4, 4, 4, 16, 32, 64, 128, 512, 2048];

/** For a write that may have come while the log was not watched. */
const AFTER_A_REST_MS = [0, 64, 256, 2048];

/** One commit writes the log dozens of times, so after the first it goes unwatched for this long. */
const LOG_REST_MS = 10;

/** The shortest gap between signed commits that counts as a pause. */
const PAUSE_MS = 25;

function changesTo(path: string): Observable<void> {
  return new Observable<void>((subscriber) => {
    const watcher = watch(path, () => subscriber.next());
    watcher.on('error', (error) => subscriber.error(error));
    return () => watcher.close();
  });
}

/** Null if another user's process made it. Our commits are then noticed like any program's. */
function openSideFile(path: string): number | null {
  try {
    return openSync(path, constants.O_RDWR | constants.O_CREAT);
  } catch {
    return null;
  }
}

function pollsForLog(path: string): Observable<unknown> {
  return changesTo(path).pipe(
    take(1),
    repeat({ delay: LOG_REST_MS }),
    map(() => AFTER_A_WRITE_MS),
    startWith(AFTER_A_REST_MS),
    switchMap((gaps) => from(gaps).pipe(concatMap((gap) => timer(gap)))),
  );
}

/**
 * Tells the processes that share a file of each other's commits. Rowcast's own writers sign a side
 * file once a commit is visible; for any other program, a write to the log is the only sign.
 * The database and its -shm file are never opened here: closing either would drop our locks.
 */
export class CommitHints {
  readonly others$: Observable<unknown>;
  private readonly signed$ = new Subject<void>();
  private readonly signature = randomBytes(8);
  private readonly lastSigner = Buffer.alloc(8);
  private readonly sideFile: number | null;
  private maySeeEcho = false;

  constructor(databasePath: string) {
    const sidePath = `${databasePath}-hint`;
    this.sideFile = openSideFile(sidePath);
    const replicas$ = changesTo(sidePath).pipe(
      filter(() => !this.isOwnEcho()),
      tap(() => this.signed$.next()),
    );
    // Each signed commit causes a read anyway, so the log is watched only in the pauses between them.
    const log$ = pollsForLog(`${databasePath}-wal`).pipe(takeUntil(this.signed$));
    const programs$ = this.signed$.pipe(
      startWith(null),
      debounceTime(PAUSE_MS),
      switchMap(() => log$),
    );
    // A system that is out of file watches still has polling.
    this.others$ = merge(replicas$, programs$).pipe(catchError(() => EMPTY));
  }

  announce(): void {
    this.maySeeEcho = true;
    try {
      if (this.sideFile !== null)
        writeSync(this.sideFile, this.signature, 0, this.signature.length, 0);
    } catch {
      // The commit stands, and the others will poll.
    }
    this.signed$.next();
  }

  close(): void {
    if (this.sideFile !== null) closeSync(this.sideFile);
  }

  /** Whether the side file last changed by our own hand. */
  private isOwnEcho(): boolean {
    if (this.sideFile === null || !this.maySeeEcho) return false;
    readSync(this.sideFile, this.lastSigner, 0, this.lastSigner.length, 0);
    return (this.maySeeEcho = this.lastSigner.equals(this.signature));
  }
}
