import type { FeedEntry, FeedPosition, FeedRow, ResetReason } from '../feed.js';
import type { HookEntry } from '../hook.js';

/** The durable rows of one org with ids in (after, through]. */
export interface FeedPage {
  org: string;
  after: number;
  through: number;
  rows: FeedRow[];
}

export interface FeedRows {
  rows: FeedRow[];
  /** The read stopped at its bound, so there may be more. */
  isFull: boolean;
}

export interface Receipt {
  /** The payloads of the rows that were appended, now or by the first request with this key. */
  payloads: string[];
  /** Null when only transient rows were appended. */
  cursor: string | null;
  replayed: boolean;
  /** Of a bare notify, whose payload does not name it. */
  channel?: string | null;
  /** Some of the notifications were put off until their `sendAt`. */
  isScheduled?: boolean;
}

export interface IdempotencyKey {
  senderId: string;
  key: string;
}

export abstract class FeedStore {
  /** Commits the entries of one org, all or none. A notification's row also stores it in history. */
  abstract append(org: string, entries: FeedEntry[], once?: IdempotencyKey): Promise<Receipt>;

  /** The same, but for the entries whose digest was seen before. Throws if the hook is gone. */
  abstract appendForHook(org: string, hookId: string, entries: HookEntry[]): Promise<void>;

  abstract head(): Promise<FeedPosition>;

  /** The next rows of all orgs: what a replica tails. Large ones come fewer at a time. */
  abstract readAfter(position: FeedPosition, limit: number): Promise<FeedRows>;

  /** The next rows of one org, going no further than `upTo`. Null if some were pruned. */
  abstract readPage(org: string, after: number, upTo: number): Promise<FeedPage | null>;

  abstract locate(cursor: string): Promise<FeedPosition | ResetReason>;

  /** The same, for whoever tails the feed: it never waits behind a slow query. */
  abstract locateTail(cursor: string): Promise<FeedPosition | ResetReason>;
}
