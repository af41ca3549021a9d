import { type Observable, Subject, type Subscription } from 'rxjs';
import {
  type FeedPosition,
  type FeedRow,
  type FeedStore,
  type ResetReason,
  unavailable,
} from '#domain';

export interface FeedBatch {
  rows: FeedRow[];
  /** Where the feed stands after these rows. */
  position: FeedPosition;
  /** Set, with no rows, when some could no longer be read and the feed skipped to its head. */
  lost?: ResetReason;
}

/** The next batch is not read until this settles. If it throws, it is given the rows again. */
export type FeedConsumer = (batch: FeedBatch) => Promise<void>;

export interface ChangeFeedOptions {
  pollMs: number;
  /** Each emission causes a read. They make delivery quick; polling alone makes it certain. */
  hints$: Observable<unknown>;
}

interface Waiter {
  /** The id to reach; unknown until a read comes back full. */
  target?: number;
  resolve(): void;
  reject(error: Error): void;
}

const BATCH_ROWS = 512;
const VERIFY_EVERY_MS = 5000;

/** Tails the feed table by its increasing id: committed rows only, each once, in commit order. */
export class ChangeFeed {
  /** Each batch as it is read, just before the consumer gets it. */
  readonly batches$ = new Subject<FeedBatch>();
  readonly errors$ = new Subject<unknown>();

  /** All rows up to here have been consumed. */
  position: FeedPosition = { id: 0, cursor: '' };

  /** Null unless it is running. */
  private consumer: FeedConsumer | null = null;
  private polls: NodeJS.Timeout | undefined;
  private hints: Subscription | undefined;
  private reading: Promise<void> | null = null;
  private isReadDue = false;
  private waiters: Waiter[] = [];
  private lastReadAt = performance.now();
  private lastVerifiedAt = performance.now();

  constructor(
    private readonly store: FeedStore,
    private readonly options: ChangeFeedOptions,
  ) {}

  /** For how long a read has been due with none succeeding. */
  get overdueMs(): number {
    return Math.max(0, performance.now() - this.lastReadAt - this.options.pollMs);
  }

  async start(consumer: FeedConsumer, from?: FeedPosition): Promise<void> {
    this.position = from ?? (await this.store.head());
    this.consumer = consumer;
    this.polls = setInterval(() => this.wake(), this.options.pollMs);
    this.hints = this.options.hints$.subscribe(() => this.wake());
    this.wake();
  }

  /** Resolves once all that was committed before the call has been consumed. */
  sync(): Promise<void> {
    if (!this.consumer) return Promise.reject(unavailable('The feed is not running.'));
    return new Promise((resolve, reject) => {
      this.waiters.push({ resolve, reject });
      this.wake();
    });
  }

  /** Holds back the result of a write until this process has acted on its rows. */
  async consumed<T>(write: Promise<T>): Promise<T> {
    const result = await write;
    // The write stands even if the feed is in trouble, so its caller is not told otherwise.
    await this.sync().catch(() => undefined);
    return result;
  }

  async stop(): Promise<void> {
    this.consumer = null;
    clearInterval(this.polls);
    this.hints?.unsubscribe();
    await this.reading;
    for (const waiter of this.waiters.splice(0))
      waiter.reject(unavailable('The feed has stopped.'));
  }

  /** However many wakes arrive during a read, one more read serves them all. */
  private wake(): void {
    if (!this.consumer) return;
    this.isReadDue = true;
    this.reading ??= this.readWhileDue(this.consumer);
  }

  private async readWhileDue(consumer: FeedConsumer): Promise<void> {
    while (this.isReadDue) await this.read(consumer);
    this.reading = null;
  }

  private async read(consumer: FeedConsumer): Promise<void> {
    this.isReadDue = false;
    const waiters = this.waiters.splice(0);
    try {
      const { rows, isFull } = await this.store.readAfter(this.position, BATCH_ROWS);
      const { id, cursor } = rows.at(-1) ?? this.position;
      const loss = this.isInDoubt(rows) ? await this.findLoss(rows) : null;
      const batch = loss ?? { rows, position: { id, cursor } };
      if (batch.rows.length > 0 || batch.lost) {
        this.batches$.next(batch);
        await consumer(batch);
        this.position = batch.position;
      }
      this.lastReadAt = performance.now();
      if (isFull && !loss) await this.readOn(waiters);
      else for (const waiter of waiters) waiter.resolve();
    } catch (error) {
      for (const waiter of waiters) waiter.reject(unavailable('The feed cannot be read.'));
      this.errors$.next(error);
    }
  }

  /** There is more. A feed that stays behind must still release those whose rows it has passed. */
  private async readOn(waiters: Waiter[]): Promise<void> {
    let head: FeedPosition | undefined;
    for (const waiter of waiters) {
      waiter.target ??= (head ??= await this.store.head()).id;
      if (waiter.target <= this.position.id) waiter.resolve();
      else this.waiters.push(waiter);
    }
    this.wake();
  }

  private skipsTo([next]: FeedRow[]): boolean {
    return next !== undefined && next.id !== this.position.id + 1;
  }

  private isInDoubt(rows: FeedRow[]): boolean {
    return this.skipsTo(rows) || performance.now() - this.lastVerifiedAt >= VERIFY_EVERY_MS;
  }

  /** A hole in the ids is usually harmless, but not if we were paused for longer than retention. */
  private async findLoss(rows: FeedRow[]): Promise<FeedBatch | null> {
    this.lastVerifiedAt = performance.now();
    const found = await this.store.locateTail(this.position.cursor);
    const isLost = found === 'unknown' || (found === 'pruned' && this.skipsTo(rows));
    return isLost ? { rows: [], position: await this.store.head(), lost: found } : null;
  }
}
