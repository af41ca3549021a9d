import type { JWTPayload } from 'jose';
import {
  type Claims,
  type Identity,
  isRecord,
  MAX_EXTERNAL_ID_CHARACTERS,
  type Role,
  ROLES,
  textProblem,
  unauthorized,
  usernameFrom,
} from '#domain';
import type { OidcSettings } from '../../../../platform/settings/oidc-settings.js';
import { isEmailAddress } from '../../../../platform/input/email.js';

const ENTRA_BACKDATES_MS = 300_000;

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

/** In place of a list that is too long, Entra says where to fetch it, or only that there is one. */
function omitsRoles(payload: JWTPayload, { rolesClaim }: OidcSettings): boolean {
  if (claimAt(payload, rolesClaim) !== undefined) return false;
  const { _claim_names: elsewhere, hasgroups } = payload;
  if (isRecord(elsewhere) && Object.hasOwn(elsewhere, rolesClaim)) return true;
  return rolesClaim === 'groups' && isYes(hasgroups);
}

const isYes = (claim: unknown): boolean => /^(true|1)$/i.test(String(claim));

function addressOf(claim: unknown): string | undefined {
  const address = textOf(claim)?.trim().toLowerCase();
  return isEmailAddress(address) ? address : undefined;
}

/** Entra makes a member's login lie in one of the tenant's verified domains, but not a guest's. */
function isGuest({ acct, idp, upn }: JWTPayload, tenant: string): boolean {
  const comesFromElsewhere = typeof idp === 'string' && !idp.includes(tenant);
  return comesFromElsewhere || isYes(acct) || /#ext#/i.test(String(upn));
}

/** Notifications are addressed by email, so one that its holder may have typed in is not taken. */
function addressesOf(
  payload: JWTPayload,
  entraTenant: string | null,
  { trustsEmail }: OidcSettings,
): Pick<Claims, 'email' | 'unverifiedEmail'> {
  const marks = [payload.email_verified, payload.xms_edov].filter((it) => it !== undefined);
  const isVerified = marks.length > 0 ? marks.every(isYes) : trustsEmail;
  const email = addressOf(payload.email);
  if (email && isVerified) return { email };
  if (entraTenant === null) return { email: null, unverifiedEmail: email };
  const login = addressOf(payload.upn) ?? addressOf(payload.preferred_username);
  return isGuest(payload, entraTenant)
    ? { email: null, unverifiedEmail: email ?? login }
    : { email: login ?? null, unverifiedEmail: email };
}

function subjectOf(payload: JWTPayload, claims: string[]): string {
  const subject = claims
    .map((claim) => claimAt(payload, claim))
    .map((value) => textOf(Number.isSafeInteger(value) ? String(value) : value))
    .find((text) => text !== null);
  if (subject && subject.length <= MAX_EXTERNAL_ID_CHARACTERS) return subject;
  throw unauthorized(`This token has no usable "${claims.join('" or "')}" claim.`);
}

function nameOf({ name, preferred_username }: JWTPayload, email: string | null): string | null {
  const full = textOf(name) ?? textOf(preferred_username) ?? email?.split('@')[0];
  return full ? usernameFrom(full.trim()) : null;
}

/** Reads a verified token. Entra's `sub` differs by application and its issuer by token version. */
export function identityOf(payload: JWTPayload, settings: OidcSettings): Identity {
  const { iss = '', iat = payload.nbf ?? 0 } = payload;
  const tenant = textOf(payload.oid) && textOf(payload.tid);
  const { subjectClaims } = settings;
  const addresses = addressesOf(payload, tenant, settings);
  return {
    // An issuer speaks only for the tenant in its own address.
    authority: tenant && iss.split('/').includes(tenant) ? tenant : iss,
    subject: subjectOf(
      payload,
      subjectClaims.length > 0 ? subjectClaims : [tenant ? 'oid' : 'sub'],
    ),
    claims: {
      issuedAt: Math.max(0, iat * 1000),
      name: nameOf(payload, addresses.email),
      ...addresses,
      role: highestRole(payload, settings),
      omitsRoles: omitsRoles(payload, settings),
    },
    backdatedMs: tenant ? ENTRA_BACKDATES_MS : 0,
  };
}
