import { setTimeout as sleep } from 'node:timers/promises';
import type { Audience } from './audience.js';
import { HttpClient } from './http-client.js';
import { forSeconds, inFlight } from './in-flight.js';
import { message } from './message.js';

const SLOT_MS = 100;
const WAKE_SECONDS = 0.2;

/** Where a message is posted. */
export interface Endpoint {
  port: number;
  path: string;
  token?: string;
  /** For a server that would lose messages, rather than refuse them, above some rate. */
  maxPerSecond?: number;
}

/** Posts numbered messages, one a request, and tells the audience what to expect. */
export class Publisher {
  readonly http: HttpClient;
  /** Also the sequence number of the next message. */
  published = 0;
  /** Gives each publish an idempotency key. */
  newKey?: () => string;
  private held = 0;
  private slot = { end: 0, used: 0 };

  /** Given `recipients`, one for each member of the audience, messages go to them in turn. */
  constructor(
    private readonly endpoint: Endpoint,
    readonly audience: Audience,
    private readonly recipients: string[] = [],
  ) {
    this.http = new HttpClient(endpoint.port);
  }

  /** How often a publish had to wait for a rate limit, the server's or the endpoint's. */
  get throttled(): number {
    return this.http.throttled + this.held;
  }

  publish(): Promise<unknown> {
    const sequence = this.published++;
    const index = this.recipients.length > 0 ? sequence % this.recipients.length : undefined;
    const recipient = index === undefined ? undefined : this.recipients[index];
    this.audience.expect(sequence, index);
    const body = message(sequence, recipient === undefined ? undefined : { recipient });
    return this.http.send({
      method: 'POST',
      path: this.endpoint.path,
      token: this.endpoint.token,
      idempotencyKey: this.newKey?.(),
      body,
    });
  }

  /** Publishes as fast as the server responds, then waits until all of it has been delivered. */
  async saturate(width: number, seconds: number): Promise<void> {
    await inFlight(width, forSeconds(seconds), () => this.publishWithinLimit());
    await this.audience.verify();
  }

  /** Ends a wait for the other servers' turns, during which connections may have timed out. */
  wake(width: number): Promise<void> {
    this.http.disconnect();
    return this.saturate(width, WAKE_SECONDS);
  }

  private publishWithinLimit(): Promise<unknown> {
    const { maxPerSecond = Infinity } = this.endpoint;
    const now = Date.now();
    if (now >= this.slot.end) this.slot = { end: now - (now % SLOT_MS) + SLOT_MS, used: 0 };
    if (this.slot.used++ < (maxPerSecond * SLOT_MS) / 1000) return this.publish();
    this.held++;
    return sleep(this.slot.end - now);
  }
}
