import type { IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { take } from 'rxjs';
import { ChangeFeed } from '#persistence';
import { AppModule } from '../app.module.js';
import type { Resources } from '../platform/platform.module.js';
import { createHttpAdapter } from '../platform/http/adapter.js';
import { basePathOf, routedUrl } from '../platform/http/base-path.js';
import { serveOpenApi } from '../platform/http/openapi.js';
import { asNestLogger } from '../platform/logging/logger.js';
import { allocateYoung, optimiseEarly } from '../platform/v8-flags.js';
import { FrameAdapter } from '../transports/websocket/frame-adapter.js';
import { FRAMES } from '../transports/websocket/frame-schemas.js';

/** Room for every client of a restarted sibling to connect at once. */
const ACCEPT_BACKLOG = 8192;

export interface Replica {
  port: number;
  /** Finishes the requests under way, and closes sockets so that they resume elsewhere. */
  stop(): Promise<void>;
}

export async function startReplica(resources: Resources): Promise<Replica> {
  const { settings, logger } = resources;
  const app = await NestFactory.create<NestFastifyApplication>(
    AppModule.with(resources),
    createHttpAdapter(settings, logger),
    {
      logger: asNestLogger(logger),
      bodyParser: false,
      abortOnError: false,
    },
  );
  app.useWebSocketAdapter(new FrameAdapter(app, settings));
  if (settings.allowedOrigins.length > 0) {
    app.enableCors({
      origin: settings.allowedOrigins,
      credentials: true,
      methods: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
      exposedHeaders: ['retry-after', 'x-request-id'],
      maxAge: 600,
    });
  }
  serveOpenApi(app, FRAMES, basePathOf(settings));
  // Not sooner: neither starting nor idling is worth compiling.
  app.get(ChangeFeed).batches$.pipe(take(1)).subscribe(optimiseEarly);
  await app.init();
  allocateYoung();
  // Upgrades pass Fastify by. This goes ahead of the listeners that the transports have just added.
  const urlOf = routedUrl(settings);
  app.getHttpServer().prependListener('upgrade', (it: IncomingMessage) => (it.url = urlOf(it)));
  const server = await app.listen({
    host: settings.host,
    port: settings.port,
    backlog: ACCEPT_BACKLOG,
  });

  return {
    port: (server.address() as AddressInfo).port,
    async stop() {
      // A keep-alive connection would otherwise hold the server open after its last response.
      const sweep = setInterval(() => server.closeIdleConnections(), 100);
      await app.close().finally(() => clearInterval(sweep));
    },
  };
}
