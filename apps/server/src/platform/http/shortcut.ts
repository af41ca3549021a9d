import type { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { AuthenticatedRequest } from '../access/access.decorators.js';

/**
 * Takes the usual request of a hot POST route past Nest's guards and pipes, which cost a chain of
 * promises. Its access was checked before its body was read. One whose account has changed since,
 * or that has a query, goes the ordinary way. Call it before Nest adds the routes.
 */
export function addShortcut(
  { httpAdapter }: HttpAdapterHost,
  url: string,
  handle: (body: unknown, reply: FastifyReply) => Promise<void>,
): void {
  httpAdapter.getInstance<FastifyInstance>().addHook('onRoute', (route) => {
    if (route.method !== 'POST' || route.url !== url) return;
    const { handler } = route;
    route.handler = (request, reply) => {
      const { session } = request as Partial<AuthenticatedRequest>;
      if (request.url !== url || !session?.isConfirmed)
        return handler.call(request.server, request, reply);
      handle(request.body ?? {}, reply).catch((error: unknown) => reply.send(error));
      return undefined;
    };
  });
}
