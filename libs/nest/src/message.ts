import { type FeedRow, isPublish, type Notification } from '../../domain/src/index.js';

export interface RowcastMessage {
  channel: string;
  /** The text of a notify, or a notification as JSON text. */
  payload: string;
  /** Null for a notify. */
  notification: Notification | null;
  /** The same each time that a stored message is delivered, so it can serve to spot a repeat. */
  cursor: string;
}

export function isMessageOn(row: FeedRow, org: string, channel: string): boolean {
  return isPublish(row) && row.channel === channel && row.org === org;
}

export function messageOf({ kind, channel, payload, cursor }: FeedRow): RowcastMessage {
  const notification = kind === 'notification' ? (JSON.parse(payload) as Notification) : null;
  return { channel: channel ?? '', payload, notification, cursor };
}
