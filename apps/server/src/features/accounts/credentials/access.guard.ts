import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { type Clearance, requireClearance, unauthorized } from '#domain';
import {
  type Access,
  ACCESS_EXTENSION,
  type AuthenticatedRequest,
  BARE_TOKEN,
  DEFAULT_ACCESS,
} from '../../../platform/access/access.decorators.js';
import { Authenticator } from './authenticator.js';
import type { Session } from '../../../platform/access/session.js';

interface Policy {
  access: Access;
  takesBareToken: boolean;
}

function admit(request: AuthenticatedRequest, session: Session, needed: Clearance): true {
  requireClearance(session.principal, needed);
  request.session = session;
  return true;
}

/** Guards every HTTP route. Sockets authenticate when they connect, which guards never see. */
@Injectable()
export class AccessGuard implements CanActivate {
  /** By controller first, since two of them may inherit one handler. */
  private readonly policies = new Map<object, Map<object, Policy>>();

  constructor(
    private readonly reflector: Reflector,
    private readonly authenticator: Authenticator,
  ) {}

  /** It answers at once for a credential that it knows, which spares Nest a chain of promises. */
  canActivate(context: ExecutionContext): boolean | Promise<boolean> {
    if (context.getType() !== 'http') return true;
    const { access, takesBareToken } = this.policyOf(context);
    if (access === 'public') return true;

    const request = context.getArgByIndex<AuthenticatedRequest>(0);
    const { authorization = '' } = request.headers;
    const isBare = takesBareToken && /^\S+$/.test(authorization);
    const token = isBare ? authorization : this.authenticator.tokenOf(request.headers);
    if (!token) throw unauthorized('Send a token or API key as "Authorization: Bearer …".');
    const known = this.authenticator.recall(token);
    if (known) return admit(request, known, access);
    return this.authenticator.authenticate(token).then((it) => admit(request, it, access));
  }

  private policyOf(context: ExecutionContext): Policy {
    const handler = context.getHandler();
    const controller = context.getClass();
    let policy = this.policies.get(controller)?.get(handler);
    if (policy) return policy;
    const declared = (key: string | symbol): unknown =>
      this.reflector.getAllAndOverride(key, [handler, controller]);
    policy = {
      access: (declared(ACCESS_EXTENSION) ?? DEFAULT_ACCESS) as Access,
      takesBareToken: declared(BARE_TOKEN) === true,
    };
    this.policies.set(controller, new Map(this.policies.get(controller)).set(handler, policy));
    return policy;
  }
}
