import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isObservable, lastValueFrom } from 'rxjs';
import type { FeedRow } from '../../domain/src/index.js';
import { ChangeFeed, type FeedBatch } from '../../persistence/src/index.js';
import { Bookmark } from './bookmark.js';
import { logger, type RowcastConnection } from './connection.js';
import type { Subscription } from './listen.decorator.js';
import { isMessageOn, messageOf, type RowcastMessage } from './message.js';

/** The connection's feed wakes a listener, which polls only to get over a failed read. */
const POLL_MS = 1000;
const OPEN_EVERY_MS = 500;
const AWAIT_RENEWAL_MS = 20;

export interface Handler extends Subscription {
  /** The class and method, for the log. */
  label: string;
  call(message: RowcastMessage): unknown;
}

/** An unbroken stretch of listening. It ends at shutdown, or when its bookmark is outdated. */
interface Turn {
  bookmark?: Bookmark;
  signal: AbortSignal;
}

/** False if it was cut short. */
const pause = (ms: number, signal: AbortSignal): Promise<boolean> =>
  sleep(ms, true, { signal }).catch(() => false);

/**
 * Feeds one handler from a tail of its own. So a slow or failing one holds up no other, and what it
 * has yet to handle waits in the database rather than in memory.
 */
export class Listener {
  private readonly stopping = new AbortController();
  private running = Promise.resolve();

  constructor(
    private readonly connection: RowcastConnection,
    private readonly handler: Handler,
  ) {}

  async start(): Promise<void> {
    this.running = this.run(await this.takeTurn());
  }

  /** Waits for a call in progress, but not for a retry. */
  stop(): Promise<void> {
    this.stopping.abort();
    return this.running;
  }

  private async run(first: Turn | null): Promise<void> {
    const report = (error: unknown): void => this.connection.report(error);
    await this.follow(first).catch(report);
    while (await pause(OPEN_EVERY_MS, this.stopping.signal)) {
      await this.takeTurn()
        .then((turn) => this.follow(turn))
        .catch(report);
    }
  }

  /** Null while it is another process's turn. */
  private async takeTurn(): Promise<Turn | null> {
    const { storage, org } = this.connection;
    const { name, channel, shared, leaseMs = 10_000 } = this.handler;
    if (name === undefined) return { signal: this.stopping.signal };
    const leaseName = JSON.stringify(['listener', org, name, channel]);
    const lease = shared ? await storage.leases.take(leaseName, leaseMs) : undefined;
    if (lease === null) return null;
    const bookmark = await Bookmark.open(this.connection, { org, name, channel }, lease).catch(
      async (error: unknown) => {
        await lease?.release();
        throw error;
      },
    );
    return { bookmark, signal: AbortSignal.any([this.stopping.signal, bookmark.outdated]) };
  }

  private async follow(turn: Turn | null): Promise<void> {
    if (!turn) return;
    const { storage, feed, openedAt } = this.connection;
    const tail = new ChangeFeed(storage.feed, { pollMs: POLL_MS, hints$: feed.batches$ });
    tail.errors$.subscribe((error) => this.connection.report(error));
    await tail.start((batch) => this.consume(batch, turn), turn.bookmark?.reached ?? openedAt);
    if (!turn.signal.aborted) await once(turn.signal, 'abort');
    await tail.stop();
    await turn.bookmark?.close();
  }

  private async consume({ rows, lost }: FeedBatch, turn: Turn): Promise<void> {
    const { bookmark, signal } = turn;
    if (lost && bookmark) bookmark.outdate('finds that its last row is no longer in the feed');
    else if (lost)
      logger.error(`${this.handler.label} missed messages that are no longer in the feed.`);
    // A promoted standby gives out the same ids again, so the next id need not be the next row.
    await bookmark?.verify();
    for (const row of rows) {
      if (signal.aborted) return;
      const isWanted = isMessageOn(row, this.connection.org, this.handler.channel);
      if (isWanted && !(await this.deliver(row, turn))) return;
      if (bookmark) bookmark.reached = { id: row.id, cursor: row.cursor };
    }
  }

  /** False if the turn ended before it was done with the row. */
  private async deliver(row: FeedRow, { bookmark, signal }: Turn): Promise<boolean> {
    const { label, retryMs = 100, maxRetryMs = 30_000, maxAttempts = Infinity } = this.handler;
    for (let attempt = 1; ; attempt++) {
      while (bookmark?.isInDoubt) if (!(await pause(AWAIT_RENEWAL_MS, signal))) return false;
      try {
        const result = await this.handler.call(messageOf(row));
        if (isObservable(result)) await lastValueFrom(result, { defaultValue: undefined });
        return true;
      } catch (error) {
        const log = (next: string): void =>
          logger.error(
            `${label} failed on message ${row.cursor} (attempt ${attempt}). ${next}. ${String(error)}`,
            error instanceof Error ? error.stack : undefined,
          );
        // The shutdown itself may be the cause, so this attempt does not count.
        if (signal.aborted) {
          log('The listener is stopping before it');
          return false;
        }
        if (attempt >= maxAttempts) {
          log('It is passed over');
          return true;
        }
        const waitMs = Math.min(retryMs * 2 ** (attempt - 1), maxRetryMs);
        log(`Retrying in ${waitMs} ms`);
        if (!(await pause(waitMs, signal))) return false;
      }
    }
  }
}
