import type { IncomingHttpHeaders } from 'node:http';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { forbidden, KeyStore, type Principal, unauthorized } from '#domain';
import { AccountChanges } from '../feed/account-changes.js';
import { Origins } from '../http/origins.js';
import { isApiKey, keyCredential } from './api-keys.js';
import { bearerToken, cookieToken } from './credentials.js';
import { ProviderCredentials } from './oidc/provider-credentials.js';
import type { Session } from './session.js';
import { EXPIRED, Tokens } from './tokens.js';

const CACHED_SESSIONS = 20_000;

const hasExpired = ({ credential }: Session): boolean => credential.expiresAt <= Date.now();

/** Turns a token or key into a session, for every transport. It reads the database only after a change. */
@Injectable()
export class Authenticator {
  private readonly sessions = new LRUCache<string, Session>({ max: CACHED_SESSIONS });

  constructor(
    private readonly tokens: Tokens,
    private readonly provider: ProviderCredentials,
    private readonly keys: KeyStore,
    private readonly changes: AccountChanges,
    private readonly origins: Origins,
  ) {}

  async authenticate(token: string): Promise<Session> {
    const session = this.sessions.get(token) ?? (await this.open(token));
    await this.confirm(session);
    return session;
  }

  /** The token's session, if it is known to hold without asking the database. */
  recall(token: string): Session | undefined {
    const session = this.sessions.get(token);
    return session && !hasExpired(session) && this.isCurrent(session) ? session : undefined;
  }

  /** From the Authorization header, or else from the cookie. */
  tokenOf(headers: IncomingHttpHeaders): string | undefined {
    const bearer = bearerToken(headers);
    if (bearer) return bearer;
    const cookie = cookieToken(headers);
    if (cookie && !this.origins.trusts(headers)) {
      throw forbidden('The session cookie is not accepted from this origin. See ALLOWED_ORIGINS.');
    }
    return cookie;
  }

  /** Who the session stands for now. Throws `unauthorized` if it has expired or was revoked. */
  async confirm(session: Session): Promise<Principal> {
    if (hasExpired(session)) throw unauthorized(EXPIRED);
    if (!this.isCurrent(session)) {
      const stamp = this.changes.stamp();
      const principal = await session.credential.load();
      if (stamp >= session.stamp) Object.assign(session, { principal, stamp });
    }
    return session.principal;
  }

  private isCurrent({ stamp, principal }: Session): boolean {
    return this.changes.noneSince(stamp, principal.org);
  }

  private async open(token: string): Promise<Session> {
    const credential = isApiKey(token)
      ? keyCredential(this.keys, token)
      : ((await this.provider.verify(token)) ?? (await this.tokens.verify(token)));
    const stamp = this.changes.stamp();
    const session = { credential, stamp, principal: await credential.load() };
    this.sessions.set(token, session);
    return session;
  }
}
