import type { ServerResponse } from 'node:http';
import type { Settings } from '../../../platform/settings/settings.js';
import { Unsent, withinGoodbye } from '../../common/unsent.js';
import type { Accept, Link, LinkListener } from '../link.js';
import { closeFrame, HEARTBEAT, messagesFrame, OPEN } from './framing.js';

/** How one kind of response carries frames. */
export interface HttpTransport {
  method: 'GET' | 'POST';
  contentType: string;
  prelude: string;
  /** The response ends once it has carried this much, since a browser keeps all of it in memory. */
  bytesPerResponse: number;
  wrap(frame: string): string;
}

const STREAMED_BYTES = 128 * 1024;
const XHR = {
  method: 'POST',
  contentType: 'application/javascript; charset=UTF-8',
  wrap: (frame: string) => `${frame}\n`,
} as const;

export const HTTP_TRANSPORTS: Record<string, HttpTransport> = {
  xhr: { ...XHR, prelude: '', bytesPerResponse: 1 },
  xhr_streaming: { ...XHR, prelude: `${'h'.repeat(2048)}\n`, bytesPerResponse: STREAMED_BYTES },
  eventsource: {
    method: 'GET',
    contentType: 'text/event-stream; charset=UTF-8',
    prelude: '\r\n',
    bytesPerResponse: STREAMED_BYTES,
    // The client runs decodeURI on it.
    wrap: (frame) => `data: ${frame.replaceAll('%', '%25')}\r\n\r\n`,
  },
};

const ALREADY_OPEN = closeFrame(2010, 'Another connection still open');
const ABSENT_HEARTBEATS_ALLOWED = 2;
const MIN_ABSENCE_MS = 5000;

interface Receiver {
  response: ServerResponse;
  transport: HttpTransport;
  bytes: number;
}

/** A SockJS session over HTTP: a series of responses outwards, and `xhr_send` requests inwards. */
export class HttpLink implements Link {
  readonly listener: LinkListener;
  private readonly unsent = new Unsent();
  private readonly heartbeats: NodeJS.Timeout;
  private receiver: Receiver | null = null;
  private lastSeenAt = performance.now();
  private openResponses = 0;

  private hasOpened = false;
  private queue: string[] = [];
  private queuedBytes = 0;
  private goodbye: string | null = null;

  constructor(
    private readonly settings: Settings,
    accept: Accept,
    private readonly forget: () => void,
  ) {
    this.listener = accept(this);
    this.heartbeats = setInterval(() => this.beat(), settings.heartbeatMs).unref();
  }

  get congested(): boolean {
    return this.unsent.bytes > this.settings.maxBufferedBytes;
  }

  drained(): Promise<void> {
    return this.unsent.changed();
  }

  send(messages: string[]): void {
    const bytes = messages.reduce((sum, message) => sum + Buffer.byteLength(message), 0);
    this.queue = this.queue.concat(messages);
    this.queuedBytes += bytes;
    this.unsent.add(bytes);
    this.flush();
  }

  /** The session is kept for a while, so that the client's next request learns why it ended. */
  async close(code: number, reason: string): Promise<void> {
    this.goodbye ??= closeFrame(code, reason);
    this.unsent.wake();
    this.flush();
    if (this.queue.length > 0) await withinGoodbye(this.emptied());
  }

  attach(response: ServerResponse, transport: HttpTransport): void {
    response.writeHead(200, { 'content-type': transport.contentType, 'x-accel-buffering': 'no' });
    if (transport.prelude) response.write(transport.prelude);
    if (this.receiver) return void response.end(transport.wrap(ALREADY_OPEN));

    this.receiver = { response, transport, bytes: 0 };
    this.openResponses += 1;
    this.unsent.watch(response);
    response.once('close', () => {
      this.openResponses -= 1;
      this.lastSeenAt = performance.now();
      // Frames may have been lost with it, so the session must not go on as if none were.
      if (!response.writableFinished) this.drop();
    });
    if (!this.hasOpened) this.write(OPEN);
    this.hasOpened = true;
    this.flush();
  }

  private async emptied(): Promise<void> {
    while (this.queue.length > 0) await this.unsent.changed();
  }

  private flush(): void {
    if (this.receiver && this.queue.length > 0) {
      this.write(messagesFrame(this.queue));
      this.unsent.remove(this.queuedBytes);
      this.queue = [];
      this.queuedBytes = 0;
    }
    if (this.goodbye) this.write(this.goodbye, true);
  }

  private write(frame: string, isLast = false): void {
    if (!this.receiver) return;
    const { response, transport } = this.receiver;
    const bytes = Buffer.from(transport.wrap(frame));
    this.receiver.bytes += bytes.length;
    if (!isLast && this.receiver.bytes < transport.bytesPerResponse)
      return void response.write(bytes);
    this.receiver = null;
    response.end(bytes);
  }

  private beat(): void {
    const patience = Math.max(
      MIN_ABSENCE_MS,
      ABSENT_HEARTBEATS_ALLOWED * this.settings.heartbeatMs,
    );
    if (this.openResponses === 0 && performance.now() - this.lastSeenAt > patience) this.drop();
    else if (!this.congested) this.write(HEARTBEAT);
  }

  private drop(): void {
    clearInterval(this.heartbeats);
    this.listener.closed();
    void this.close(1002, 'Connection interrupted');
    this.forget();
  }
}
