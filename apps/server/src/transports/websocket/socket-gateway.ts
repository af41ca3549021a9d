import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import {
  type ArgumentsHost,
  type BeforeApplicationShutdown,
  Catch,
  type ExceptionFilter,
  Inject,
  UseFilters,
} from '@nestjs/common';
import {
  type OnGatewayConnection,
  type OnGatewayDisconnect,
  SubscribeMessage,
} from '@nestjs/websockets';
import type { WebSocket } from 'ws';
import { type RowcastError, unauthorized, unavailable } from '#domain';
import { Authenticator } from '../../features/accounts/credentials/authenticator.js';
import { hasBearer } from '../../platform/access/headers.js';
import type { Session } from '../../platform/access/session.js';
import { PublicErrors } from '../../platform/logging/public-errors.js';
import { parse } from '../../platform/input/parse.js';
import { Settings } from '../../platform/settings/settings.js';
import { errorFrame, refOf } from '../common/frames.js';
import { Router } from '../../routing/router.js';
import type { Subscriber } from '../../routing/subscriber.js';
import { Admissions } from './admissions.js';
import { BAD_FRAME } from './frame-adapter.js';
import { AuthFrame } from './frames.dto.js';
import { SocketConnection, type SocketDialect } from './socket-connection.js';

/** A browser sends its cookie unasked. If that is no good, the page gets this long to send a token. */
const BAD_COOKIE_GRACE_MS = 1000;

const connections = new WeakMap<WebSocket, SocketConnection>();
const admissions = new Admissions();

/** Replies to a frame whose handler threw. Only a bad credential closes the connection. */
@Catch()
class FrameErrorFilter implements ExceptionFilter {
  constructor(private readonly errors: PublicErrors) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const connection = connections.get(host.getArgByIndex<WebSocket>(0));
    const error = this.errors.from(thrown);
    if (connection?.dialect.closesOnError) return void connection.close(error);
    connection?.reply(errorFrame(error, { ref: refOf(host.getArgByIndex(1)) }));
    if (error.code === 'unauthorized') void connection?.close(error);
  }
}

export interface Ready {
  connection: SocketConnection;
  subscriber: Subscriber;
}

/** What all WebSocket gateways share: authentication by header, cookie or `auth` frame, and errors. */
@UseFilters(FrameErrorFilter)
export abstract class SocketGateway
  implements OnGatewayConnection, OnGatewayDisconnect, BeforeApplicationShutdown
{
  @Inject() protected readonly settings!: Settings;
  @Inject() protected readonly authenticator!: Authenticator;
  @Inject() protected readonly router!: Router;
  @Inject() protected readonly errors!: PublicErrors;

  protected abstract readonly dialect: SocketDialect;
  private readonly anonymous = new Set<SocketConnection>();

  /** Called after each credential that a connection presents, the first or a renewal. */
  protected abstract welcome(ready: Ready): void | Promise<void>;

  handleConnection(
    ws: WebSocket,
    { socket, headers }: IncomingMessage,
    dialect = this.dialect,
  ): SocketConnection {
    const connection = new SocketConnection(ws, socket, dialect, this.settings.maxBufferedBytes);
    connections.set(ws, connection);
    this.anonymous.add(connection);
    connection.handshake = this.shakeHands(connection, headers);
    return connection;
  }

  handleDisconnect(ws: WebSocket): void {
    const connection = connections.get(ws);
    if (!connection) return;
    clearTimeout(connection.authDeadline);
    this.anonymous.delete(connection);
    if (connection.subscriber) this.router.detach(connection.subscriber);
  }

  /** The Router closes the others. */
  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([...this.anonymous].map((connection) => connection.close('restart')));
  }

  @SubscribeMessage('auth')
  async auth(ws: WebSocket, frame: unknown): Promise<void> {
    const connection = await this.connectionOf(ws);
    await this.admit(
      connection,
      await this.authenticator.authenticate(parse(AuthFrame, frame).token),
    );
  }

  @SubscribeMessage(BAD_FRAME)
  async refuse(ws: WebSocket, { error }: { error: RowcastError }): Promise<never> {
    await this.connectionOf(ws);
    throw error;
  }

  /** Every handler starts here. It waits while the client is not reading its replies. */
  protected async connectionOf(ws: WebSocket): Promise<SocketConnection> {
    const connection = connections.get(ws);
    await connection?.handshake;
    if (connection?.flooded) await connection.drained();
    if (!connection || connection.isEnding) throw unavailable('This connection is closing.');
    return connection;
  }

  protected async authenticated(ws: WebSocket): Promise<Ready> {
    const connection = await this.connectionOf(ws);
    if (!connection.subscriber) throw unauthorized('Send an "auth" frame first.');
    return { connection, subscriber: connection.subscriber };
  }

  private async shakeHands(
    connection: SocketConnection,
    headers: IncomingHttpHeaders,
  ): Promise<void> {
    await admissions.wait();
    if (!connection.isOpen) return;
    this.closeUnlessAuthenticated(connection, this.settings.authTimeoutMs, null);
    try {
      const token = this.authenticator.tokenOf(headers);
      if (token) await this.admit(connection, await this.authenticator.authenticate(token));
    } catch (thrown) {
      const error = this.errors.from(thrown);
      if (hasBearer(headers)) await connection.close(error);
      else
        this.closeUnlessAuthenticated(
          connection,
          Math.min(BAD_COOKIE_GRACE_MS, this.settings.authTimeoutMs),
          error,
        );
    }
  }

  private async admit(connection: SocketConnection, session: Session): Promise<void> {
    if (!connection.isOpen || connection.isEnding) return;
    let { subscriber } = connection;
    if (
      subscriber &&
      (subscriber.topicCount > 0 || subscriber.accountId === session.principal.id)
    ) {
      await this.router.renew(subscriber, session);
    } else {
      // Until it subscribes it may change hands, as when a page's token outranks its cookie.
      if (subscriber) this.router.detach(subscriber);
      subscriber = connection.subscriber = this.router.attach(
        session,
        connection,
        this.dialect.name,
      );
    }
    clearTimeout(connection.authDeadline);
    connection.authDeadline = undefined;
    this.anonymous.delete(connection);
    await this.welcome({ connection, subscriber });
  }

  private closeUnlessAuthenticated(
    connection: SocketConnection,
    ms: number,
    cause: RowcastError | null,
  ): void {
    clearTimeout(connection.authDeadline);
    connection.authDeadline = setTimeout(() => {
      void connection.close(cause ?? unauthorized(`No credential arrived within ${ms} ms.`));
    }, ms);
  }
}
