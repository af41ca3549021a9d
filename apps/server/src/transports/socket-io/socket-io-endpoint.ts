import cluster from 'node:cluster';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import {
  type BeforeApplicationShutdown,
  Inject,
  Injectable,
  type OnModuleInit,
} from '@nestjs/common';
import debug from 'debug';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import { stopping } from '#domain';
import { PublicErrors } from '../../platform/logging/public-errors.js';
import { LOGGER } from '../../platform/logging/logger.js';
import { Settings } from '../../platform/settings/settings.js';
import { Mounts } from '../common/mounts.js';
import { SocketIoClients } from './socket-io-clients.js';

/** The last one would otherwise be taken for POST /api/inbox/:id/:action. */
const BASES = ['/socket.io', '/api/:service/socket.io', '/api/inbox/socket.io'];
const UPGRADE_PATH = /^(\/api\/[^/]+)?\/socket\.io\/?$/;

/** With DEBUG set these would print every packet, the token among them. */
const PACKET_LOGS = '-engine*,-socket.io*';

const SHARED_PORT =
  'Replicas that share a port cannot serve Socket.IO by polling. Give its clients transports: ["websocket"].';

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
    @Inject(LOGGER) private readonly logger: Logger,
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
      this.load()
        .then((carrier) => carrier.emit('upgrade', underOnePath(request), socket, head))
        .catch((error: unknown) => socket.destroy(this.errors.from(error)));
    });
  }

  beforeApplicationShutdown(): void {
    this.clients.closeAnonymous();
  }

  private async pass(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const { sid } = request.query as { sid?: string };
    const carrier = await this.load();
    if (this.mounts.isStopping && sid === undefined) throw stopping();
    const response = this.mounts.takeOver(reply);
    if (sid !== undefined) this.clients.watchPoll(sid, response);
    carrier.emit('request', underOnePath(request.raw), response);
  }

  private load(): Promise<Server> {
    return (this.carrier ??= this.start());
  }

  /** Socket.IO wraps the listeners of the server that it is given, so it gets one that never listens. */
  private async start(): Promise<Server> {
    if (process.env.DEBUG) debug.enable(`${process.env.DEBUG},${PACKET_LOGS}`);
    if (cluster.isWorker) this.logger.warn(SHARED_PORT);
    const socketIo = await import('socket.io');
    const carrier = createServer();
    this.clients.serve(
      new socketIo.Server(carrier, {
        connectTimeout: this.settings.authTimeoutMs,
        pingInterval: this.settings.heartbeatMs,
        maxHttpBufferSize: this.settings.maxFrameBytes,
        // It would hold bytes where the buffer limit cannot see them.
        httpCompression: false,
      }),
    );
    return carrier;
  }
}
