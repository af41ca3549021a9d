import { merge, type Observable } from 'rxjs';
import sql from 'sql-template-tag';
import type { FeedEntry } from '#domain';
import type { Database } from './database.js';

/** How the database is doing. It reads and writes nobody's data. */
export class DatabaseMonitor {
  /** Fires after our own commits, and when another process may have made one. */
  readonly hints$: Observable<unknown>;

  constructor(
    private readonly database: Database,
    /** What this process has committed through `FeedStore.append`. */
    readonly appended$: Observable<FeedEntry[]>,
  ) {
    this.hints$ = merge(database.writer.commits$, database.engine.hints$);
  }

  get queuedReads(): number {
    return this.database.queuedReads;
  }

  get queuedWrites(): number {
    return this.database.writer.queuedRows;
  }

  /** For how long writes have been waiting with none getting through. */
  get stalledMs(): number {
    return this.database.writer.stalledMs;
  }

  get logBytes(): number | undefined {
    return this.database.engine.logBytes;
  }

  /** Resolves when no write is waiting. */
  writesSettled(): Promise<void> {
    return this.database.writer.idle();
  }

  /** Rejects unless the database responds. It waits in no line. */
  async ping(): Promise<void> {
    await this.database.engine.read((db) => db.query(sql`SELECT max(id) FROM rowcast_feed`));
  }

  /** What went wrong, if the error is a passing condition of the database rather than a bug. */
  outage(error: unknown): string | null {
    return this.database.engine.outage(error);
  }
}
