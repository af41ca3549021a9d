import type { IncomingMessage } from 'node:http';
import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import type { WebSocket } from 'ws';
import { ALL_TOPIC, INBOX_TOPIC, InboxStore, invalidField } from '#domain';
import { parse } from '../../platform/input/parse.js';
import { Publisher } from '../../features/notifications/publisher.js';
import { PublishBody } from '../../features/notifications/requests.dto.js';
import {
  errorFrame,
  positionFrame,
  type Ref,
  refOf,
  resetFrame,
  rowFrame,
  topicFrame,
} from '../common/frames.js';
import { compactFrame } from './compact.js';
import {
  AckFrame,
  PublishFrame,
  SubscribeAllFrame,
  SubscribeFrame,
  UnsubscribeFrame,
} from './frames.dto.js';
import type { SocketConnection, SocketDialect } from './socket-connection.js';
import { type Ready, SocketGateway } from './socket-gateway.js';
import { PING, textFrame } from './wire.js';

const MAX_PENDING_WRITES = 256;

/** Every connection gets the same one. */
let lastHeartbeat: { cursor: string; bytes: Buffer } | undefined;

const NATIVE: SocketDialect = {
  name: 'websocket',
  row: (row) => textFrame(rowFrame(row)),
  reset: (reason, cursor) => textFrame(JSON.stringify(resetFrame(reason, cursor))),
  heartbeat(cursor) {
    if (lastHeartbeat?.cursor !== cursor) {
      const position = textFrame(JSON.stringify(positionFrame(cursor)));
      lastHeartbeat = { cursor, bytes: Buffer.concat([position, PING]) };
    }
    return lastHeartbeat.bytes;
  },
};

const COMPACT: SocketDialect = { ...NATIVE, row: compactFrame };

@WebSocketGateway({ path: '/ws' })
export class NativeGateway extends SocketGateway {
  protected readonly dialect = NATIVE;

  constructor(
    private readonly publisher: Publisher,
    private readonly inbox: InboxStore,
  ) {
    super();
  }

  override handleConnection(ws: WebSocket, request: IncomingMessage): SocketConnection {
    const isCompact = /[?&]compact=true(&|$)/.test(request.url ?? '');
    return super.handleConnection(ws, request, isCompact ? COMPACT : NATIVE);
  }

  protected welcome({ connection }: Ready): void {
    connection.reply({ type: 'connected', clientId: connection.id });
  }

  @SubscribeMessage('subscribe')
  async subscribe(ws: WebSocket, input: unknown): Promise<void> {
    const ready = await this.authenticated(ws);
    const frame = parse(SubscribeFrame, input);
    const topics = [
      frame.channel ?? [],
      frame.channels ?? [],
      frame.inbox ? INBOX_TOPIC : [],
    ].flat();
    if (topics.length === 0) throw invalidField('channel', 'or channels or inbox is required');
    await this.listen(ready, topics, frame);
  }

  @SubscribeMessage('subscribe_all')
  async subscribeAll(ws: WebSocket, input: unknown): Promise<void> {
    await this.listen(await this.authenticated(ws), [ALL_TOPIC], parse(SubscribeAllFrame, input));
  }

  @SubscribeMessage('unsubscribe')
  async unsubscribe(ws: WebSocket, input: unknown): Promise<void> {
    const { connection, subscriber } = await this.authenticated(ws);
    const { channel, ref } = parse(UnsubscribeFrame, input);
    connection.reply({
      type: 'unsubscribed',
      channel: this.router.unsubscribe(subscriber, channel),
      ref,
    });
  }

  @SubscribeMessage('publish')
  async publish(ws: WebSocket, input: unknown): Promise<void> {
    const { connection, subscriber } = await this.authenticated(ws);
    const { data, ref, idempotencyKey } = parse(PublishFrame, input);
    const sender = await subscriber.session.confirm();
    const entry = await this.publisher.prepare(sender, parse(PublishBody, data));
    await this.inBackground(connection, ref, async () => {
      const { payloads, cursor } = await this.publisher.commit(sender, [entry], idempotencyKey);
      const head = JSON.stringify({ type: 'published', ref, cursor }).slice(0, -1);
      connection.reply(`${head},"data":${payloads[0] ?? 'null'}}`);
    });
  }

  @SubscribeMessage('ack')
  async ack(ws: WebSocket, input: unknown): Promise<void> {
    const { connection, subscriber } = await this.authenticated(ws);
    const { ids, ref } = parse(AckFrame, input);
    await this.inBackground(connection, ref, () =>
      this.inbox.acknowledge(subscriber.session.principal, ids),
    );
  }

  @SubscribeMessage('ping')
  async ping(ws: WebSocket, input: unknown): Promise<void> {
    (await this.connectionOf(ws)).reply({ type: 'pong', ref: refOf(input) });
  }

  private listen(
    { connection, subscriber }: Ready,
    topics: string[],
    { since, ref }: SubscribeAllFrame,
  ): Promise<void> {
    return this.router.subscribe(subscriber, { topics, since }, (topic, outcome) => {
      connection.reply(topicFrame(topic, outcome, ref));
    });
  }

  /** Lets the next frame go ahead while a write waits for its commit, so that they can share one. */
  private async inBackground(
    connection: SocketConnection,
    ref: Ref | undefined,
    write: () => Promise<void>,
  ): Promise<void> {
    if (connection.isEnding) return;
    const pending = (connection.pendingWrites ??= new Set());
    const replied: Promise<void> = write()
      .catch((error: unknown) => connection.reply(errorFrame(this.errors.from(error), { ref })))
      .finally(() => pending.delete(replied));
    if (pending.add(replied).size >= MAX_PENDING_WRITES) await replied;
  }
}
