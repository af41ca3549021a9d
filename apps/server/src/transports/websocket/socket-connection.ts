import { randomUUID } from 'node:crypto';
import type { Socket } from 'node:net';
import type { WebSocket } from 'ws';
import type { FeedRow, ResetReason } from '#domain';
import type { CloseCause, Outlet } from '../../routing/outlet.js';
import type { Encoder, Run } from '../../routing/run.js';
import type { Subscriber } from '../../routing/subscriber.js';
import { Peer } from './peer.js';
import { closingFor } from './wire.js';

/** How a kind of WebSocket client is told things. Each function gives framed bytes. */
export interface SocketDialect {
  /** For the log. */
  name: string;
  row: Encoder;
  accepts?: (row: FeedRow) => boolean;
  reset?: (reason: ResetReason, cursor: string) => Buffer;
  /** Frames that end in a ping, for a connection that has caught up. */
  heartbeat?: (cursor: string) => Buffer;
  /** Its clients would misread an `error` frame, so a refusal closes the connection with its reason. */
  closesOnError?: boolean;
}

/** One WebSocket as an outlet of the Router. */
export class SocketConnection extends Peer implements Outlet {
  readonly id = randomUUID();

  /** Null until it has authenticated. */
  subscriber: Subscriber | null = null;

  /** The check of its header or cookie, which its first frames must wait for. */
  handshake: Promise<void> | null = null;
  authDeadline: NodeJS.Timeout | undefined;

  /** Set when the hub decides to close it. Frames that are still waiting are then dropped. */
  isEnding = false;

  /** Its writes that have been accepted and not yet replied to. */
  pendingWrites: Set<Promise<void>> | null = null;

  constructor(
    ws: WebSocket,
    socket: Socket,
    readonly dialect: SocketDialect,
    maxBufferedBytes: number,
  ) {
    super(ws, socket, maxBufferedBytes);
  }

  accepts(row: FeedRow): boolean {
    return this.dialect.accepts?.(row) ?? true;
  }

  send(run: Run): void {
    this.write(run.bytes(this.dialect.row));
  }

  /** A dialect that cannot say so is closed, so that the gap is never silent. */
  reset(reason: ResetReason, cursor: string): void {
    if (this.dialect.reset) this.write(this.dialect.reset(reason, cursor));
    else void this.close('restart');
  }

  heartbeat(cursor: string | null): void {
    this.probe(cursor === null ? undefined : this.dialect.heartbeat?.(cursor));
  }

  async close(cause: CloseCause): Promise<void> {
    this.isEnding = true;
    clearTimeout(this.authDeadline);
    if (this.pendingWrites) await Promise.all(this.pendingWrites);
    this.hangUp(...closingFor(cause));
  }
}
