import type { JWTPayload } from 'jose';
import { type Identity, isRecord, type Role, ROLES, textProblem, unauthorized } from '#domain';
import type { OidcSettings } from '../../../../platform/settings/oidc-settings.js';
import { isEmailAddress } from '../../../../platform/input/email.js';

const MAX_SUBJECT_LENGTH = 320;
const MAX_NAME_LENGTH = 200;

const textOf = (claim: unknown): string | null =>
  typeof claim === 'string' && claim.trim() !== '' && !textProblem(claim) ? claim : null;

/** A claim's own name may hold dots, as a URL does; otherwise they lead into it. */
function claimAt(payload: JWTPayload, path: string): unknown {
  const step = (value: unknown, key: string): unknown => (isRecord(value) ? value[key] : undefined);
  return payload[path] ?? path.split('.').reduce(step, payload);
}

function highestRole(payload: JWTPayload, { roles, rolesClaim }: OidcSettings): Role | null {
  const theirs = [claimAt(payload, rolesClaim)].flat();
  const ours = theirs.map((name) => roles.get(textOf(name)?.toLowerCase() ?? ''));
  return ROLES.findLast((role) => ours.includes(role)) ?? null;
}

/** Notifications are addressed by email, so one that its holder merely typed in is not taken. */
function emailOf(payload: JWTPayload, isEntra: boolean): string | null {
  const isUnverified = [payload.email_verified, payload.xms_edov].map(String).includes('false');
  const addresses = [
    ...(isUnverified ? [] : [payload.email]),
    ...(isEntra ? [payload.upn, payload.preferred_username] : []),
  ].map((claim) => textOf(claim)?.trim().toLowerCase());
  return addresses.find(isEmailAddress) ?? null;
}

function nameOf({ name, preferred_username }: JWTPayload, email: string | null): string | null {
  const full = textOf(name) ?? textOf(preferred_username) ?? email?.split('@')[0];
  return full ? Array.from(full.trim()).slice(0, MAX_NAME_LENGTH).join('') : null;
}

/** Reads a verified token. Entra's `sub` differs by application and its issuer by token version. */
export function identityOf(payload: JWTPayload, settings: OidcSettings): Identity {
  const { iss = '', iat = payload.nbf ?? 0 } = payload;
  const tenant = textOf(payload.tid);
  const object = tenant && textOf(payload.oid);
  const subject = object ?? textOf(payload.sub);
  if (!subject || subject.length > MAX_SUBJECT_LENGTH) {
    throw unauthorized('This token has no usable "sub" claim.');
  }
  const email = emailOf(payload, object !== null);
  return {
    // An issuer speaks only for the tenant in its own address.
    authority: object && iss.split('/').includes(tenant) ? tenant : iss,
    subject,
    claims: {
      issuedAt: Math.max(0, iat * 1000),
      name: nameOf(payload, email),
      email,
      role: highestRole(payload, settings),
    },
  };
}
