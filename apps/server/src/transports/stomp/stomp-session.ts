import type { IncomingHttpHeaders } from 'node:http';
import {
  ALL_TOPIC,
  type FeedRow,
  invalid,
  rateLimited,
  type RowcastError,
  unauthorized,
} from '#domain';
import type { Authenticator } from '../../features/accounts/credentials/authenticator.js';
import { withoutBearer } from '../../platform/access/headers.js';
import type { PublicErrors } from '../../platform/logging/public-errors.js';
import { idempotencyKey } from '../../features/notifications/idempotency-key.js';
import type { Publisher } from '../../features/notifications/publisher.js';
import type { CloseCause, Outlet } from '../../routing/outlet.js';
import type { Router } from '../../routing/router.js';
import type { Run } from '../../routing/run.js';
import type { Subscriber } from '../../routing/subscriber.js';
import { FrameRate } from '../websocket/frame-rate.js';
import { closingFor } from '../websocket/wire.js';
import type { Settings } from '../../platform/settings/settings.js';
import { FrameReader, type StompFrame, writeFrame } from './frames.js';
import { HeartBeats } from './heart-beats.js';
import type { Link, LinkListener } from './link.js';
import { Queues } from './queues.js';
import { draftOf } from './send-body.js';

export interface Hub {
  settings: Settings;
  authenticator: Authenticator;
  router: Router;
  publisher: Publisher;
  errors: PublicErrors;
  /** The sessions that the Router does not know yet. */
  anonymous: Set<StompSession>;
}

/** Newest first. 1.1 differs only in frames that the hub does not take. */
export const VERSIONS = ['1.2', '1.1'];
const NORMAL_CLOSURE = 1000;

/** For the headers that clients know from HTTP. STOMP's own are case-sensitive. */
function inAnyCase({ headers }: StompFrame, wanted: string): string | undefined {
  return [...headers].find(([name]) => name.toLowerCase() === wanted)?.[1];
}

function required({ headers }: StompFrame, name: string): string {
  const value = headers.get(name);
  if (!value) throw invalid(`This frame needs the header "${name}".`);
  return value;
}

/** One STOMP conversation, and its outlet of the Router. Frames are handled one at a time, in order. */
export class StompSession implements Outlet, LinkListener {
  private readonly reader: FrameReader;
  private readonly rate: FrameRate;
  private readonly queues: Queues;
  private readonly heartBeats: HeartBeats;
  private readonly authDeadline: NodeJS.Timeout;
  private subscriber: Subscriber | null = null;
  private turn: Promise<void> = Promise.resolve();

  /** The last SEND, which gets its receipt even if the hub is stopping. */
  private publishing: Promise<unknown> = Promise.resolve();

  /** Once the hub has ended it, frames that still wait are dropped. Not so if the client hung up. */
  private isEnded = false;
  private isLinked = true;

  constructor(
    private readonly link: Link,
    private readonly hub: Hub,
  ) {
    const { maxFrameBytes, maxFramesPerSecond, maxSubscriptions, heartbeatMs, authTimeoutMs } =
      hub.settings;
    this.reader = new FrameReader(maxFrameBytes);
    this.rate = new FrameRate(maxFramesPerSecond);
    this.queues = new Queues(maxSubscriptions);
    this.heartBeats = new HeartBeats(heartbeatMs);
    this.authDeadline = setTimeout(() => {
      this.refuse(unauthorized(`No CONNECT frame arrived within ${authTimeoutMs} ms.`));
    }, authTimeoutMs);
    hub.anonymous.add(this);
  }

  get congested(): boolean {
    return this.link.congested;
  }

  drained(): Promise<void> {
    return this.link.drained();
  }

  accepts(row: FeedRow): boolean {
    return this.queues.accepts(row);
  }

  send(run: Run): void {
    this.link.send(run.rows().flatMap((row) => this.queues.framesFor(row)));
  }

  reset(): void {
    this.refuse(invalid('Some notifications were missed. Reconnect and reload the list.'));
  }

  async close(cause: CloseCause): Promise<void> {
    this.isEnded = true;
    await this.publishing;
    if (cause === 'restart') await this.end(...closingFor(cause));
    else this.refuse(cause);
  }

  receive(bytes: Buffer, headers: IncomingHttpHeaders): Promise<void> {
    this.heartBeats.heard();
    return (this.turn = this.turn.then(() => this.read(bytes, headers)));
  }

  fail(error: unknown): void {
    this.turn = this.turn.then(() => this.refuse(this.hub.errors.from(error)));
  }

  closed(): void {
    this.isLinked = false;
    clearTimeout(this.authDeadline);
    this.heartBeats.stop();
    this.hub.anonymous.delete(this);
    if (this.subscriber) this.hub.router.detach(this.subscriber);
  }

  private async read(bytes: Buffer, headers: IncomingHttpHeaders): Promise<void> {
    let receipt: string | undefined;
    try {
      for (const frame of this.isEnded ? [] : this.reader.read(bytes)) {
        receipt = frame.headers.get('receipt');
        // Receipts must not pile up while the client is not reading.
        while (receipt !== undefined && this.isLinked && this.congested) await this.drained();
        if (this.isEnded) return;
        if (!this.rate.allowsAnother()) throw rateLimited(this.rate.refusal, 1);
        await this.handle(frame, headers);
        receipt = undefined;
      }
    } catch (error) {
      this.refuse(this.hub.errors.from(error), receipt);
    }
  }

  private async handle(frame: StompFrame, headers: IncomingHttpHeaders): Promise<void> {
    const { command } = frame;
    if (!this.subscriber) {
      if (command === 'CONNECT' || command === 'STOMP') return this.connect(frame, headers);
      throw unauthorized('Send a CONNECT frame first.');
    }
    if (command === 'SEND') {
      const published = this.publish(this.subscriber, frame);
      this.publishing = published.catch(() => undefined);
      return published;
    }
    if (command === 'SUBSCRIBE') {
      if ((frame.headers.get('ack') ?? 'auto') !== 'auto') throw invalid('ack must be "auto".');
      this.queues.subscribe(required(frame, 'id'), required(frame, 'destination'));
    } else if (command === 'UNSUBSCRIBE') {
      this.queues.unsubscribe(required(frame, 'id'));
    } else if (command !== 'DISCONNECT') {
      throw invalid('After CONNECT come only SUBSCRIBE, UNSUBSCRIBE, SEND and DISCONNECT.');
    }
    this.acknowledge(frame);
    if (command === 'DISCONNECT') void this.end(NORMAL_CLOSURE, 'Disconnected.');
  }

  /** Joins the Router here, so that a SUBSCRIBE, which has no reply, takes effect at once. */
  private async connect(frame: StompFrame, headers: IncomingHttpHeaders): Promise<void> {
    const { authenticator, router } = this.hub;
    const accepted = frame.headers.get('accept-version')?.split(/ *, */) ?? [];
    const version = VERSIONS.find((it) => accepted.includes(it));
    if (!version) throw invalid(`accept-version must include ${VERSIONS.join(' or ')}.`);
    const given = inAnyCase(frame, 'authorization');
    const token = given ? withoutBearer(given.trim()) : authenticator.tokenOf(headers);
    if (!token) throw unauthorized('Send an Authorization header with CONNECT, or the cookie.');
    const session = await authenticator.authenticate(token);
    if (!this.isLinked) return;

    this.heartBeats.start(
      frame.headers.get('heart-beat'),
      () => this.congested || this.link.send(['\n']),
      () => this.congested || this.refuse(invalid('The heart-beats have stopped.')),
    );
    this.subscriber = router.attach(session, this, 'stomp');
    clearTimeout(this.authDeadline);
    this.hub.anonymous.delete(this);
    await router.subscribe(this.subscriber, { topics: [ALL_TOPIC] }, () => undefined);
    this.link.send([writeFrame('CONNECTED', { version, 'heart-beat': this.heartBeats.offer })]);
  }

  private async publish({ session }: Subscriber, frame: StompFrame): Promise<void> {
    const draft = draftOf(required(frame, 'destination'), frame.body);
    const key = idempotencyKey({ 'idempotency-key': inAnyCase(frame, 'idempotency-key') });
    await this.hub.publisher.publish(await session.confirm(), draft, key);
    this.acknowledge(frame);
  }

  private acknowledge({ headers }: StompFrame): void {
    const receipt = headers.get('receipt');
    if (receipt !== undefined) this.link.send([writeFrame('RECEIPT', { 'receipt-id': receipt })]);
  }

  /** STOMP has a server close the connection after every ERROR. */
  private refuse(error: RowcastError, receipt?: string): void {
    const { code, message } = error;
    const headers = { message, code, 'receipt-id': receipt, 'content-type': 'text/plain' };
    if (this.isLinked)
      this.link.send([writeFrame('ERROR', headers, message.replaceAll('\0', '\ufffd'))]);
    void this.end(...closingFor(error));
  }

  private async end(code: number, reason: string): Promise<void> {
    this.isEnded = true;
    if (!this.isLinked) return;
    this.closed();
    await this.link.close(code, reason);
  }
}
