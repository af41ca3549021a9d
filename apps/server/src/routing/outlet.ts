import type { Writable } from 'node:stream';
import type { FeedRow, ResetReason, RowcastError } from '#domain';
import type { Run } from './run.js';

/** The credential expired or was revoked; or the replica is stopping. */
export type CloseCause = RowcastError | 'restart';

/** What a transport gives the Router for each connection. It encodes and writes; it decides nothing. */
export interface Outlet {
  /** Sends the rows, in one write where the transport allows it. */
  send(run: Run): void;

  /** While true, the Router sends nothing, and afterwards reads on from where it left off. */
  readonly congested: boolean;

  /** Resolves when it may no longer be congested, or has closed. */
  drained(): Promise<void>;

  /** For a dialect that has no words for some rows. It takes all notifications of a channel, or none. */
  accepts?(row: FeedRow): boolean;

  /** Some rows can no longer be had. Delivery goes on from `cursor`. */
  reset(reason: ResetReason, cursor: string): void;

  /** Called on every heartbeat, with the cursor to resume from if the connection has caught up. */
  heartbeat?(cursor: string | null): void;

  close(cause: CloseCause): void | Promise<void>;
}

export function whenDrained(stream: Writable): Promise<void> {
  if (!stream.writableNeedDrain && stream.writable) return Promise.resolve();
  return new Promise((resolve) => {
    const done = (): void => {
      stream.off('drain', done).off('close', done);
      resolve();
    };
    // A stream that has closed never drains. Waiting a turn lets its owner hear of that first.
    if (stream.closed) setImmediate(resolve);
    else stream.on('drain', done).on('close', done);
  });
}
