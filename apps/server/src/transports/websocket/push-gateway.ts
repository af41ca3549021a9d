import type { IncomingMessage } from 'node:http';
import { Inject } from '@nestjs/common';
import type { WebSocket } from 'ws';
import { ALL_TOPIC } from '#domain';
import { ChangeFeed } from '#persistence';
import type { SocketConnection } from './socket-connection.js';
import { type Ready, SocketGateway } from './socket-gateway.js';

/** A WebSocket dialect whose clients never subscribe: each hears all whose audience it is in. */
export abstract class PushGateway extends SocketGateway {
  @Inject() private readonly feed!: ChangeFeed;

  // Such a client is never told that it is subscribed, so it counts on all that follows `open`.
  private readonly openedAt = new WeakMap<SocketConnection, string>();

  override handleConnection(ws: WebSocket, request: IncomingMessage): SocketConnection {
    const connection = super.handleConnection(ws, request);
    this.openedAt.set(connection, this.feed.position.cursor);
    return connection;
  }

  protected async welcome({ connection, subscriber }: Ready): Promise<void> {
    if (subscriber.topicCount > 0) return;
    const request = { topics: [ALL_TOPIC], since: this.openedAt.get(connection) };
    await this.router
      .subscribe(subscriber, request, () => undefined)
      .catch((error: unknown) => connection.close(this.errors.from(error)));
  }
}
