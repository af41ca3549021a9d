import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { decodeJwt, errors } from 'jose';
import type { Logger } from 'pino';
import { type Enrolment, type Identity, RowcastError, unauthorized } from '#domain';
import { briefly } from '../../../../platform/briefly.js';
import { LOGGER } from '../../../../platform/logging/logger.js';
import { Settings } from '../../../../platform/settings/settings.js';
import { sha256 } from '../../../../platform/sha256.js';
import { HUB_ISSUER, NOT_VALID } from '../tokens.js';
import { identityOf } from './claims.js';
import { withoutSlash } from './discovery.js';
import { CLOCK_SKEW_SECONDS, Issuer } from './issuer.js';
import { EXPIRED } from '../../../../platform/access/session.js';

/** A token of the provider that passed every check. */
export interface ProviderToken {
  org: string;
  /** The same however its signature is spelt. */
  id: string;
  identity: Identity;
  enrolment: Enrolment;
  expiresAt: number;
}

/** What a page needs to sign in. */
export interface OidcConfig {
  issuer: string;
  clientId: string | null;
  scopes: string[];
  authorizationEndpoint: string | null;
  tokenEndpoint: string | null;
}

const LAST_STORABLE_TIME = Date.UTC(9999, 0);
const DISCOVERY_PATIENCE_MS = 1000;

function claimedIssuer(token: string): unknown {
  try {
    return decodeJwt(token).iss;
  } catch {
    return undefined;
  }
}

/** Names the check that failed. jose's errors hold the claims, so they are never logged. */
function refusalOf(error: unknown): RowcastError {
  if (error instanceof RowcastError) return error;
  if (error instanceof errors.JWTExpired) return unauthorized(EXPIRED);
  if (error instanceof errors.JWTClaimValidationFailed) {
    const hint = error.claim === 'aud' ? ' See OIDC_AUDIENCE.' : '';
    return unauthorized(`This token's "${error.claim}" claim is not accepted.${hint}`);
  }
  if (error instanceof errors.JOSEAlgNotAllowed) {
    return unauthorized("This token's signing algorithm is not accepted.");
  }
  if (error instanceof errors.JWKSNoMatchingKey) {
    return unauthorized('This token was signed with a key that its issuer does not publish.');
  }
  return unauthorized(NOT_VALID);
}

/** The issuers of OIDC_ISSUER. A token only chooses among them: it never supplies an address. */
@Injectable()
export class IdentityProvider implements OnModuleInit, OnModuleDestroy {
  private readonly issuers: Issuer[];

  constructor(
    private readonly settings: Settings,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    const { oidc } = settings;
    this.issuers = oidc?.issuers.map((url) => new Issuer(url, oidc, logger)) ?? [];
  }

  onModuleInit(): void {
    for (const issuer of this.issuers) issuer.start();
  }

  onModuleDestroy(): void {
    for (const issuer of this.issuers) issuer.stop();
  }

  /** It waits briefly, or an outage would hold up password sign-in. */
  async describe(): Promise<OidcConfig | null> {
    const [issuer] = this.issuers;
    if (!issuer || !this.settings.oidc) return null;
    await briefly(issuer.ready(), DISCOVERY_PATIENCE_MS);
    const { clientId, scopes } = this.settings.oidc;
    return {
      issuer: issuer.metadata?.issuer ?? issuer.url,
      clientId,
      scopes,
      authorizationEndpoint: issuer.metadata?.authorizationEndpoint ?? null,
      tokenEndpoint: issuer.metadata?.tokenEndpoint ?? null,
    };
  }

  /** Null for a token that names no outside issuer. */
  async verify(token: string): Promise<ProviderToken | null> {
    const { oidc } = this.settings;
    const claimed = oidc && claimedIssuer(token);
    if (!oidc || typeof claimed !== 'string' || claimed === HUB_ISSUER) return null;
    const issuer = this.issuers.find(({ url }) => withoutSlash(url) === withoutSlash(claimed));
    if (!issuer) throw unauthorized(`This token's "iss" claim is not accepted. See OIDC_ISSUER.`);

    const payload = await issuer.verify(token).catch((error: unknown) => {
      throw refusalOf(error);
    });
    const expiresAt = Math.min((payload.exp ?? 0) * 1000, LAST_STORABLE_TIME);
    if (expiresAt <= Date.now()) throw unauthorized(EXPIRED);
    const identity = identityOf(payload, oidc);
    if (identity.claims.issuedAt > Date.now() + CLOCK_SKEW_SECONDS * 1000) {
      throw unauthorized("This token was issued in the future. Check the hub's clock.");
    }
    if (identity.claims.omitsRoles) {
      this.logger.warn(
        { subject: identity.subject },
        'A token has too many groups to list them, so its user keeps their role. Use app roles instead.',
      );
    }
    const id = sha256(token.slice(0, token.lastIndexOf('.')));
    return { org: oidc.org, id, identity, enrolment: oidc, expiresAt };
  }
}
