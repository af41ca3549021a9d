// What every request gets, whichever way it takes: an id, security headers and a line in the log.
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { isApiKey } from '../access/headers.js';

export const SECURITY_HEADERS = {
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
};

export const HTTPS_ONLY = ['strict-transport-security', 'max-age=15552000'] as const;

const SWAGGER_UI_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  const isFitToLog = typeof given === 'string' && /^[\w.:-]{1,64}$/.test(given) && !isApiKey(given);
  return isFitToLog ? given : randomUUID();
}

export const toTenths = (ms: number): number => Math.round(ms * 10) / 10;

export function secureAndLog(fastify: FastifyInstance, logger: Logger): void {
  fastify.addHook('onRequest', (request, reply, done) => {
    void reply.headers(SECURITY_HEADERS).header('x-request-id', request.id);
    if (request.url.startsWith('/api/docs'))
      void reply.header('content-security-policy', SWAGGER_UI_POLICY);
    if (request.protocol === 'https') void reply.header(...HTTPS_ONLY);
    done();
  });
  fastify.addHook('onResponse', (request, reply, done) => {
    // The route's pattern, not the URL: people put tokens in URLs.
    const { id: requestId, method, routeOptions } = request;
    const ms = toTenths(reply.elapsedTime);
    logger.info(
      { requestId, method, route: routeOptions.url, status: reply.statusCode, ms },
      'request',
    );
    done();
  });
}
