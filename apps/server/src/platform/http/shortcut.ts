import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import type { Session } from '../access/session.js';
import { charsetOf, decodeJson } from '../input/decode.js';
import type { Settings } from '../settings/settings.js';
import { routedUrl } from './base-path.js';
import { JSON_TYPE, type JsonResponse } from './envelope.js';
import { HTTPS_ONLY, requestIdOf, SECURITY_HEADERS, toTenths } from './every-request.js';

export interface HotRoute {
  url: string;
  /** The caller's session, if it is known to hold and may use the route. */
  recall(headers: IncomingHttpHeaders): Session | undefined;
  /** If it throws rather than rejects, it must have done nothing. */
  handle(session: Session, body: unknown, headers: IncomingHttpHeaders): Promise<JsonResponse>;
}

type Waiting = [request: IncomingMessage, response: ServerResponse, session: Session];

const HEADERS = [...Object.entries(SECURITY_HEADERS).flat(), 'content-type', JSON_TYPE];

/**
 * Takes the usual request of a hot POST route past Fastify and Nest, which cost a sixth of a
 * publish. It only ever says yes: anything unusual, and every refusal, goes the ordinary way.
 */
export class Shortcut {
  private readonly waiting: Waiting[] = [];
  private readonly refusals = new WeakMap<IncomingMessage, Error>();
  private readonly urlOf: (request: IncomingMessage) => string;
  private readonly logger: Logger;

  constructor(
    private readonly route: HotRoute,
    private readonly fastify: FastifyInstance,
    private readonly settings: Settings,
    logger: Logger,
  ) {
    this.urlOf = routedUrl(settings);
    this.logger = logger.child({ method: 'POST', route: route.url });
  }

  /** Call it before Nest adds the routes. */
  open(): void {
    const { fastify, route, waiting } = this;
    fastify.addHook('onRoute', (options) => {
      if (options.method !== 'POST' || options.url !== route.url) return;
      options.onRequest = ({ raw }, _reply, done) => done(this.refusals.get(raw));
    });
    fastify.server.removeAllListeners('request').on('request', (request, response) => {
      const session = this.isUsual(request) && route.recall(request.headers);
      if (!session) fastify.routing(request, response);
      // By the end of the turn, a body that was sent with its headers has been read.
      else if (waiting.push([request, response, session]) === 1) setImmediate(this.serveWaiting);
    });
  }

  /** A browser's request needs CORS, and during a stop Fastify closes each connection. */
  private isUsual(request: IncomingMessage): boolean {
    const protocol = request.headers['x-forwarded-proto'] ?? 'http';
    return (
      request.method === 'POST' &&
      this.urlOf(request) === this.route.url &&
      request.headers.origin === undefined &&
      request.headers['content-encoding'] === undefined &&
      (protocol === 'http' || protocol === 'https') &&
      this.fastify.server.listening
    );
  }

  private readonly serveWaiting = (): void => {
    const startedAt = performance.now();
    for (const [request, response, session] of this.waiting.splice(0)) {
      const handling = session.isConfirmed && this.tryToHandle(request, session);
      if (!handling) {
        this.fastify.routing(request, response);
        continue;
      }
      handling.then(
        (result) => this.respond(request, response, result, startedAt),
        (error: unknown) => {
          this.refusals.set(request, error as Error);
          this.fastify.routing(request, response);
        },
      );
    }
  };

  /** Unless it starts, the request is left as it came. */
  private tryToHandle(request: IncomingMessage, session: Session): Promise<JsonResponse> | null {
    const { complete, readableLength: length, headers } = request;
    if (!complete || length === 0 || length > this.settings.maxBodyBytes) return null;
    const bytes = request.read() as Buffer;
    try {
      const body = decodeJson(bytes, 'The body', charsetOf(headers['content-type']));
      return this.route.handle(session, body, headers);
    } catch {
      request.unshift(bytes);
      return null;
    }
  }

  private respond(
    request: IncomingMessage,
    response: ServerResponse,
    { status, body }: JsonResponse,
    startedAt: number,
  ): void {
    const requestId = requestIdOf(request);
    const length = String(Buffer.byteLength(body));
    const headers = [...HEADERS, 'content-length', length, 'x-request-id', requestId];
    // Whether the proxy is a trusted one need not be asked: over plain HTTP, clients ignore the header.
    if (this.settings.trustProxy !== 0 && request.headers['x-forwarded-proto'] === 'https')
      headers.push(...HTTPS_ONLY);
    response.writeHead(status, headers).end(body);
    this.logger.info({ requestId, status, ms: toTenths(performance.now() - startedAt) }, 'request');
  }
}
