import type { FastifyBodyParser, FastifyInstance, FastifyRequest } from 'fastify';
import { charsetOf, decodeJson } from '../input/decode.js';
import type { Settings } from '../settings/settings.js';
import { decompress, isGzip } from './decompress.js';
import { AddRouteConfig } from './route-config.js';

/** For a route that reads its body itself, with `bytesOf`. */
export const TakesBytes = (): MethodDecorator => AddRouteConfig({ takesBytes: true });

/** For a route that accepts any body and reads none. If it is public, it keeps the small limit. */
export const IgnoresBody = (): MethodDecorator => AddRouteConfig({ ignoresBody: true });

/** Already decompressed. */
export const bytesOf = ({ body }: FastifyRequest): Buffer =>
  Buffer.isBuffer(body) ? body : Buffer.alloc(0);

const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+ *(;|$)/;

/** Fastify would refuse a content type that is empty or malformed. Here it only ever gives a hint. */
function dropMalformedContentType({ raw: { headers } }: FastifyRequest): void {
  const type = headers['content-type'];
  if (type === undefined || type === 'application/json' || MEDIA_TYPE.test(type)) return;
  const charset = charsetOf(type);
  headers['content-type'] = charset && `text/plain; charset=${charset}`;
}

/** A body is JSON, whatever its content type claims: `curl -d` claims a form. */
function parse({ headers, routeOptions }: FastifyRequest, bytes: Buffer): unknown {
  if (bytes.length === 0 || 'ignoresBody' in routeOptions.config) return undefined;
  if ('takesBytes' in routeOptions.config) return bytes;
  return decodeJson(bytes, 'The body', charsetOf(headers['content-type']));
}

function compressionOf(request: FastifyRequest, bytes: Buffer): string | undefined {
  // Not for a batch, which is known to be large, and made to wait its turn, by its headers alone.
  if (isGzip(bytes) && !('takesBatch' in request.routeOptions.config)) return 'gzip';
  const encoding = request.headers['content-encoding'];
  // Some clients put their charset in this header.
  return encoding && bytes.length > 0 && !/^(identity|utf-?8)$/i.test(encoding)
    ? encoding
    : undefined;
}

const parser: FastifyBodyParser<Buffer> = (request, bytes, done) => {
  // Anyone can send to a route that does not exist.
  if (request.is404) {
    done(null);
    return;
  }
  const compression = compressionOf(request, bytes);
  if (compression) {
    decompress(bytes, compression, request.routeOptions.bodyLimit)
      .then((plain) => parse(request, plain))
      .then((body) => done(null, body), done);
    return;
  }
  try {
    done(null, parse(request, bytes));
  } catch (error) {
    done(error as Error);
  }
};

export function readBodiesAsJson(fastify: FastifyInstance, settings: Settings): void {
  fastify.removeAllContentTypeParsers();
  // Fastify remembers the parser of a named type, but searches anew for the catch-all.
  for (const type of ['application/json', '*']) {
    fastify.addContentTypeParser(type, { parseAs: 'buffer' }, parser);
  }
  fastify.addHook('onRequest', (request, _reply, done) => {
    dropMalformedContentType(request);
    done();
  });
  fastify.addHook('onRoute', (route) => {
    const { config = {} } = route;
    if ('takesBatch' in config) route.bodyLimit = settings.maxBatchBytes;
    if ('takesBytes' in config) route.bodyLimit = settings.maxBodyBytes;
  });
}
