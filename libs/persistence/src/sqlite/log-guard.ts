import { statSync } from 'node:fs';
import sql from 'sql-template-tag';
import type { Connection } from '../connection.js';

/** SQLite cuts the file back to this whenever it starts the log over, so a larger one is overdue. */
export const LOG_LIMIT_BYTES = 32 * 1024 * 1024;

/** Enough for our own readers to finish. A backup, or another program's reader, is not waited out. */
const PATIENCE_MS = 500;

/** A log that was within its limit this recently is not measured again. */
const TRUSTED_MS = 50;

/**
 * SQLite starts its log over only at a moment when all of it is checkpointed and no reader is in
 * it. With several busy writers that moment may never come, so past the limit they all make one.
 */
export class LogGuard {
  private tolerated = LOG_LIMIT_BYTES;
  private wasSmallAt = -Infinity;
  private holdingSince: number | null = null;

  constructor(
    private readonly db: Connection,
    private readonly path: string,
  ) {}

  get bytes(): number {
    return statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
  }

  /** Asked before each transaction, and again shortly if it says no. */
  async allowsWriting(): Promise<boolean> {
    const now = performance.now();
    if (now - this.wasSmallAt < TRUSTED_MS) return true;
    const { bytes } = this;
    if (bytes <= LOG_LIMIT_BYTES) {
      this.tolerated = LOG_LIMIT_BYTES;
      this.wasSmallAt = now;
    }
    if (bytes > this.tolerated && !(await this.restartLog())) {
      this.holdingSince ??= now;
      if (now - this.holdingSince < PATIENCE_MS) return false;
      this.tolerated = bytes + LOG_LIMIT_BYTES;
    }
    this.holdingSince = null;
    return true;
  }

  /** It fails on a full disk, where the deletes that would make room must still be let through. */
  private restartLog(): Promise<boolean> {
    return this.db.query<{ busy: number }>(sql`PRAGMA wal_checkpoint(RESTART)`).then(
      ([result]) => result?.busy === 0,
      () => false,
    );
  }
}
