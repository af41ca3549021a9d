import type { Reader } from '../accounts.js';
import type { InboxAction, InboxItem, InboxView, ItemState, Preference } from '../inbox.js';
import type { NotificationFilter } from './notification-store.js';
import type { Page, Paging } from './paging.js';

export interface BulkResult {
  updated: number;
  /** Ids that are unknown to the reader, or that cannot be dismissed. */
  skipped: string[];
}

/** What a reader received or sent, narrowed by its own state on each. Nothing withdrawn is in it. */
export interface Selection {
  folder: 'received' | 'sent';
  state: Partial<ItemState>;
  /** Leaves out what went to a channel. */
  directOnly?: boolean;
  source?: string;
}

export abstract class InboxStore {
  abstract list(
    reader: Reader,
    view: InboxView,
    filter: NotificationFilter,
    paging: Paging,
  ): Promise<Page<InboxItem>>;

  abstract select(reader: Reader, selection: Selection, paging: Paging): Promise<Page<InboxItem>>;

  /** For numbered pages. Unlike `countUnread`, it visits every item of the folder. */
  abstract count(reader: Reader, selection: Selection): Promise<number>;

  abstract countUnread(reader: Reader): Promise<number>;

  abstract apply(reader: Reader, action: InboxAction, id: string): Promise<InboxItem>;

  abstract applyToMany(reader: Reader, action: InboxAction, ids: string[]): Promise<BulkResult>;

  abstract applyToAll(reader: Reader, action: InboxAction): Promise<void>;

  /** Hides it until then, in Unix milliseconds. A snoozed item gets the new time. */
  abstract snooze(reader: Reader, id: string, until: number): Promise<InboxItem>;

  /** Ends its snooze now, if it has one. */
  abstract unsnooze(reader: Reader, id: string): Promise<InboxItem>;

  /** Ends the reader's snooze on this seq, unless it has ended or was moved past `now`. */
  abstract wake(reader: Reader, seq: number, now: number): Promise<void>;

  /** Marks them delivered and tells no one: clients send these for all that they receive. */
  abstract acknowledge(reader: Reader, ids: string[]): Promise<void>;

  abstract preferences(reader: Reader): Promise<Preference[]>;

  abstract replacePreferences(reader: Reader, preferences: Preference[]): Promise<void>;
}
