import { EventEmitter, once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { createInterface } from 'node:readline';
import { WebSocket } from 'ws';

const WAIT_MS = 30_000;

/** Records the frames of a connection, and lets a test wait for them. */
class Listener extends EventEmitter {
  readonly frames: any[] = [];
  /** The cursor to resume from: that of the last `subscribed` or pushed frame. */
  cursor: string | undefined;
  private readonly taken = new Set<unknown>();

  protected record(frame: any) {
    this.frames.push(frame);
    if (frame.cursor && frame.type !== 'published') this.cursor = frame.cursor;
    this.emit('frame');
  }

  ofType(type: string) {
    return this.frames.filter((frame) => frame.type === type);
  }

  get notifications() {
    return this.ofType('notification').map((frame) => frame.data);
  }

  get titles() {
    return this.notifications.map(({ title }) => title);
  }

  /** Waits for a frame of this type, or that passes this test, which no earlier call has returned. */
  async next(wanted: string | ((frame: any) => boolean)) {
    const matches = typeof wanted === 'string' ? (frame: any) => frame.type === wanted : wanted;
    const signal = AbortSignal.timeout(WAIT_MS);
    for (let index = 0; ; index++) {
      while (index >= this.frames.length) {
        await once(this, 'frame', { signal }).catch(() => {
          throw new Error(
            `No frame for ${wanted}. Last: ${JSON.stringify(this.frames.slice(-3)).slice(0, 2000)}`,
          );
        });
      }
      const frame = this.frames[index];
      if (this.taken.has(frame) || !matches(frame)) continue;
      this.taken.add(frame);
      return frame;
    }
  }

  /** Waits for this notification. Rows come in order, so all that were owed before it have come too. */
  hears({ id }: { id: string }) {
    return this.next((frame) => frame.type === 'notification' && frame.data.id === id);
  }
}

export class Socket extends Listener {
  readonly closed: Promise<{ code: number; reason: string }>;

  private constructor(readonly ws: WebSocket) {
    super();
    ws.on('message', (bytes) => this.record(JSON.parse(bytes.toString())));
    ws.on('error', () => {});
    this.closed = new Promise((resolve) => {
      ws.on('close', (code, reason) => resolve({ code, reason: reason.toString() }));
    });
  }

  static async open(url: string, headers = {}, options = {}) {
    const socket = new Socket(new WebSocket(url.replace(/^http/, 'ws'), { headers, ...options }));
    await once(socket.ws, 'open');
    return socket;
  }

  send(frame: unknown) {
    this.ws.send(typeof frame === 'string' ? frame : JSON.stringify(frame));
  }

  /** Gives the replies to a `subscribe` frame, one for each topic. */
  async subscribe(fields: Record<string, unknown>) {
    const before = this.frames.length;
    this.send({ type: 'subscribe', ...fields });
    await this.settle();
    return this.frames
      .slice(before)
      .filter(({ type }) => type === 'subscribed' || type === 'error');
  }

  /** Frames are handled in order, so after the pong all earlier ones have been. */
  async settle() {
    this.send({ type: 'ping' });
    await this.next('pong');
  }

  pause = () => this.ws.pause();
  resume = () => this.ws.resume();

  async close() {
    this.ws.terminate();
    await this.closed;
  }
}

export class Stream extends Listener {
  readonly closed: Promise<unknown>;
  readonly lines: string[] = [];

  private constructor(readonly response: IncomingMessage) {
    super();
    this.closed = new Promise((resolve) => response.on('close', resolve));
    createInterface({ input: response })
      .on('error', () => {})
      .on('line', (line) => {
        this.lines.push(line);
        if (line.startsWith('data: ')) this.record(JSON.parse(line.slice('data: '.length)));
      });
  }

  static async open(url: string, headers = {}) {
    const [response] = await once(get(url, { headers, agent: false }), 'response');
    return new Stream(response);
  }

  pause = () => this.response.pause();
  resume = () => this.response.resume();

  async close() {
    this.response.destroy();
    await this.closed;
  }
}
