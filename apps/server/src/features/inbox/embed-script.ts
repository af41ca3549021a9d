import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';

/** Where `npm run build:embed` writes, seen from this file in dist. */
const ROOT = fileURLToPath(new URL('../../../../embed/', import.meta.url));

const HEADERS = {
  // A module script is fetched with CORS. An origin that may not call the API can still load it, and be told so.
  'access-control-allow-origin': '*',
  'cross-origin-resource-policy': 'cross-origin',
  // Its address outlives an upgrade, and an older element works with a newer hub.
  'cache-control': 'public, max-age=600, stale-while-revalidate=86400',
  vary: 'accept-encoding',
};

/** Serves the script that defines `<rowcast-inbox>`. */
@Injectable()
export class EmbedScript implements OnModuleInit {
  constructor(private readonly host: HttpAdapterHost) {}

  onModuleInit(): void {
    void this.host.httpAdapter.getInstance<FastifyInstance>().register(async (scope) => {
      await scope.register(fastifyStatic, {
        root: ROOT,
        serve: false,
        preCompressed: true,
        cacheControl: false,
      });
      scope.get('/embed/inbox.js', (_, reply) => reply.headers(HEADERS).sendFile('inbox.js'));
    });
  }
}
