import type { Socket } from 'socket.io';
import type { FeedRow, ResetReason } from '#domain';
import type { Outlet } from '../../routing/outlet.js';
import { type Run, sizeOf } from '../../routing/run.js';
import { Unsent, withinGoodbye } from '../common/unsent.js';
import type { Packets } from './packets.js';

/** One Socket.IO client as an outlet of the Router, on whichever transport it is using. */
export class SocketIoOutlet implements Outlet {
  readonly unsent = new Unsent();

  // Packets leave in order, though they wait for the client's `connect` and for unread counts.
  private turn: Promise<void>;
  private readonly closed: Promise<void>;

  constructor(
    private readonly transport: Socket['conn'],
    connected: Promise<void>,
    private readonly packets: Packets,
    private readonly countUnread: () => Promise<number | undefined>,
    private readonly maxBufferedBytes: number,
  ) {
    this.closed = new Promise((resolve) => transport.once('close', () => resolve()));
    this.turn = Promise.race([connected, this.closed]);
    void this.closed.then(() => this.unsent.wake());
  }

  get congested(): boolean {
    return this.unsent.bytes > this.maxBufferedBytes;
  }

  drained(): Promise<void> {
    return this.unsent.changed();
  }

  accepts({ kind }: FeedRow): boolean {
    return kind === 'notification';
  }

  send(run: Run): void {
    const rows = run.rows();
    const waiting = rows.reduce((bytes, row) => bytes + sizeOf(row), 0);
    this.unsent.add(waiting);
    this.turn = this.turn.then(async () => {
      const anyDirect = rows.some(({ recipientId }) => recipientId !== null);
      const unread = anyDirect ? await this.countUnread() : undefined;
      for (const row of rows) this.packets.of(row, unread).forEach((it) => this.write(it));
      this.unsent.remove(waiting);
    });
  }

  reset(reason: ResetReason, cursor: string): void {
    this.turn = this.turn.then(() => this.write(this.packets.reset(reason, cursor)));
  }

  /**
   * Closes the transport rather than the socket, so that the client tries again by itself. It then
   * reaches another replica, presents a fresh token, or gets a `connect_error` with the cause.
   */
  async close(): Promise<void> {
    void this.turn.then(() => this.transport.close());
    await withinGoodbye(this.closed);
    this.transport.close(true);
  }

  private write(packet: string): void {
    const bytes = Buffer.byteLength(packet);
    this.unsent.add(bytes);
    this.transport.write(packet, {}, () => this.unsent.remove(bytes));
  }
}
