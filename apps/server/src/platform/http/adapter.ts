import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Logger } from 'pino';
import { invalid } from '#domain';
import { isApiKey } from '../access/headers.js';
import type { Settings } from '../settings/settings.js';
import { dropMalformedContentType, readBodiesAsJson } from './bodies.js';
import { routedUrl } from './base-path.js';
import { failure } from './envelope.js';
import { dropForwardedPorts } from './forwarded.js';
import { IncomingRequest } from './incoming-request.js';
import { AddRouteConfig } from './route-config.js';

/** Gives a route the larger body limit of batches. */
export const TakesBatch = (): MethodDecorator => AddRouteConfig({ takesBatch: true });

/** Node allows 16 KiB, which a token that lists 200 groups can fill. */
const MAX_HEADER_BYTES = 64 * 1024;

const SECURITY_HEADERS = {
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
};

const SWAGGER_UI_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

function requestId({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  const isFitToLog = typeof given === 'string' && /^[\w.:-]{1,64}$/.test(given) && !isApiKey(given);
  return isFitToLog ? given : randomUUID();
}

function secureAndLog(fastify: FastifyInstance, logger: Logger): void {
  fastify.addHook('onRequest', (request, reply, done) => {
    dropMalformedContentType(request);
    void reply.headers(SECURITY_HEADERS).header('x-request-id', request.id);
    if (request.url.startsWith('/api/docs'))
      void reply.header('content-security-policy', SWAGGER_UI_POLICY);
    if (request.protocol === 'https')
      void reply.header('strict-transport-security', 'max-age=15552000');
    done();
  });
  fastify.addHook('onResponse', (request, reply, done) => {
    // The route's pattern, not the URL: people put tokens in URLs.
    const { id: requestId, method, routeOptions } = request;
    const ms = Math.round(reply.elapsedTime * 10) / 10;
    logger.info(
      { requestId, method, route: routeOptions.url, status: reply.statusCode, ms },
      'request',
    );
    done();
  });
}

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
    genReqId: requestId,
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
