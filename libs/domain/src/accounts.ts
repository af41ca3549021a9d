import { forbidden } from './errors.js';

/** The org that exists from the first start. Its admins operate the deployment. */
export const DEFAULT_ORG = 'default';

export const ORG_SLUG = /^[a-z0-9][a-z0-9_-]{0,62}$/;

/** In rising order: each role may do all that the ones before it may. */
export const ROLES = ['guest', 'viewer', 'member', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export const lowerRole = (a: Role, b: Role): Role => (ROLES.indexOf(a) < ROLES.indexOf(b) ? a : b);

/** What a route or frame asks of its caller. */
export type Clearance = Role | 'operator';

export interface Org {
  /** The slug never changes, so it serves as the id. */
  id: string;
  slug: string;
  name: string;
  createdAt: string;
}

export const MAX_USERNAME_CHARACTERS = 200;
/** No id or email is longer, so it also bounds a text that names a user by any of the three. */
export const MAX_EXTERNAL_ID_CHARACTERS = 320;

/** As much of a text as a username can hold, cut between characters. */
export const usernameFrom = (text: string): string =>
  Array.from(text).slice(0, MAX_USERNAME_CHARACTERS).join('');

export interface User {
  id: string;
  org: string;
  /** Null for someone whose identity provider sent no address, or one that was taken. */
  email: string | null;
  username: string;
  externalId: string | null;
  role: Role;
  createdAt: string;
}

export interface ApiKey {
  id: string;
  name: string;
  role: Role;
  /** The first characters of the key, to recognise it by. */
  prefix: string;
  createdAt: string;
}

/** A user or an API key, as others see it. Either can send, be a member and keep an inbox. */
export interface Account {
  id: string;
  kind: 'user' | 'key';
  name: string;
  email: string | null;
  externalId: string | null;
}

/** The org that a read is for. The read ends when the signal says that its client has left. */
export interface Asker {
  org: string;
  signal?: AbortSignal;
}

/** An account within its org: all that is needed to decide what it may see. */
export interface Reader extends Asker {
  id: string;
  /** Without it, a store looks the role up. */
  role?: Role;
}

export interface Principal extends Account, Reader {
  role: Role;
  /** For a minted token: the id of its minter, after those of the minter's own token. */
  mintedBy?: string[];
  /** Set for an admin who acts as a member, since a minter of their token is an admin no more. */
  hasLapsed?: boolean;
}

export const LAPSED =
  'Whoever minted this token was removed, demoted or given a new password, or is unknown. Get a new one.';

/** Who made a change, for the audit log. The id is null when no account did. */
export interface Actor {
  org: string;
  id: string | null;
  name: string;
  address: string | null;
  mintedBy?: string[];
}

export function accountOf({ id, kind, name, email, externalId }: Account): Account {
  return { id, kind, name, email, externalId };
}

export function principalOf({ id, org, username, email, externalId, role }: User): Principal {
  return { id, org, kind: 'user', name: username, email, externalId, role };
}

export function requireClearance(principal: Principal, needed: Clearance): void {
  if (principal.hasLapsed && (needed === 'admin' || needed === 'operator')) throw forbidden(LAPSED);
  if (needed === 'operator') {
    if (principal.role === 'admin' && principal.org === DEFAULT_ORG) return;
    throw forbidden(`This needs an admin of the org "${DEFAULT_ORG}".`);
  }
  if (ROLES.indexOf(principal.role) < ROLES.indexOf(needed)) {
    throw forbidden(`This needs the role ${needed}, and yours is ${principal.role}.`);
  }
}
