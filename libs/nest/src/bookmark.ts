import { exhaustMap, interval, Subscription } from 'rxjs';
import type { FeedPosition } from '../../domain/src/index.js';
import type { Lease, ListenerKey } from '../../persistence/src/index.js';
import { logger, type RowcastConnection } from './connection.js';

/** After a crash, what was handled in about this long is handled again. */
const SAVE_EVERY_MS = 1000;
const RENEWALS_PER_LEASE = 3;

/** A named listener's place, kept in the database a little behind its progress and never ahead. */
export class Bookmark {
  private readonly timers = new Subscription();
  private readonly outdating = new AbortController();
  private lastSave = Promise.resolve();

  /** Aborts when the place in the database is the one to go by, so it has to be opened again. */
  readonly outdated: AbortSignal = this.outdating.signal;

  private constructor(
    private readonly connection: RowcastConnection,
    private readonly key: ListenerKey,
    /** The last row that the listener is done with. */
    public reached: FeedPosition,
    private saved: string,
    private readonly lease?: Lease,
  ) {
    this.repeat(SAVE_EVERY_MS, () => (this.lastSave = this.save()));
    // The tail alone would not notice a feed that has gone back and is quiet.
    this.repeat(SAVE_EVERY_MS, () => this.verify());
    if (lease) this.repeat(lease.durationMs / RENEWALS_PER_LEASE, () => this.renew(lease));
  }

  /** With a lease, which it keeps until it is closed, only the holder can move it. */
  static async open(
    connection: RowcastConnection,
    key: ListenerKey,
    lease?: Lease,
  ): Promise<Bookmark> {
    const { storage, openedAt } = connection;
    const stored = await storage.listeners.find(key);
    if (stored === null) await storage.listeners.save(key, openedAt.cursor, lease);
    const saved = stored ?? openedAt.cursor;

    let place = await storage.feed.locate(saved);
    if (typeof place !== 'object') {
      logger.warn(
        `The place of the listener "${key.name}" is no longer in the feed, so it may have ` +
          'missed messages. It goes on from the oldest that are kept.',
      );
      place = (await storage.listeners.earliest()) ?? openedAt;
    }
    return new Bookmark(connection, key, place, saved, lease);
  }

  /** Another process may have taken over. The next renewal will tell. */
  get isInDoubt(): boolean {
    return this.lease?.isFresh === false;
  }

  async verify(): Promise<void> {
    if (!(await this.connection.storage.listeners.hasDiverged(this.reached))) return;
    this.outdate('finds that the feed has gone back, as after a failover or a restore');
  }

  outdate(reason: string): void {
    if (this.outdated.aborted) return;
    logger.warn(`The listener "${this.key.name}" ${reason}. Its saved place counts from here on.`);
    this.outdating.abort();
  }

  async close(): Promise<void> {
    this.timers.unsubscribe();
    await this.lastSave;
    await this.save();
    await this.lease?.release();
  }

  private async renew(lease: Lease): Promise<void> {
    if (!(await lease.renew()) && !this.timers.closed) this.outdate('has lost its lease');
  }

  private async save(): Promise<void> {
    const { cursor } = this.reached;
    if (cursor === this.saved) return;
    try {
      await this.connection.storage.listeners.save(this.key, cursor, this.lease);
      this.saved = cursor;
    } catch (error) {
      logger.warn(`The place of the listener "${this.key.name}" was not saved: ${String(error)}`);
    }
  }

  private repeat(everyMs: number, work: () => Promise<void>): void {
    const attempt = (): Promise<void> =>
      work().catch((error: unknown) => {
        if (!this.timers.closed) this.connection.report(error);
      });
    this.timers.add(interval(everyMs).pipe(exhaustMap(attempt)).subscribe());
  }
}
