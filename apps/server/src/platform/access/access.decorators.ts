import {
  applyDecorators,
  createParamDecorator,
  type ExecutionContext,
  SetMetadata,
} from '@nestjs/common';
import { ApiExtension } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { Actor, Clearance, Principal } from '#domain';
import { closingOf } from './closing.js';
import type { Session } from './session.js';

export type Access = Clearance | 'public';

/** A route that says nothing needs a credential, and is closed to guests. */
export const DEFAULT_ACCESS: Access = 'viewer';
export const ACCESS_EXTENSION = 'x-access';

export type AuthenticatedRequest = FastifyRequest & { session: Session };

/** The guard and the OpenAPI document read the same declaration. */
export const Requires = (access: Access): MethodDecorator & ClassDecorator =>
  applyDecorators(SetMetadata(ACCESS_EXTENSION, access), ApiExtension(ACCESS_EXTENSION, access));

export const Public = (): MethodDecorator & ClassDecorator => Requires('public');

export const BARE_TOKEN = Symbol('bare token');

/** For routes whose clients put the token in the Authorization header with no "Bearer". */
export const TakesBareToken = (): MethodDecorator & ClassDecorator => SetMetadata(BARE_TOKEN, true);

const requestOf = (context: ExecutionContext): AuthenticatedRequest => context.getArgByIndex(0);

/** The Principal who made the request. On a GET it carries the signal that ends its reads. */
export const Caller = createParamDecorator((_: unknown, context): Principal => {
  const { session, method, socket } = requestOf(context);
  if (method !== 'GET' && method !== 'HEAD') return session.principal;
  // Not enumerable, so that it stays out of responses.
  return Object.defineProperty({ ...session.principal }, 'signal', { value: closingOf(socket) });
});

export const CallerSession = createParamDecorator(
  (_: unknown, context) => requestOf(context).session,
);

/** The caller as the audit log records it. */
export const Acting = createParamDecorator((_: unknown, context): Actor => {
  const { session, ip } = requestOf(context);
  const { org, id, email, name, mintedBy } = session.principal;
  return { org, id, name: email ?? name, address: ip, mintedBy };
});
