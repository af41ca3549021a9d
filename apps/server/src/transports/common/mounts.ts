import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import {
  type BeforeApplicationShutdown,
  Injectable,
  Module,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyReply } from 'fastify';

type UpgradeHandler = (request: IncomingMessage, socket: Socket, head: Buffer) => void;

/** In a stop, a peer that does not take its goodbye within this long is cut off. */
const STOP_GRACE_MS = 2000;

/**
 * Lends paths of the hub's port to protocols that bring their own transports. Their requests are
 * plain Fastify routes, so no other request pays for them, and they obey ALLOWED_ORIGINS.
 */
@Injectable()
export class Mounts implements OnApplicationBootstrap, BeforeApplicationShutdown {
  isStopping = false;
  private readonly upgrades = new Map<RegExp, UpgradeHandler>();
  private readonly lent = new Set<Socket | ServerResponse>();

  constructor(private readonly host: HttpAdapterHost) {}

  get fastify(): FastifyInstance {
    return this.host.httpAdapter.getInstance<FastifyInstance>();
  }

  /** Takes a response from Fastify, with the headers that it would have sent. */
  takeOver(reply: FastifyReply): ServerResponse {
    const { raw: response } = reply.hijack();
    for (const [name, value] of Object.entries(reply.getHeaders())) {
      if (value !== undefined) response.setHeader(name, value);
    }
    this.lend(response);
    return response;
  }

  onUpgrade(path: RegExp, handle: UpgradeHandler): void {
    this.upgrades.set(path, handle);
  }

  /** The gateways' listener stays the only one, in effect, so it closes an unknown path at once. */
  onApplicationBootstrap(): void {
    const server = this.host.httpAdapter.getHttpServer() as Server;
    const gateways = server.listeners('upgrade') as UpgradeHandler[];
    server.removeAllListeners('upgrade');
    server.on('upgrade', (request: IncomingMessage, socket: Socket, head: Buffer) => {
      const [path = ''] = (request.url ?? '').split('?', 1);
      const handle = [...this.upgrades].find(([pattern]) => pattern.test(path))?.[1];
      if (!handle) {
        for (const gateway of gateways) gateway(request, socket, head);
      } else if (this.isStopping) {
        socket.destroy();
      } else {
        this.lend(socket.on('error', () => socket.destroy()));
        handle(request, socket, head);
      }
    });
  }

  beforeApplicationShutdown(): void {
    this.isStopping = true;
    setTimeout(() => this.lent.forEach((stream) => stream.destroy()), STOP_GRACE_MS).unref();
  }

  private lend(stream: Socket | ServerResponse): void {
    this.lent.add(stream);
    stream.once('close', () => this.lent.delete(stream));
  }
}

@Module({ providers: [Mounts], exports: [Mounts] })
export class MountsModule {}
