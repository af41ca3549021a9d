import { DAY_MS, iso } from './dates.js';
import type { Destination, DestinationEvent, Occurrence, Standing } from './destination.js';
import type { FeedKind } from './feed.js';

export const OUTBOX_STATUSES = ['pending', 'sent', 'skipped', 'failed'] as const;
export type OutboxStatus = (typeof OUTBOX_STATUSES)[number];

/** The feed rows that the planner reads, and the event that each is. */
export const PLANNED_EVENTS: Partial<Record<FeedKind, DestinationEvent>> = {
  notification: 'notification.created',
  'item.updated': 'item.updated',
  'item.answered': 'item.answered',
  notify: 'notify',
};

/** A durable feed row, without its text. Times in this file are Unix milliseconds. */
export interface Plannable extends Occurrence {
  seq: number;
  org: string;
  notificationId: string | null;
  recipientId: string | null;
  createdAt: number;
}

export interface NewOutboxRow {
  org: string;
  /** Names the Sender that decides when it is due. */
  kind: string;
  dueAt: number;
  /** Divides the org's rows of this kind into lanes that do not wait for one another. */
  lane?: string;
  destinationId?: string;
  userId?: string;
  /** Which of the target's addresses it is for, if it has several. Admins see it. */
  address?: string;
  /** Deleting this notification, or this channel, deletes the row. */
  notificationId?: string | null;
  channel?: string | null;
  /** The feed row that it comes from. */
  seq?: number;
  event?: DestinationEvent;
  createdAt?: number;
  /** The Sender's own. It is never listed, and is dropped once the row is sent or skipped. */
  payload?: string;
  /** Takes the payload of the feed row `seq` instead. */
  copiesFeedRow?: boolean;
  /** While a row of this org and kind is pending with this key, no other is added. */
  key?: string;
  /** Work for the hub itself: it is deleted when it is done, and listed only if it fails. */
  isJob?: boolean;
}

export interface Attempt {
  at: string;
  /** Null if it succeeded. */
  error: string | null;
}

/** A row whose time has come, with its destination and notification as they are now. */
export interface DueRow extends Standing {
  id: string;
  org: string;
  kind: string;
  destination: Destination | null;
  userId: string | null;
  address: string | null;
  notificationId: string | null;
  seq: number;
  payload: string | null;
  attempts: number;
  /** How many of the waits between attempts it has used. */
  retries: number;
  history: Attempt[];
  dueAt: number;
  createdAt: number;
}

/** What a Sender says of a row. Admins read the reasons, so these hold no secret. */
export type Outcome = (
  | { is: 'sent' }
  | { is: 'skipped'; reason: string }
  /** `afterMs` is the receiver's wish. Being throttled uses up no retry, for a day. */
  | { is: 'retry'; reason: string; afterMs?: number; isThrottled?: boolean }
  /** No attempt was made. A `payload` replaces the row's own. */
  | { is: 'postponed'; until: number; payload?: string }
  /** `isDead` also disables the row's destination. */
  | { is: 'failed'; reason: string; isDead?: boolean }
) & {
  /** Written in the transaction that records the outcome, and so exactly once. */
  adds?: NewOutboxRow[];
};

/** A row's next state. */
export interface Settlement extends Pick<
  DueRow,
  'attempts' | 'retries' | 'history' | 'dueAt' | 'payload'
> {
  row: DueRow;
  status: OutboxStatus;
  reason: string | null;
  adds: NewOutboxRow[];
}

/** A row as admins see it. */
export interface OutboxEntry {
  id: string;
  kind: string;
  event: DestinationEvent;
  destination: string | null;
  user: string | null;
  address: string | null;
  notification: string | null;
  channel: string | null;
  status: OutboxStatus;
  attempts: number;
  lastError: string | null;
  history: Attempt[];
  dueAt: string | null;
  createdAt: string;
  updatedAt: string;
}

const ATTEMPTS_KEPT = 20;

/** Spreads the retries of messages that failed together. */
const JITTER = 0.1;

export function settle(row: DueRow, outcome: Outcome, now: number, waitsMs: number[]): Settlement {
  const { attempts, retries, history, dueAt, payload } = row;
  const reason = 'reason' in outcome ? outcome.reason : null;
  const adds = outcome.adds ?? [];
  const same = { row, attempts, retries, history, dueAt, payload, reason, adds };
  if (outcome.is === 'skipped') return { ...same, status: 'skipped', payload: null };
  if (outcome.is === 'postponed') {
    // The due time always changes, which is how a second record of the same step is told apart.
    const until = Math.max(Math.ceil(outcome.until), dueAt + 1);
    return { ...same, status: 'pending', dueAt: until, payload: outcome.payload ?? payload };
  }

  const attempt = { at: iso(now), error: reason };
  const tried = {
    ...same,
    attempts: attempts + 1,
    history: [...history, attempt].slice(-ATTEMPTS_KEPT),
  };
  if (outcome.is === 'sent') return { ...tried, status: 'sent', payload: null };
  if (outcome.is === 'failed') return { ...tried, status: 'failed' };

  const asked = Math.ceil(Math.min(outcome.afterMs ?? 0, DAY_MS));
  if (outcome.isThrottled && now - row.createdAt < DAY_MS)
    return { ...tried, status: 'pending', dueAt: now + asked };
  const wait = waitsMs[retries];
  if (wait === undefined) return { ...tried, status: 'failed' };
  const spread = Math.round(wait * (1 + JITTER * Math.random()));
  return {
    ...tried,
    status: 'pending',
    retries: retries + 1,
    dueAt: now + Math.max(spread, asked),
  };
}

/** When its attempts began, if it has now failed for good after a day or more of them. */
export function failingSince({ status, history }: Settlement, now: number): number | null {
  const first = Date.parse(history[0]?.at ?? '');
  return status === 'failed' && now - first >= DAY_MS ? first : null;
}
