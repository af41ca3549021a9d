import type { Socket } from 'socket.io';
import type { ResetReason } from '#domain';
import type { Outlet } from '../../routing/outlet.js';
import { type Run, sizeOf } from '../../routing/run.js';
import { Unsent, withinGoodbye } from '../common/unsent.js';
import type { Packets } from './packets.js';
import type { UnreadCounter } from './unread-counter.js';

/** python-engineio drops a poll of more than 16 packets. This leaves room for a CONNECT and a ping. */
const PYTHON_PACKETS_PER_POLL = 14;

/** One Socket.IO client as an outlet of the Router, on whichever transport it is using. */
export class SocketIoOutlet implements Outlet {
  readonly unsent = new Unsent();

  // Packets leave in order, though they wait for the client's `connect` and for unread counts.
  private turn: Promise<void>;
  private readonly closed: Promise<void>;
  private readonly packetsPerPoll: number;
  private unsentPackets = 0;
  private lastPosition = '';

  constructor(
    private readonly transport: Socket['conn'],
    connected: Promise<void>,
    private readonly packets: Packets,
    private readonly counter: UnreadCounter,
    private readonly maxBufferedBytes: number,
  ) {
    this.closed = new Promise((resolve) => transport.once('close', () => resolve()));
    this.turn = Promise.race([connected, this.closed]);
    void this.closed.then(() => this.unsent.wake());
    const isPython = /python/i.test(transport.request.headers['user-agent'] ?? '');
    this.packetsPerPoll = isPython ? PYTHON_PACKETS_PER_POLL : Infinity;
  }

  get congested(): boolean {
    return this.unsent.bytes > this.maxBufferedBytes;
  }

  drained(): Promise<void> {
    return this.unsent.changed();
  }

  send(run: Run): void {
    const rows = run.rows();
    const waiting = rows.reduce((bytes, row) => bytes + sizeOf(row), 0);
    this.unsent.add(waiting);
    this.turn = this.turn.then(async () => {
      this.counter.follow(rows);
      const isCounted = rows.some(({ kind }) => kind === 'notification');
      const unread = isCounted ? await this.counter.count() : undefined;
      await this.write(rows.flatMap((row) => this.packets.of(row, unread)));
      this.unsent.remove(waiting);
    });
  }

  reset(reason: ResetReason, cursor: string): void {
    this.turn = this.turn.then(() => {
      this.counter.forget();
      return this.write(this.packets.reset(reason, cursor));
    });
  }

  /** Reads the count ahead of the first notification, which may reach every client at once. */
  prepareCount(): void {
    this.turn = this.turn.then(async () => {
      await this.counter.count();
    });
  }

  heartbeat(cursor: string | null): void {
    if (cursor !== null && !this.congested) this.position(cursor);
  }

  /** Gives the client a cursor although it has heard no row. */
  position(cursor: string): void {
    if (cursor === this.lastPosition) return;
    this.lastPosition = cursor;
    this.turn = this.turn.then(() => this.write(this.packets.position(cursor)));
  }

  /**
   * Closes the transport rather than the socket, so that the client tries again by itself. It then
   * reaches another replica, presents a fresh token, or gets a `connect_error` with the cause.
   */
  async close(): Promise<void> {
    void this.turn.then(async () => {
      while (this.pollHolds(1)) await this.unsent.changed();
      if (!this.forgetPollingSession()) this.transport.close();
    });
    await withinGoodbye(this.closed);
    if (!this.forgetPollingSession()) this.transport.close(true);
  }

  private get isPolling(): boolean {
    return this.transport.readyState === 'open' && this.transport.transport.name === 'polling';
  }

  private pollHolds(packets: number): boolean {
    return this.unsentPackets >= packets && this.isPolling;
  }

  /**
   * python-socketio takes the CLOSE packet of a poll as final. With none, the client's next poll
   * fails, and every client then reconnects. Engine.IO has no public way to leave it out.
   */
  private forgetPollingSession(): boolean {
    if (!this.isPolling) return false;
    (this.transport.transport as unknown as { onClose(): void }).onClose();
    return true;
  }

  private async write(packets: string[]): Promise<void> {
    for (const packet of packets) {
      while (this.pollHolds(this.packetsPerPoll)) await this.unsent.changed();
      const bytes = Buffer.byteLength(packet);
      this.unsentPackets += 1;
      this.unsent.add(bytes);
      this.transport.write(packet, {}, () => {
        this.unsentPackets -= 1;
        this.unsent.remove(bytes);
      });
    }
  }
}
