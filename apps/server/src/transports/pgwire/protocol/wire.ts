import type { Socket } from 'node:net';
import { FatalPgError } from '../pg-error.js';

const FLUSH_BYTES = 16 * 1024;

export class ConnectionClosed extends Error {}

/**
 * Message framing over a socket. Input is pulled a message at a time, and only while the client
 * takes its replies, so neither direction is buffered without bound.
 */
export class Wire {
  private pending: Buffer[] = [];
  private pendingBytes = 0;
  private hasEnded = false;
  private readonly waiting: (() => void)[] = [];
  private readonly onProgress = (): void => {
    for (const wake of this.waiting.splice(0)) wake();
  };

  constructor(private socket: Socket) {
    this.watch();
  }

  /** Bytes that were sent and that the kernel has not taken yet. */
  get buffered(): number {
    return this.pendingBytes + this.socket.writableLength;
  }

  get hasUnreadInput(): boolean {
    return this.socket.readableLength > 0;
  }

  /** Goes on over another socket that wraps this one. */
  upgrade(wrap: (socket: Socket) => Socket): void {
    this.socket.off('readable', this.onProgress);
    this.socket = wrap(this.socket);
    this.watch();
  }

  /** Reads a message's length and the body that follows it. */
  async readPacket(limit: number): Promise<Buffer> {
    const length = await this.readLength();
    if (length > limit) throw new FatalPgError('protocol_violation', 'invalid message length');
    return this.read(length);
  }

  async readType(): Promise<string> {
    return (await this.read(1)).toString('latin1');
  }

  /** Like `readPacket`, but a body over the limit is skipped, and gives undefined. */
  async readBody(limit: number): Promise<Buffer | undefined> {
    const length = await this.readLength();
    if (length <= limit) return this.read(length);
    for (let left = length; left > 0; left -= FLUSH_BYTES) {
      await this.read(Math.min(left, FLUSH_BYTES));
    }
    return undefined;
  }

  send(message: Buffer): void {
    this.pending.push(message);
    this.pendingBytes += message.length;
    if (this.pendingBytes >= FLUSH_BYTES) this.flush();
  }

  flush(): void {
    const [first, second] = this.pending;
    if (first && this.socket.writable) {
      // A lone buffer may be shared with other listeners, and is not worth a copy.
      this.socket.write(second ? Buffer.concat(this.pending) : first);
    }
    this.pending = [];
    this.pendingBytes = 0;
  }

  /** Waits while the client is not reading. */
  async drained(): Promise<void> {
    while (this.socket.writableNeedDrain) await this.progress();
  }

  /** Sends what is pending and closes; a client that does not read is cut off after the grace. */
  end(graceMs: number): void {
    this.flush();
    this.hasEnded = true;
    if (this.hasUnreadInput) {
      // Closing on unread input resets the connection, which can cost the client our last words.
      this.socket
        .off('readable', this.onProgress)
        .on('data', () => undefined)
        .end();
    } else {
      this.socket.destroySoon();
    }
    if (this.socket.destroyed) return;
    const timer = setTimeout(() => this.socket.destroy(), graceMs);
    this.socket.once('close', () => clearTimeout(timer));
  }

  private watch(): void {
    for (const event of ['readable', 'drain', 'end', 'close', 'error']) {
      this.socket.on(event, this.onProgress);
    }
  }

  private progress(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private async readLength(): Promise<number> {
    const length = (await this.read(4)).readInt32BE() - 4;
    if (length < 0) throw new FatalPgError('protocol_violation', 'invalid message length');
    return length;
  }

  private async read(length: number): Promise<Buffer> {
    if (length === 0) return Buffer.alloc(0);
    while (!this.hasEnded) {
      const bytes = this.socket.read(length) as Buffer | null;
      if (bytes?.length === length) return bytes;
      if (bytes || !this.socket.readable) break;
      await this.progress();
    }
    throw new ConnectionClosed();
  }
}
