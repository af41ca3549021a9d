import { setTimeout as sleep } from 'node:timers/promises';
import { type Database, UPKEEP } from '../database.js';
import type { IndexProgress } from '../engine.js';

/** A search waits this long for the newest rows to be indexed, then responds without them. */
const PATIENCE_MS = 500;

/** Brings the search index up to date, a short transaction at a time. */
export class SearchIndexer {
  private step: Promise<void> | null = null;
  private mayHaveOldWords = true;

  constructor(private readonly database: Database) {}

  /** Indexes all that was committed before the call. */
  async catchUp(signal: AbortSignal, onBehalfOf = UPKEEP): Promise<void> {
    const { search } = this.database.engine;
    const progress = (): Promise<IndexProgress> =>
      this.database.readFor(onBehalfOf, (db) => search.progress(db));
    const start = await progress();
    for (let now = start; now.indexed < start.newest && !signal.aborted; now = await progress()) {
      await (this.step ??= this.database
        .write(UPKEEP, (tx) => search.advance(tx))
        .finally(() => (this.step = null)));
      if (now.indexed >= now.newest) return;
    }
  }

  /** Indexes again some of what an earlier version indexed. False once there is none. */
  async reindexStep(): Promise<boolean> {
    const { search } = this.database.engine;
    this.mayHaveOldWords &&= (await this.database.read((db) => search.progress(db))).oldThrough > 0;
    if (this.mayHaveOldWords) await this.database.write(UPKEEP, (tx) => search.reindex(tx));
    return this.mayHaveOldWords;
  }

  /** Lets a search find what was just published, without making it depend on the write lock. */
  async beforeSearch(org: string): Promise<void> {
    const done = new AbortController();
    const timeout = sleep(PATIENCE_MS, undefined, { signal: done.signal });
    await Promise.race([this.catchUp(done.signal, org), timeout]).catch(() => undefined);
    done.abort();
  }
}
