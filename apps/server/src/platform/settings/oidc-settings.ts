import { DEFAULT_ORG, type Enrolment, ORG_SLUG, type Role, ROLES } from '#domain';
import type { EnvReader } from './env-reader.js';

export interface OidcSettings extends Enrolment {
  /** People sign in at the first. */
  issuers: [string, ...string[]];
  audiences: string[];
  org: string;
  clientId: string | null;
  scopes: string[];
  requiredScopes: string[];
  acceptsIdTokens: boolean;
  /** The first that a token has names its holder. If none is given, the kind of token decides. */
  subjectClaims: string[];
  /** Whether an `email` counts as verified unless it is marked otherwise. */
  trustsEmail: boolean;
  rolesClaim: string;
  /** Keyed by the provider's name for the role, in lower case. */
  roles: Map<string, Role>;
  keysRefreshMs: number;
  keysCooldownMs: number;
}

const DEFAULT_ROLES = new Map(ROLES.map((role) => [`rowcast.${role}`, role]));

/** Keys fetched over plain HTTP could be swapped on the way, unless they never leave the host. */
export function isSecureUrl(text: string): boolean {
  const url = URL.parse(text);
  if (url?.protocol !== 'http:') return url?.protocol === 'https:';
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
}

function issuerOf(text: string): string | undefined {
  const issuer = text.replace(/\/\.well-known\/openid-configuration$/, '');
  return isSecureUrl(issuer) && !/[?#@{<]/.test(issuer) ? issuer : undefined;
}

/** Split on commas alone, since the name of a role or group may hold a space. */
function rolesOf(text: string): Map<string, Role> | undefined {
  const roles = new Map<string, Role>();
  for (const pair of text.toLowerCase().split(',').filter(Boolean)) {
    const [, theirs, ours] = /^\s*(\S.*?)\s*=\s*(\w+)\s*$/.exec(pair) ?? [];
    const role = ROLES.find((it) => it === ours);
    if (!theirs || !role) return undefined;
    roles.set(theirs, role);
  }
  return roles;
}

export function readOidcSettings(env: EnvReader): OidcSettings | null {
  const [first, ...others] = env.list('OIDC_ISSUER', [], 'https:// issuer URLs', issuerOf);
  const audiences = env.list('OIDC_AUDIENCE', [], 'audiences', String);
  const clientId = env.text('OIDC_CLIENT_ID') ?? null;
  if (first === undefined) {
    if (audiences.length === 0 && clientId === null) return null;
    throw new Error('OIDC_ISSUER must be set when OIDC_AUDIENCE or OIDC_CLIENT_ID is.');
  }
  if (audiences.length === 0) {
    throw new Error('OIDC_AUDIENCE must be set when OIDC_ISSUER is: the "aud" of its tokens.');
  }
  const org = env.parsed('OIDC_ORG', DEFAULT_ORG, "an org's slug", (text) =>
    ORG_SLUG.test(text.toLowerCase()) ? text.toLowerCase() : undefined,
  );
  const matchesEmail = env.flag('OIDC_MATCH_EMAIL', false);
  if (matchesEmail && org === DEFAULT_ORG && env.text('REGISTRATION')?.toLowerCase() === 'open') {
    throw new Error(
      "OIDC_MATCH_EMAIL cannot be on with REGISTRATION=open: anyone could register another's address, and share their account.",
    );
  }
  return {
    issuers: [first, ...others],
    audiences,
    clientId,
    org,
    scopes: env.list('OIDC_SCOPES', ['openid', 'profile', 'email'], 'scopes', String),
    requiredScopes: env.list('OIDC_REQUIRED_SCOPES', [], 'scopes', String),
    acceptsIdTokens: env.flag('OIDC_ACCEPT_ID_TOKENS', false),
    subjectClaims: env.list('OIDC_SUBJECT_CLAIM', [], 'claims', String),
    trustsEmail: env.flag('OIDC_TRUST_EMAIL', false),
    matchesEmail,
    createsUsers: env.flag('OIDC_CREATE_USERS', true),
    rolesClaim: env.text('OIDC_ROLES_CLAIM') ?? 'roles',
    roles: env.parsed(
      'OIDC_ROLES',
      DEFAULT_ROLES,
      `a comma-separated list of pairs such as Dispatchers=member, each ending in one of: ${ROLES.join(', ')}`,
      rolesOf,
    ),
    keysRefreshMs: Math.min(env.duration('OIDC_KEYS_REFRESH', 600_000), 2 ** 31 - 1),
    keysCooldownMs: env.duration('OIDC_KEYS_COOLDOWN', 5000),
  };
}
