import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Logger } from 'pino';
import { invalid } from '#domain';
import type { Settings } from '../settings/settings.js';
import { readBodiesAsJson } from './bodies.js';
import { routedUrl } from './base-path.js';
import { failure } from './envelope.js';
import { requestIdOf, secureAndLog, SECURITY_HEADERS } from './every-request.js';
import { dropForwardedPorts } from './forwarded.js';
import { IncomingRequest } from './incoming-request.js';
import { AddRouteConfig } from './route-config.js';

/** Gives a route the larger body limit of batches. */
export const TakesBatch = (): MethodDecorator => AddRouteConfig({ takesBatch: true });

/** Node allows 16 KiB, which a token that lists 200 groups can fill. */
const MAX_HEADER_BYTES = 64 * 1024;

function noSchemas(): never {
  throw new Error('A route cannot have a JSON schema. Give it a DTO.');
}

export function createHttpAdapter(settings: Settings, logger: Logger): FastifyAdapter {
  const { maxBodyBytes, trustProxy } = settings;
  const adapter = new FastifyAdapter({
    http: { IncomingMessage: IncomingRequest, maxHeaderSize: MAX_HEADER_BYTES },
    // Nothing here is Nest middleware, so no request needs to pass through its plugin.
    skipMiddie: true,
    // Fastify's own compilers would load Ajv, which no route needs.
    schemaController: {
      compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas },
    },
    bodyLimit: maxBodyBytes,
    trustProxy: Array.isArray(trustProxy)
      ? trustProxy
      : trustProxy > 0 && ((_, hop) => hop < trustProxy),
    genReqId: requestIdOf,
    rewriteUrl: routedUrl(settings),
    requestTimeout: 60_000,
    // A request that arrives on an open connection during a stop is still served.
    return503OnClosing: false,
    routerOptions: { maxParamLength: 1024 },
    frameworkErrors: (_error: unknown, _request: unknown, reply: FastifyReply) => {
      // No hook runs for such a request.
      void reply.headers(SECURITY_HEADERS);
      void reply.code(400).send(failure(invalid('The URL is malformed or too long.')));
    },
  });
  const fastify = adapter.getInstance<FastifyInstance>();
  readBodiesAsJson(fastify, settings);
  if (trustProxy !== 0) dropForwardedPorts(fastify);
  secureAndLog(fastify, logger);
  return adapter;
}
