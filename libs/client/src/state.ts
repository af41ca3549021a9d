import type { RowcastError } from './error.js';

export interface ConnectionState {
  /** `idle` without subscriptions; `unauthorized` once a credential that cannot be renewed fails. */
  status: 'idle' | 'connecting' | 'connected' | 'reconnecting' | 'unauthorized';
  /** Why the last attempt failed. */
  error?: RowcastError;
  /** When the next attempt is due, in epoch milliseconds. */
  retryAt?: number;
}

export const IDLE: ConnectionState = { status: 'idle' };
