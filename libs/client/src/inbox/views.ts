import type { InboxItem, InboxState, InboxView } from '../model.js';

/** `unanswered` is the active items whose form is still open. */
export type ListView = InboxView | 'unanswered';

const isActive = (state: InboxState): boolean =>
  !state.dismissed && !state.archived && !state.snoozedUntil;

export const isUnread = (state: InboxState): boolean => isActive(state) && !state.read;

/** The hub's rule for each view. */
export const VIEWS: Record<ListView, (item: InboxItem) => boolean> = {
  active: ({ state }) => isActive(state),
  unread: ({ state }) => isUnread(state),
  read: ({ state }) => isActive(state) && state.read,
  undelivered: ({ state }) => isActive(state) && !state.delivered,
  unanswered: ({ state, form, status }) => isActive(state) && form !== null && status === 'open',
  dismissed: ({ state }) => state.dismissed && !state.snoozedUntil,
  archived: ({ state }) => state.archived && !state.snoozedUntil,
  snoozed: ({ state }) => state.snoozedUntil !== undefined,
  all: () => true,
};
