import type { ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import type { Server, Socket } from 'socket.io';
import {
  ALL_TOPIC,
  INBOX_TOPIC,
  type InboxSnapshot,
  InboxSnapshots,
  invalid,
  unauthorized,
} from '#domain';
import { Authenticator } from '../../features/accounts/credentials/authenticator.js';
import { withoutBearer } from '../../platform/access/headers.js';
import type { Session } from '../../platform/access/session.js';
import { PublicErrors } from '../../platform/logging/public-errors.js';
import { Text } from '../../platform/input/fields.js';
import { parse } from '../../platform/input/parse.js';
import { Router } from '../../routing/router.js';
import { FrameRate } from '../websocket/frame-rate.js';
import { Settings } from '../../platform/settings/settings.js';
import { Packets } from './packets.js';
import { SocketIoOutlet } from './socket-io-outlet.js';
import { KNOWN_AT_START, UnreadCounter } from './unread-counter.js';
import { ErrorLog } from '../../platform/logging/error-log.js';

type Transport = Socket['conn'];

/** Only a CONNECT packet ever gets a reply, so this bounds what a client can ask for and not read. */
const MAX_JOINS = 32;
const isJoin = (data: unknown): boolean => typeof data === 'string' && data.startsWith('0');

/** Socket.IO refuses another namespace by itself, with no `data`. This adds the code to that packet. */
function addRefusalCode(packet: { data?: unknown }): void {
  if (typeof packet.data !== 'string' || !packet.data.startsWith('4/')) return;
  packet.data = `${packet.data.slice(0, -1)},"data":{"code":"not_found"}}`;
}

class Handshake {
  @Text({ description: 'A token or an API key.', optional: true }) token?: string;
  @Text({ description: 'The cursor to resume after.', max: 200, optional: true }) since?: string;
}

/** Authenticates Socket.IO clients and hands them to the Router. What they emit is not listened to. */
@Injectable()
export class SocketIoClients {
  private readonly outlets = new WeakMap<Transport, SocketIoOutlet>();
  private readonly byEngineId = new Map<string, Transport>();
  private readonly onConnected = new WeakMap<Socket, () => void>();

  constructor(
    private readonly settings: Settings,
    private readonly authenticator: Authenticator,
    private readonly router: Router,
    private readonly snapshots: InboxSnapshots,
    private readonly packets: Packets,
    private readonly errors: PublicErrors,
    private readonly errorLog: ErrorLog,
  ) {}

  serve(io: Server): void {
    io.engine.on('connection', (transport: Transport) => this.track(transport));
    io.use((socket, next) => {
      this.admit(socket).then(
        () => next(),
        (thrown: unknown) => {
          const { code, message } = this.errors.from(thrown);
          // A client never retries after a `connect_error`, so a passing fault must not be one.
          if (code === 'unavailable' || code === 'internal') socket.conn.close();
          next(Object.assign(new Error(message), { data: { code } }));
        },
      );
    });
    io.on('connection', (socket) => {
      socket.on('disconnect', () => socket.conn.close());
      this.onConnected.get(socket)?.();
    });
  }

  /** A poll that its client does not read counts against that client's buffer. */
  watchPoll(engineId: string, response: ServerResponse): void {
    const transport = this.byEngineId.get(engineId);
    if (transport) this.outlets.get(transport)?.unsent.watch(response);
  }

  /** The Router closes the others. */
  closeAnonymous(): void {
    for (const transport of this.byEngineId.values()) {
      if (!this.outlets.has(transport)) transport.close(true);
    }
  }

  private track(transport: Transport): void {
    const { sid } = transport.transport;
    const rate = new FrameRate(this.settings.maxFramesPerSecond);
    this.byEngineId.set(sid, transport);
    transport.once('close', () => this.byEngineId.delete(sid));
    let joins = 0;
    transport.on('packet', ({ data }: { data?: unknown }) => {
      if (!rate.allowsAnother() || (isJoin(data) && ++joins > MAX_JOINS)) transport.close(true);
      // Only then, since the listener is called for every packet that is sent.
      if (String(data).startsWith('0/')) {
        transport.off('packetCreate', addRefusalCode).on('packetCreate', addRefusalCode);
      }
    });
  }

  /** Subscribes before the client is told `connect`, so that all that follows that event arrives. */
  private async admit(socket: Socket): Promise<void> {
    const { auth, headers } = socket.handshake;
    const { token, since } = parse(Handshake, {
      token: auth.token as unknown,
      since: auth.since as unknown,
    });
    const credential = token ? withoutBearer(token) : this.authenticator.tokenOf(headers);
    if (!credential) throw unauthorized('Send a token or API key as "auth: { token }".');
    const session = await this.authenticator.authenticate(credential);

    const transport = socket.conn;
    if (transport.readyState !== 'open') return;
    if (this.outlets.has(transport)) throw invalid('This connection has joined already.');
    const outlet = new SocketIoOutlet(
      transport,
      new Promise((resolve) => this.onConnected.set(socket, resolve)),
      this.packets,
      new UnreadCounter(() => this.readUnread(session)),
      this.settings.maxBufferedBytes,
    );
    const subscriber = this.router.attach(session, outlet, 'socket.io');
    this.outlets.set(transport, outlet);
    transport.once('close', () => this.router.detach(subscriber));
    // The inbox adds the events that say that access has changed, which the count needs.
    const topics = [ALL_TOPIC, INBOX_TOPIC];
    await this.router.subscribe(subscriber, { topics, since }, (_, outcome) => {
      if (typeof outcome === 'string') outlet.position(outcome);
    });
    outlet.prepareCount();
  }

  /** A notification without its count is better than none. */
  private readUnread({ principal }: Session): Promise<InboxSnapshot | undefined> {
    return this.snapshots
      .read(principal, 'unread', { limit: KNOWN_AT_START })
      .catch((error: unknown) => {
        this.errorLog.record(error, { task: 'unread count' });
        return undefined;
      });
  }
}
