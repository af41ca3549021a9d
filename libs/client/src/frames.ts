import type { InboxState, Notification } from './model.js';

export interface NotificationFrame {
  type: 'notification';
  data: Notification;
  cursor: string;
}

export type EventFrame = { type: 'event'; id: string; cursor: string } & (
  | { kind: 'item.updated' | 'item.answered'; data: Notification }
  | { kind: 'item.viewed' | 'item.dismissed' | 'item.archived'; data: InboxState }
  | { kind: 'item.snoozed' | 'item.unsnoozed'; data: InboxState & { unreadChange: -1 | 0 | 1 } }
  | { kind: 'bulk.updated'; data: unknown }
);

export interface NotifyFrame {
  type: 'notify';
  channel: string;
  payload: string;
  cursor: string;
}

/** The hub could not resume from the cursor: reload from REST. Live delivery goes on. */
export interface ResetFrame {
  type: 'reset';
  reason: string;
  cursor: string;
}

/** A committed row of the feed. */
export type RowFrame = NotificationFrame | EventFrame | NotifyFrame;

export type ServerFrame =
  | RowFrame
  | ResetFrame
  | { type: 'connected'; clientId: string }
  | { type: 'subscribed'; channel: string; cursor: string; ref: number }
  | { type: 'unsubscribed'; channel: string }
  | { type: 'position'; cursor: string }
  | { type: 'error'; code: string; message: string; channel?: string; ref?: number }
  | { type: 'pong' };

export type ClientFrame =
  | { type: 'auth'; token: string }
  | { type: 'subscribe'; channels?: string[]; inbox?: true; since?: string; ref: number }
  | { type: 'subscribe_all'; since?: string; ref: number }
  | { type: 'unsubscribe'; channel: string }
  | { type: 'ack'; ids: string[] }
  | { type: 'ping' };
