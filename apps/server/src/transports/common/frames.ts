// What the hub says on /ws and /api/stream. docs/realtime.md describes each frame.
import { type FeedRow, isRecord, type ResetReason, type RowcastError } from '#domain';

export type Ref = string | number;

/** The `ref` of a client's frame, which need not be valid otherwise. */
export function refOf(frame: unknown): Ref | undefined {
  const ref = isRecord(frame) ? frame.ref : undefined;
  return typeof ref === 'string' || typeof ref === 'number' ? ref : undefined;
}

export interface Frame {
  type: string;
  cursor?: string;
  [field: string]: unknown;
}

/** A row's payload is JSON already, so it is spliced in rather than parsed and written again. */
export function rowFrame({ kind, channel, subject, payload, cursor }: FeedRow): string {
  if (kind === 'notification')
    return `{"type":"notification","data":${payload},"cursor":"${cursor}"}`;
  if (kind === 'notify') return JSON.stringify({ type: 'notify', channel, payload, cursor });
  return `{"type":"event","kind":"${kind}","id":${JSON.stringify(subject)},"data":${payload},"cursor":"${cursor}"}`;
}

export function errorFrame(
  error: RowcastError,
  about: { channel?: string; ref?: Ref } = {},
): Frame {
  const { fields, retryAfterSeconds: retryAfter } = error.details;
  return { type: 'error', code: error.code, message: error.message, fields, retryAfter, ...about };
}

export function topicFrame(channel: string, outcome: string | RowcastError, ref?: Ref): Frame {
  return typeof outcome === 'string'
    ? { type: 'subscribed', channel, cursor: outcome, ref }
    : errorFrame(outcome, { channel, ref });
}

export const resetFrame = (reason: ResetReason, cursor: string): Frame => ({
  type: 'reset',
  reason,
  cursor,
});

export const positionFrame = (cursor: string): Frame => ({ type: 'position', cursor });
