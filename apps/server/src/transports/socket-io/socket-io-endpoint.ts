import { randomBytes } from 'node:crypto';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { type BeforeApplicationShutdown, Injectable, type OnModuleInit } from '@nestjs/common';
import debug from 'debug';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { stopping } from '#domain';
import { PublicErrors } from '../../platform/logging/public-errors.js';
import { Settings } from '../../platform/settings/settings.js';
import { Mounts } from '../common/mounts.js';
import { Siblings } from '../common/siblings.js';
import { SocketIoClients } from './socket-io-clients.js';

/** The last one would otherwise be taken for POST /api/inbox/:id/:action. */
const BASES = ['/socket.io', '/api/:service/socket.io', '/api/inbox/socket.io'];
const UPGRADE_PATH = /^(\/api\/[^/]+)?\/socket\.io\/?$/;

/** With DEBUG set these would print every packet, the token among them. */
const PACKET_LOGS = '-engine*,-socket.io*';

/** The session that a request belongs to. A handshake has none yet. */
function sessionOf({ url = '' }: IncomingMessage): string | null {
  return new URLSearchParams(/\?(.*)/.exec(url)?.[1]).get('sid') || null;
}

/** Socket.IO knows only one path. */
function underOnePath(request: IncomingMessage): IncomingMessage {
  request.url = request.url?.replace(/^(\/api\/[^/]+)?\/[^/?]+\/?/, '/socket.io/');
  return request;
}

/** Passes requests to a Socket.IO server, which is not even loaded until the first one comes. */
@Injectable()
export class SocketIoEndpoint implements OnModuleInit, BeforeApplicationShutdown {
  private carrier: Promise<Server> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly mounts: Mounts,
    private readonly clients: SocketIoClients,
    private readonly errors: PublicErrors,
    private readonly siblings: Siblings,
  ) {}

  onModuleInit(): void {
    for (const url of BASES.flatMap((base) => [base, `${base}/`, `${base}/:script`])) {
      this.mounts.fastify.route({
        method: ['GET', 'POST'],
        url,
        // Before Fastify would read the body as JSON.
        onRequest: (request, reply) => this.pass(request, reply),
        handler: () => undefined,
      });
    }
    this.mounts.onUpgrade(UPGRADE_PATH, (request, socket, head) => {
      const sid = sessionOf(request);
      if (sid && !this.siblings.owns(sid)) {
        this.siblings.tunnel(sid, request, socket, head);
        return;
      }
      this.load()
        .then((carrier) => carrier.emit('upgrade', underOnePath(request), socket, head))
        .catch((error: unknown) => socket.destroy(this.errors.from(error)));
    });
  }

  beforeApplicationShutdown(): void {
    this.clients.closeAnonymous();
  }

  private async pass(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const sid = sessionOf(request.raw);
    if (sid && !this.siblings.owns(sid)) return this.siblings.forward(sid, reply);
    const carrier = await this.load();
    if (this.mounts.isStopping && !sid) throw stopping();
    const response = this.mounts.takeOver(reply);
    if (sid) this.clients.watchPoll(sid, response);
    carrier.emit('request', underOnePath(request.raw), response);
  }

  private load(): Promise<Server> {
    return (this.carrier ??= this.start());
  }

  /** Socket.IO wraps the listeners of the server that it is given, so it gets one that never listens. */
  private async start(): Promise<Server> {
    if (process.env.DEBUG) debug.enable(`${process.env.DEBUG},${PACKET_LOGS}`);
    const socketIo = await import('socket.io');
    const carrier = createServer();
    const io = new socketIo.Server(carrier, {
      connectTimeout: this.settings.authTimeoutMs,
      pingInterval: this.settings.heartbeatMs,
      maxHttpBufferSize: this.settings.maxFrameBytes,
      // It would hold bytes where the buffer limit cannot see them.
      httpCompression: false,
    });
    io.engine.generateId = () => this.newSessionId();
    this.clients.serve(io);
    return carrier;
  }

  /** One that leads the other replicas on this port here. */
  private newSessionId(): string {
    for (;;) {
      const id = randomBytes(15).toString('base64url');
      if (this.siblings.owns(id)) return id;
    }
  }
}
