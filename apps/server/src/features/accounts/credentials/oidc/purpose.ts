import type { JWTPayload } from 'jose';
import { unauthorized } from '#domain';
import type { OidcSettings } from '../../../../platform/settings/oidc-settings.js';

type Kind = 'access' | 'id' | 'other';

const lowerCase = (claim: unknown): string =>
  typeof claim === 'string' ? claim.toLowerCase() : '';

/** Providers name the claim `scp` or `scope`, and write a list or words. */
function scopesOf({ scp, scope }: JWTPayload): string[] {
  return [scp, scope].flat().flatMap((it) => (typeof it === 'string' ? it.split(' ') : []));
}

/** Most access tokens do not say that they are, so one counts as such unless it shows otherwise. */
function kindOf(headerType: string, payload: JWTPayload): Kind {
  if (payload.events !== undefined) return 'other';
  if (/\bat\+jwt$/.test(headerType)) return 'access';
  // Keycloak says it in `typ`, and Cognito in `token_use`.
  const stated = lowerCase(payload.typ ?? payload.token_use);
  if (stated === 'id' || /\bid[_-]token\b/.test(headerType)) return 'id';
  if (/^(logout|refresh|offline)$/.test(stated) || headerType.endsWith('+jwt')) return 'other';
  if (stated === 'bearer' || stated === 'access') return 'access';
  // Some providers copy the nonce into their access tokens, which then have scopes too.
  const hasOwnNonce = payload.nonce !== undefined && scopesOf(payload).length === 0;
  return hasOwnNonce || 'at_hash' in payload || 'c_hash' in payload ? 'id' : 'access';
}

/** A provider signs tokens of several kinds with one key, and sometimes for one audience. */
export function requirePurpose(
  headerType: unknown,
  payload: JWTPayload,
  { acceptsIdTokens, requiredScopes }: OidcSettings,
): void {
  const kind = kindOf(lowerCase(headerType), payload);
  if (kind === 'other') throw unauthorized('This is not an access token.');
  if (kind === 'id' && !acceptsIdTokens) {
    throw unauthorized('This is an ID token, not an access token.');
  }
  const scopes = scopesOf(payload);
  const missing = requiredScopes.find((scope) => !scopes.includes(scope));
  if (missing)
    throw unauthorized(`This token lacks the scope "${missing}". See OIDC_REQUIRED_SCOPES.`);
}
