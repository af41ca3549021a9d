import type { FastifyRequest } from 'fastify';
import { AddRouteConfig } from './route-config.js';

export type TokenFinder = (request: FastifyRequest) => string | undefined;

/** For a dialect that has its own places for a credential. The cookie does not count on such a route. */
export const TakesTokenFrom = (findToken: TokenFinder): MethodDecorator =>
  AddRouteConfig({ findToken });
