import { Injectable } from '@nestjs/common';
import {
  followClaims,
  IdentityStore,
  type Principal,
  principalOf,
  rememberClaims,
  unauthorized,
  UserStore,
} from '#domain';
import { ChangeFeed } from '#persistence';
import type { Credential } from '../../../../platform/access/session.js';
import { SignInRecords } from '../sign-in-records.js';
import { SIGNED_OUT, USER_REMOVED } from '../tokens.js';
import { IdentityProvider, type ProviderToken } from './identity-provider.js';

/** Turns the identity provider's tokens into credentials of our users. */
@Injectable()
export class ProviderCredentials {
  constructor(
    private readonly provider: IdentityProvider,
    private readonly identities: IdentityStore,
    private readonly users: UserStore,
    private readonly feed: ChangeFeed,
    private readonly records: SignInRecords,
  ) {}

  /** Null for a token that names no outside issuer. */
  async verify(text: string): Promise<Credential | null> {
    const token = await this.provider.verify(text);
    if (!token) return null;
    await this.requireUnrevoked(token);
    await this.signIn(token);
    return { expiresAt: token.expiresAt, sessionId: token.id, load: () => this.load(token) };
  }

  /** Only a new user or a new role is worth waiting for the write lock. */
  private async signIn({ org, identity, enrolment }: ProviderToken): Promise<void> {
    const known = await this.identities.find(org, identity);
    const write = (): Promise<void> =>
      this.feed.consumed(this.identities.signIn(org, identity, enrolment));
    if (!known?.claims) return write();
    const { role } = followClaims(known.user, known.claims, identity.claims);
    if (role !== known.user.role) return write();
    const last = known.claims;
    const next = rememberClaims(last, identity);
    const isNews =
      next.issuedAt >= last.issuedAt &&
      (['issuedAt', 'name', 'email', 'role'] as const).some((it) => next[it] !== last[it]);
    if (!isNews) return;
    const summary = { action: 'auth.login', target: known.user.id, org, address: null } as const;
    await this.records.keep(summary, write);
  }

  private async load(token: ProviderToken): Promise<Principal> {
    const known = await this.identities.find(token.org, token.identity);
    await this.requireUnrevoked(token);
    if (!known) throw unauthorized(USER_REMOVED);
    return principalOf(known.user);
  }

  private async requireUnrevoked({ org, id, identity }: ProviderToken): Promise<void> {
    if (await this.users.hasSessionEnded(org, id)) throw unauthorized(SIGNED_OUT);
    if (await this.identities.isRevoked(org, identity)) {
      throw unauthorized(
        'Its user was removed or given a new password after this token was issued.',
      );
    }
  }
}
