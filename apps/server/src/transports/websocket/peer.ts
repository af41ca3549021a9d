import type { Socket } from 'node:net';
import { WebSocket } from 'ws';
import { whenDrained } from '../../routing/outlet.js';
import { PING } from './wire.js';

const SILENT_HEARTBEATS_ALLOWED = 2;
const MAX_CLOSE_REASON_LENGTH = 120;

/** The other end of a WebSocket, whatever is spoken on it: whether it keeps up, and whether it is alive. */
export class Peer {
  private bytesReadAtHeartbeat = 0;
  private silentHeartbeats = 0;

  constructor(
    private readonly ws: WebSocket,
    private readonly socket: Socket,
    private readonly maxBufferedBytes: number,
  ) {}

  get isOpen(): boolean {
    return this.ws.readyState === WebSocket.OPEN;
  }

  get congested(): boolean {
    return this.socket.writableLength > this.maxBufferedBytes;
  }

  /** Rows alone never fill it this far, so it is asking for replies that it does not read. */
  get flooded(): boolean {
    return this.socket.writableLength > 2 * this.maxBufferedBytes;
  }

  drained(): Promise<void> {
    return whenDrained(this.socket);
  }

  /** Sends one message: text, or an object to write as JSON. */
  reply(message: object | string): void {
    if (this.isOpen) this.ws.send(typeof message === 'string' ? message : JSON.stringify(message));
  }

  /** Sends bytes that are framed already. */
  write(bytes: Buffer): void {
    if (this.isOpen) this.socket.write(bytes);
  }

  /** Sends it frames that end in a ping, or drops it if it has ignored the last pings. */
  probe(ping: Buffer = PING): void {
    // A peer with unsent bytes cannot reply to a ping. It is only slow; if it is dead, TCP will tell.
    const isBackedUp = this.socket.writableLength > 0;
    const { bytesRead } = this.socket;
    this.silentHeartbeats =
      isBackedUp || bytesRead !== this.bytesReadAtHeartbeat ? 0 : this.silentHeartbeats + 1;
    this.bytesReadAtHeartbeat = bytesRead;
    if (this.silentHeartbeats > SILENT_HEARTBEATS_ALLOWED) this.ws.terminate();
    else if (!isBackedUp) this.write(ping);
  }

  hangUp(code: number, reason: string): void {
    this.ws.close(code, reason.replace(/[^ -~]/g, '?').slice(0, MAX_CLOSE_REASON_LENGTH));
  }
}
