export type EventKind =
  | 'item.updated'
  | 'item.answered'
  | 'item.viewed'
  | 'item.dismissed'
  | 'item.archived'
  | 'item.snoozed'
  | 'item.unsnoozed'
  | 'bulk.updated';

/** Rows that replicas act on and clients never see. They have no channel, recipient or witness. */
export type ControlKind =
  | 'start'
  | 'blank'
  | 'history.erased'
  | 'account.changed'
  | 'channel.changed'
  | 'channel.emptied'
  | 'memberships.changed'
  | 'preferences.changed'
  | 'outbox.changed'
  | 'login.failed';

export type FeedKind = 'notification' | 'notify' | EventKind | ControlKind;

/** A bare notify's payload must be shorter than this, as in Postgres. */
export const NOTIFY_PAYLOAD_BYTES = 8000;

/** A row to append to the feed. */
export interface FeedEntry {
  org: string;
  kind: FeedKind;
  /** What it is about: the id of a notification or account, or the name of a channel. */
  subject?: string | null;
  /** Its audience: whoever may read the channel, or the recipient. */
  channel?: string | null;
  recipientId?: string | null;
  /** An account that hears it on any subscription, whether or not it is in the audience. */
  witnessId?: string | null;
  /** The notification's priority rank, which inbox preferences compare against. */
  rank?: number | null;
  /** A transient row is removed soon after it is written, so it never serves as a cursor. */
  transient?: boolean;
  /** A number by which the sender of a bare notify can be recognised. */
  origin?: number | null;
  /** The text of a bare notify; JSON for everything else. */
  payload?: string;
  /** A notification with a key replaces those of other senders too. */
  replacesAny?: boolean;
  /** Only the ScheduleStore takes an entry that has this. */
  schedule?: { dueAt: number; senderId: string; asAdmin: boolean };
}

export interface FeedRow extends Required<Omit<FeedEntry, 'replacesAny' | 'schedule'>> {
  id: number;
  /** Where to resume after this row. A transient row has that of the last durable one before it. */
  cursor: string;
  /** When it was appended, in Unix milliseconds. */
  createdAt: number;
}

/** Whether someone sent it, as opposed to an event or a control row. */
export const isPublish = ({ kind }: Pick<FeedRow, 'kind'>): boolean =>
  kind === 'notification' || kind === 'notify';

/** A place in the feed: all rows up to `id` are behind it. */
export interface FeedPosition {
  id: number;
  cursor: string;
}

/** Why a cursor cannot be resumed from: it was pruned, or belongs to another history. */
export type ResetReason = 'pruned' | 'unknown';

/** Null unless it has the shape of a cursor: a row's id, a hyphen and the row's mark. */
export function cursorId(cursor: string): number | null {
  return /^\d{1,15}-\d+$/.test(cursor) ? parseInt(cursor, 10) : null;
}
