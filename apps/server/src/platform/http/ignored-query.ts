import { Inject, Injectable, type Type } from '@nestjs/common';
import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { HttpAdapterHost, MetadataScanner, ModulesContainer } from '@nestjs/core';
import type { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import type { Logger } from 'pino';
import { isRecord } from '#domain';
import { isApiKey } from '../access/headers.js';
import { LOGGER } from '../logging/logger.js';
import { extendRouteConfig } from './route-config.js';

const MAX_NAMED = 10;

/** People put credentials in URLs, and one without a `name=` is itself a name. */
const shown = (name: string): string =>
  /^[\p{L}\p{N}_.$[\]-]{1,40}$/u.test(name) && !isApiKey(name) ? name : '…';

function markRoutes(controller: Type): void {
  const methods = controller.prototype as Record<string, object>;
  for (const name of new MetadataScanner().getAllMethodNames(methods)) {
    const parameters = (Reflect.getMetadata(ROUTE_ARGS_METADATA, controller, name) ?? {}) as object;
    if (Object.keys(parameters).some((key) => key.startsWith(`${RouteParamtypes.QUERY}:`)))
      continue;
    extendRouteConfig(methods[name] as object, { takesNoQuery: true });
  }
}

/** The publishing routes send their envelope as text. */
function envelopeOf(body: unknown): Record<string, unknown> | null {
  const isText = typeof body === 'string' && body.startsWith('{"success":true');
  const value: unknown = isText ? JSON.parse(body) : body;
  return isRecord(value) && value.success === true ? value : null;
}

/** Warns of a query on a route that takes none. Refusing it would break clients that send one. */
@Injectable()
export class IgnoredQuery {
  constructor(
    modules: ModulesContainer,
    { httpAdapter }: HttpAdapterHost,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    for (const { controllers } of modules.values())
      for (const { metatype } of controllers.values()) markRoutes(metatype as Type);
    httpAdapter.getInstance<FastifyInstance>().addHook('onRoute', (route) => this.watch(route));
  }

  private watch(route: RouteOptions): void {
    if (!route.config || !('takesNoQuery' in route.config)) return;
    const { handler } = route;
    route.handler = (request, reply) => {
      if (request.url.includes('?')) this.warnIn(request, reply);
      return handler.call(request.server, request, reply);
    };
  }

  /** Wraps this one reply, since an `onSend` hook would run for every request. */
  private warnIn(
    { id: requestId, query, routeOptions }: FastifyRequest,
    reply: FastifyReply,
  ): void {
    const names = Object.keys(query as object).filter(Boolean);
    const parameters = names.slice(0, MAX_NAMED).map(shown);
    if (parameters.length === 0) return;
    const send = reply.send.bind(reply);
    reply.send = (body?: unknown) => {
      const envelope = envelopeOf(body);
      if (!envelope) return send(body);
      const route = routeOptions.url;
      this.logger.warn({ requestId, route, parameters }, 'Query parameters were ignored');
      const warnings = parameters.map(
        (name) => `The query parameter "${name}" was ignored: this route takes none.`,
      );
      return send({ ...envelope, meta: { ...(envelope.meta as object | undefined), warnings } });
    };
  }
}
