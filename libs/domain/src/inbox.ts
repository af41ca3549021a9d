import type { EventKind } from './feed.js';
import { type Notification, type Priority, rankOf } from './notification.js';

export const ITEM_FLAGS = ['delivered', 'read', 'dismissed', 'archived'] as const;
export type ItemFlag = (typeof ITEM_FLAGS)[number];

/** One account's own state on one notification. */
export type ItemState = Record<ItemFlag, boolean>;

export interface InboxItem extends Notification {
  state: ItemState & { snoozedUntil?: string };
}

/** Of one account. Its unread count visits each. */
export const MAX_SNOOZES = 1000;

/** The kind of the outbox row that ends a snooze. */
export const SNOOZE_KIND = 'snooze';

/** Whoever puts an item away by its id does not want it back. */
export const endsSnooze = (effect: Partial<ItemState>): boolean =>
  effect.dismissed === true || effect.archived === true;

export const INBOX_ACTIONS = ['ack', 'read', 'unread', 'dismiss', 'archive', 'restore'] as const;
export type InboxAction = (typeof INBOX_ACTIONS)[number];

export const ACTION_EFFECTS: Record<InboxAction, Partial<ItemState>> = {
  ack: { delivered: true },
  read: { delivered: true, read: true },
  unread: { read: false },
  dismiss: { dismissed: true },
  archive: { archived: true },
  restore: { dismissed: false, archived: false },
};

/** The event that tells an account's other connections of a change. Delivery alone has none. */
export function eventFor(before: ItemState, after: ItemState): EventKind | null {
  if (before.archived !== after.archived) return 'item.archived';
  if (before.dismissed !== after.dismissed) return 'item.dismissed';
  return before.read === after.read ? null : 'item.viewed';
}

export const INBOX_VIEWS = [
  'active',
  'unread',
  'read',
  'undelivered',
  'dismissed',
  'archived',
  'snoozed',
  'all',
] as const;
export type InboxView = (typeof INBOX_VIEWS)[number];

/** The state that an item must have to be listed in each view. Only two list snoozed items. */
export const VIEW_STATES: Record<InboxView, Partial<ItemState>> = {
  active: { dismissed: false, archived: false },
  unread: { read: false, dismissed: false, archived: false },
  read: { read: true, dismissed: false, archived: false },
  undelivered: { delivered: false, dismissed: false, archived: false },
  dismissed: { dismissed: true },
  archived: { archived: true },
  snoozed: {},
  all: {},
};

export interface Preference {
  channel: string;
  muted: boolean;
  minPriority: Priority;
}

/** The lowest priority rank that reaches the inbox. Critical always does. */
export function thresholdOf({ muted, minPriority }: Preference): number {
  return rankOf(muted ? 'critical' : minPriority);
}
