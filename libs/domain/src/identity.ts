import { lowerRole, type Role, type User } from './accounts.js';

/** What one token of an identity provider says about its holder. */
export interface Claims {
  /** Unix milliseconds. */
  issuedAt: number;
  name: string | null;
  /** An address that the provider vouches for. */
  email: string | null;
  /** One that it only passes on. */
  unverifiedEmail?: string;
  /** Null when none of its roles is mapped to one of ours. */
  role: Role | null;
  /** Its holder has more groups than fit, so it says nothing about their role. */
  omitsRoles?: boolean;
}

/** What is remembered of a user's tokens. */
export interface KnownClaims extends Claims {
  /** How far ahead of the hub's clock they are dated. */
  clockLeadMs?: number;
  /** When an admin last lowered the user's role, by the provider's clock. */
  demotedAt?: number;
}

/** Someone as an identity provider knows them. Only `authority` and `subject` say who they are. */
export interface Identity {
  /** The tenant or issuer within which the subject is unique. */
  authority: string;
  subject: string;
  claims: Claims;
  /** How far back the provider is known to date its tokens. */
  backdatedMs: number;
}

/** What to do with someone whom no user's external id names. */
export interface Enrolment {
  matchesEmail: boolean;
  createsUsers: boolean;
}

export type Profile = Pick<User, 'username' | 'email' | 'role'>;

/**
 * A user after a token's claims are taken. What came from the provider follows the provider, and
 * what an admin set stays, except that a mapped role wins.
 */
export function followClaims(user: Profile, last: KnownClaims | null, next: Claims): Profile {
  const { username, email, role } = user;
  if (last && next.issuedAt < last.issuedAt) return { username, email, role };
  const unmapped = role === last?.role ? lowerRole(role, 'viewer') : role;
  const granted = next.omitsRoles ? role : (next.role ?? unmapped);
  const precedesDemotion = next.issuedAt <= (last?.demotedAt ?? -1);
  return {
    username: username === last?.name ? (next.name ?? username) : username,
    email: email === null || email === last?.email ? followEmail(email, next) : email,
    role: precedesDemotion ? lowerRole(granted, role) : granted,
  };
}

function followEmail(email: string | null, next: Claims): string | null {
  return next.email ?? (email === next.unverifiedEmail ? null : email);
}

/** A token that leaves something out does not stop it from following later ones. */
export function rememberClaims(last: KnownClaims | null, identity: Identity): KnownClaims {
  const { claims, subject } = identity;
  return {
    issuedAt: claims.issuedAt,
    name: claims.name ?? last?.name ?? subject,
    email: followEmail(last?.email ?? null, claims),
    role: claims.omitsRoles ? (last?.role ?? null) : claims.role,
    clockLeadMs: Math.max(clockLeadOf(identity), last?.clockLeadMs ?? -Infinity),
    demotedAt: last?.demotedAt,
  };
}

/** A token that looks old usually is. It shows backdating only if it looks about that old, or older. */
function clockLeadOf({ claims, backdatedMs }: Identity): number {
  const lead = Math.max(claims.issuedAt - Date.now(), -backdatedMs);
  return lead < -0.9 * backdatedMs ? lead : Math.max(lead, 0);
}

/** The date that the provider would give a token now: the user's tokens so far have no later one. */
export function providerTime(known: KnownClaims | null): number {
  return Math.max(Date.now() + (known?.clockLeadMs ?? 0), known?.issuedAt ?? 0);
}
