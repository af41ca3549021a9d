import { randomUUID, subtle } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { type CryptoKey, errors, jwtVerify, SignJWT } from 'jose';
import {
  forbidden,
  iso,
  LAPSED,
  type Login,
  OrgStore,
  type Principal,
  principalOf,
  unauthorized,
  UserStore,
} from '#domain';
import { Settings } from '../../../platform/settings/settings.js';
import { type Credential, EXPIRED, type Minters } from '../../../platform/access/session.js';
import { MinterChains } from './minters.js';

export const HUB_ISSUER = 'rowcast';
export const NOT_VALID = 'This token is not valid.';
export const SIGNED_OUT = 'This session was signed out.';
export const USER_REMOVED = 'The user of this token was removed.';

interface Claims {
  sub: string;
  org: string;
  sid: string;
  ver: number;
  /** Missing from the tokens of the first release. */
  by?: Minters;
  iat: number;
  exp: number;
}

interface Terms {
  lifetimeMs?: number;
  sessionId?: string;
  minters?: Minters;
}

export interface IssuedToken {
  token: string;
  expiresAt: string;
}

/** The hub's own tokens. Issuing one writes nothing, so signing in never waits for the write lock. */
@Injectable()
export class Tokens implements OnModuleInit {
  private secret!: CryptoKey;

  constructor(
    private readonly settings: Settings,
    private readonly orgs: OrgStore,
    private readonly users: UserStore,
    private readonly chains: MinterChains,
  ) {}

  async onModuleInit(): Promise<void> {
    const secret = this.settings.jwtSecret ?? (await this.orgs.secret());
    if (!secret) throw new Error('The database has no token secret.');
    // Given bytes, jose would import them again for every token.
    const algorithm = { name: 'HMAC', hash: 'SHA-256' };
    this.secret = await subtle.importKey('raw', Buffer.from(secret), algorithm, false, [
      'sign',
      'verify',
    ]);
  }

  async issue(
    { user, tokenVersion }: Login,
    {
      lifetimeMs = this.settings.tokenLifetimeMs,
      sessionId = randomUUID(),
      minters = {},
    }: Terms = {},
  ): Promise<IssuedToken> {
    const iat = Math.floor(Date.now() / 1000);
    const exp = iat + Math.ceil(lifetimeMs / 1000);
    const claims = { sub: user.id, org: user.org, sid: sessionId, ver: tokenVersion, iat, exp };
    const token = await new SignJWT({ ...claims, by: minters } satisfies Claims)
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setIssuer(HUB_ISSUER)
      .setJti(randomUUID().slice(0, 8))
      .sign(this.secret);
    return { token, expiresAt: iso(exp * 1000) };
  }

  async verify(token: string): Promise<Credential> {
    const { payload } = await jwtVerify<Claims>(token, this.secret, {
      algorithms: ['HS256'],
      issuer: HUB_ISSUER,
      requiredClaims: ['sub', 'org', 'sid', 'ver', 'iat', 'exp'],
    }).catch((error: unknown) => {
      throw unauthorized(error instanceof errors.JWTExpired ? EXPIRED : NOT_VALID);
    });
    return {
      expiresAt: payload.exp * 1000,
      sessionId: payload.sid,
      lifetimeMs: (payload.exp - payload.iat) * 1000,
      requireMinters: async () => {
        const minters = await this.standingMinters(payload);
        if (!minters) throw forbidden(LAPSED);
        return minters;
      },
      load: () => this.load(payload),
    };
  }

  /** Null unless all of them are still the admins that they were. */
  private async standingMinters({ org, sub, by, iat, exp }: Claims): Promise<Minters | null> {
    const minters = by ?? (await this.chains.infer({ org, id: sub }, iat * 1000, exp - iat));
    return minters && (await this.chains.holds(org, minters)) ? minters : null;
  }

  private async load(claims: Claims): Promise<Principal> {
    const { org, sub, sid, ver, by = {} } = claims;
    const login = await this.users.find(org, sub);
    if (!login) throw unauthorized(USER_REMOVED);
    if (login.tokenVersion !== ver)
      throw unauthorized('The password has changed since this token was issued.');
    if (await this.users.hasSessionEnded(org, sid)) throw unauthorized(SIGNED_OUT);
    const principal = { ...principalOf(login.user), mintedBy: Object.keys(by) };
    // Nothing else that a user may do depends on the minters, so most connections need not ask.
    if (principal.role !== 'admin') return principal;
    const minters = await this.standingMinters(claims);
    return minters
      ? { ...principal, mintedBy: Object.keys(minters) }
      : { ...principal, role: 'member', hasLapsed: true };
  }
}
