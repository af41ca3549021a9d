import type { Reader } from '../accounts.js';
import type { FeedEntry } from '../feed.js';
import type { Notification } from '../notification.js';
import type { IdempotencyKey, Receipt } from './feed-store.js';
import type { Page, Paging, Scope } from './paging.js';

/** The kind of the outbox row in which a notification waits for its `sendAt`. */
export const SCHEDULED_KIND = 'scheduled';

/** Notifications that wait for their `sendAt`. The Eraser cancels them. */
export abstract class ScheduleStore {
  /** As `FeedStore.append`, but an entry with a `schedule` is kept out of the feed until it is due. */
  abstract append(org: string, entries: FeedEntry[], once?: IdempotencyKey): Promise<Receipt>;

  /** The soonest first. */
  abstract list(reader: Reader, scope: Scope, paging: Paging): Promise<Page<Notification>>;

  /**
   * Publishes the one in this outbox row and deletes the row, in one transaction, so that a repeat
   * does nothing. If it may no longer be published, gives the reason and leaves the row.
   */
  abstract publish(org: string, rowId: string): Promise<string | null>;
}
