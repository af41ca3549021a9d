import { randomBytes } from 'node:crypto';
import { closeSync, readSync, watch, writeSync } from 'node:fs';
import { Observable, share, type Subscriber, type Subscription } from 'rxjs';
import { openSideFile } from './files.js';
import { pollsForLog } from './log-watch.js';

/** The shortest gap between signed commits that counts as a pause. */
const PAUSE_MS = 25;

/**
 * Tells the processes that share a file of each other's commits. Rowcast's own writers sign a side
 * file once a commit is visible; for any other program, a write to the log is the only sign.
 * The database and its -shm file are never opened here: closing either would drop our locks.
 */
export class CommitHints {
  readonly others$ = new Observable<unknown>((hints) => this.listen(hints)).pipe(share());
  private readonly signature = randomBytes(8);
  private readonly lastSigner = Buffer.alloc(8);
  private readonly sidePath: string;
  /** Null if we may not write it. Our commits are then noticed like any program's. */
  private readonly sideFile: number | null;
  private maySeeEcho = false;
  private pause: NodeJS.Timeout | undefined;
  private logWatch: Subscription | undefined;

  constructor(private readonly databasePath: string) {
    this.sidePath = `${databasePath}-hint`;
    this.sideFile = openSideFile(this.sidePath, databasePath);
  }

  announce(): void {
    this.maySeeEcho = true;
    try {
      if (this.sideFile !== null)
        writeSync(this.sideFile, this.signature, 0, this.signature.length, 0);
    } catch {
      // The commit stands, and the others will poll.
    }
    this.awaitPause();
  }

  close(): void {
    if (this.sideFile !== null) closeSync(this.sideFile);
  }

  private listen(hints: Subscriber<unknown>): void {
    const log$ = pollsForLog(`${this.databasePath}-wal`);
    this.pause = setTimeout(
      () => (this.logWatch = log$.subscribe(() => hints.next(null))),
      PAUSE_MS,
    );
    hints.add(() => {
      clearTimeout(this.pause);
      this.pause = undefined;
      this.logWatch?.unsubscribe();
    });
    try {
      const watcher = watch(this.sidePath, () => {
        if (this.isOwnEcho()) return;
        hints.next(null);
        this.awaitPause();
      });
      watcher.on('error', () => watcher.close());
      hints.add(() => watcher.close());
    } catch {
      // Siblings' commits are then noticed in the log, or by polling.
    }
  }

  /** Each signed commit causes a read anyway, so the log is watched only in the pauses between them. */
  private awaitPause(): void {
    this.logWatch?.unsubscribe();
    this.pause?.refresh();
  }

  /** Whether the side file last changed by our own hand. */
  private isOwnEcho(): boolean {
    if (this.sideFile === null || !this.maySeeEcho) return false;
    readSync(this.sideFile, this.lastSigner, 0, this.lastSigner.length, 0);
    return (this.maySeeEcho = this.lastSigner.equals(this.signature));
  }
}
