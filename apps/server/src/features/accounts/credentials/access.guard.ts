import type { IncomingHttpHeaders } from 'node:http';
import { isDeepStrictEqual } from 'node:util';
import { type CanActivate, type ExecutionContext, Injectable, type Type } from '@nestjs/common';
import { HttpAdapterHost, MetadataScanner, ModulesContainer, Reflector } from '@nestjs/core';
import type { FastifyInstance, RouteOptions } from 'fastify';
import { type Clearance, requireClearance, unauthorized } from '#domain';
import {
  type Access,
  ACCESS_EXTENSION,
  type AuthenticatedRequest,
  BARE_TOKEN,
  DEFAULT_ACCESS,
} from '../../../platform/access/access.decorators.js';
import { bearerToken } from '../../../platform/access/headers.js';
import { LargeBodies } from '../../../platform/http/large-bodies.js';
import { extendRouteConfig, routeConfigOf } from '../../../platform/http/route-config.js';
import { Authenticator } from './authenticator.js';
import type { Session } from '../../../platform/access/session.js';
import type { TokenFinder } from '../../../platform/http/token-place.js';

interface Policy {
  access: Access;
  takesBareToken: boolean;
  findToken?: TokenFinder;
}

interface Config {
  policy?: Policy;
  findToken?: TokenFinder;
}

const configOf = (handler: object): Config => routeConfigOf(handler);

/** What anyone at all can make the hub read and parse, unless the route sets its own limit. */
const PUBLIC_BODY_BYTES = 16_384;

function admit(request: AuthenticatedRequest, session: Session, needed: Clearance): true {
  requireClearance(session.principal, needed);
  request.session = session;
  return true;
}

/** Guards every HTTP route. Sockets authenticate when they connect, which guards never see. */
@Injectable()
export class AccessGuard implements CanActivate {
  private readonly largeBodies = new LargeBodies();

  constructor(
    private readonly reflector: Reflector,
    private readonly authenticator: Authenticator,
    modules: ModulesContainer,
    { httpAdapter }: HttpAdapterHost,
  ) {
    for (const { controllers } of modules.values())
      for (const { metatype } of controllers.values()) this.notePolicies(metatype as Type);
    httpAdapter.getInstance<FastifyInstance>().addHook('onRoute', (route) => this.guardBody(route));
  }

  canActivate(context: ExecutionContext): boolean | Promise<boolean> {
    if (context.getType() !== 'http') return true;
    const { policy } = configOf(context.getHandler());
    return policy !== undefined && this.check(context.getArgByIndex(0), policy);
  }

  /** For a Shortcut: the session of a known token that has the clearance. It never throws. */
  recall(headers: IncomingHttpHeaders, needed: Clearance): Session | undefined {
    try {
      const session = this.authenticator.recall(bearerToken(headers) ?? '');
      if (!session) return undefined;
      requireClearance(session.principal, needed);
      this.largeBodies.company.note(session.principal.org);
      return session;
    } catch {
      return undefined;
    }
  }

  /** It responds at once for a credential that it knows, which spares Nest a chain of promises. */
  private check(request: AuthenticatedRequest, policy: Policy): true | Promise<true> {
    const { access } = policy;
    if (access === 'public') return true;
    const token = this.tokenOf(request, policy);
    if (!token) throw unauthorized('Send a token or API key as "Authorization: Bearer …".');
    const known = this.authenticator.recall(token);
    if (known) return admit(request, known, access);
    return this.authenticator.authenticate(token).then((it) => admit(request, it, access));
  }

  private tokenOf(request: AuthenticatedRequest, policy: Policy): string | undefined {
    if (policy.findToken) return policy.findToken(request);
    const { authorization = '' } = request.headers;
    const isBare = policy.takesBareToken && /^\S+$/.test(authorization);
    return isBare ? authorization : this.authenticator.tokenOf(request.headers);
  }

  /**
   * Nest runs guards once the body is parsed, so the same check is made before it is read. It
   * also tells whose large bodies these are.
   */
  private guardBody(route: RouteOptions): void {
    const { policy } = (route.config ?? {}) as Config;
    if (!policy) return;
    if (policy.access === 'public') {
      route.bodyLimit ??= PUBLIC_BODY_BYTES;
      return;
    }
    if (route.method === 'HEAD') return;
    if (route.method === 'GET') {
      route.onSend = (request, reply, body, done) => {
        const { session } = request as Partial<AuthenticatedRequest>;
        if (session) this.largeBodies.send(session.principal.org, reply, body);
        done();
      };
      return;
    }
    route.preParsing = (raw, reply, _body, done) => {
      const request = raw as AuthenticatedRequest;
      const read = (): void => this.largeBodies.admit(request.session.principal.org, reply, done);
      const checked = this.check(request, policy);
      if (checked === true) read();
      else checked.then(read, done);
    };
  }

  /** Fastify is told nothing of a route's class, so each policy goes into its route's config. */
  private notePolicies(controller: Type): void {
    const methods = controller.prototype as Record<string, Type>;
    for (const name of new MetadataScanner().getAllMethodNames(methods)) {
      const handler = methods[name] as Type;
      const declared = (key: string | symbol): unknown =>
        this.reflector.getAllAndOverride(key, [handler, controller]);
      const policy: Policy = {
        access: (declared(ACCESS_EXTENSION) ?? DEFAULT_ACCESS) as Access,
        takesBareToken: declared(BARE_TOKEN) === true,
        findToken: configOf(handler).findToken,
      };
      if (!isDeepStrictEqual(configOf(handler).policy ?? policy, policy)) {
        throw new Error(`${controller.name} inherits ${name} with other access. Override it.`);
      }
      extendRouteConfig(handler, { policy });
    }
  }
}
