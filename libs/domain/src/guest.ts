import type { Account } from './accounts.js';
import type { Notification } from './notification.js';

/** Stands for whoever else answered, who may be another customer. */
const SOMEONE: Account = { id: '', kind: 'user', name: 'Someone', email: null, externalId: null };

/** A notification as a guest may see it: no address but its own, and no answer but its own. */
export function shownToGuest(notification: Notification, guestId: string | null): Notification {
  const { sender, response } = notification;
  const isAnothers = response !== null && response.by.id !== guestId;
  return {
    ...notification,
    sender: sender && { ...sender, email: null, externalId: null },
    response: isAnothers ? { values: {}, by: SOMEONE, at: response.at } : response,
  };
}
