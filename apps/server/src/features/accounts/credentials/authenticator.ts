import type { IncomingHttpHeaders } from 'node:http';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { forbidden, KeyStore } from '#domain';
import { AccountChanges } from '../../../platform/access/account-changes.js';
import { Origins } from '../../../platform/http/origins.js';
import { keyCredential } from './api-keys.js';
import { bearerToken, cookieToken, isApiKey } from '../../../platform/access/headers.js';
import { ProviderCredentials } from './oidc/provider-credentials.js';
import { Session } from '../../../platform/access/session.js';
import { Tokens } from './tokens.js';

const CACHED_SESSIONS = 20_000;

/** A token that lists its holder's groups can be tens of kilobytes. */
const CACHED_TOKEN_BYTES = 32 << 20;

/** Turns a token or key into a session, for every transport. */
@Injectable()
export class Authenticator {
  private readonly sessions = new LRUCache<string, Session>({
    max: CACHED_SESSIONS,
    maxSize: CACHED_TOKEN_BYTES,
    sizeCalculation: (_, token) => token.length,
  });

  constructor(
    private readonly tokens: Tokens,
    private readonly provider: ProviderCredentials,
    private readonly keys: KeyStore,
    private readonly changes: AccountChanges,
    private readonly origins: Origins,
  ) {}

  async authenticate(token: string): Promise<Session> {
    const session = this.sessions.get(token) ?? (await this.open(token));
    await session.confirm();
    return session;
  }

  /** The token's session, if it is known to hold without asking the database. */
  recall(token: string): Session | undefined {
    const session = this.sessions.get(token);
    return session?.isConfirmed ? session : undefined;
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

  private async open(token: string): Promise<Session> {
    const credential = isApiKey(token)
      ? keyCredential(this.keys, token)
      : ((await this.provider.verify(token)) ?? (await this.tokens.verify(token)));
    const session = await Session.open(credential, this.changes);
    this.sessions.set(token, session);
    return session;
  }
}
