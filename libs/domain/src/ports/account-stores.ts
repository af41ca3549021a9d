import type { Actor, ApiKey, Asker, Org, Principal, Role, User } from '../accounts.js';
import type { AuditAction, AuditEntry, AuditEvent } from '../audit.js';
import type { Enrolment, Identity, KnownClaims, Profile } from '../identity.js';
import type { Page, Paging } from './paging.js';

export interface NewUser {
  email: string | null;
  username: string;
  role: Role;
  externalId?: string | null;
  passwordHash?: string;
}

/** A user with what is needed to check their credentials. It never leaves the server. */
export interface Login {
  user: User;
  passwordHash: string | null;
  /** Rises with each password change, which ends the tokens issued before it. */
  tokenVersion: number;
}

/** A user or key, as the tokens that it minted depend on it. */
export interface Minter {
  id: string;
  name: string;
  role: Role;
  /** Always 0 for a key. */
  tokenVersion: number;
}

export interface NewKey extends Pick<ApiKey, 'name' | 'role' | 'prefix'> {
  hash: string;
}

export interface Installation {
  secret: string;
  admin: NewUser;
  key?: NewKey;
}

export abstract class OrgStore {
  abstract list(): Promise<Org[]>;

  /** By slug. */
  abstract page(asker: Asker, paging: Paging): Promise<Page<Org>>;

  abstract create(
    actor: Actor,
    org: Pick<Org, 'slug' | 'name'>,
    admin: NewUser,
  ): Promise<Org & { admin: User }>;

  /** The stored token secret; null until the hub is installed. */
  abstract secret(): Promise<string | null>;

  /** Gives the default org its first admin. False if another replica got there first. */
  abstract install(installation: Installation): Promise<boolean>;
}

export abstract class UserStore {
  abstract list(asker: Asker, paging: Paging, search?: string): Promise<Page<User>>;

  abstract find(org: string, id: string): Promise<Login | null>;

  /** Finds a user by id, email or external id, in that order. */
  abstract resolve(org: string, reference: string): Promise<Login | null>;

  /** With no org, a few from any: first those with a password, then the default org's, then by age. */
  abstract findByEmail(email: string, org?: string): Promise<Login[]>;

  /** Those of these users and keys that still exist. */
  abstract findMinters(org: string, ids: string[]): Promise<Minter[]>;

  abstract create(actor: Actor, user: NewUser): Promise<Login>;

  /** As `create`, but the address gets no notification until it is confirmed. */
  abstract register(actor: Actor, user: NewUser): Promise<Login>;

  abstract update(actor: Actor, id: string, changes: Partial<NewUser>): Promise<Login>;

  /** Changes the user who has the newcomer's external id, or else creates the newcomer. */
  abstract upsert(
    actor: Actor,
    newcomer: NewUser & { externalId: string },
    changes: Partial<Profile>,
  ): Promise<User>;

  abstract delete(actor: Actor, id: string): Promise<void>;

  /** Remembers a logout until every token of that session has expired. */
  abstract endSession(
    actor: Actor & { id: string },
    sessionId: string,
    until: number,
  ): Promise<void>;

  abstract hasSessionEnded(org: string, sessionId: string): Promise<boolean>;
}

export interface LinkedUser {
  user: User;
  /** Those of the newest token that was taken. */
  claims: KnownClaims | null;
}

/** Ties users to who they are at an identity provider. */
export abstract class IdentityStore {
  abstract find(org: string, identity: Identity): Promise<LinkedUser | null>;

  /** Whether its token was issued before its user was removed or given a new password. */
  abstract isRevoked(org: string, identity: Identity): Promise<boolean>;

  /** Links or creates its user, and takes its claims. Does nothing for a revoked or outdated token. */
  abstract signIn(org: string, identity: Identity, enrolment: Enrolment): Promise<void>;
}

export abstract class KeyStore {
  abstract list(asker: Asker, paging: Paging): Promise<Page<ApiKey>>;

  abstract findByHash(hash: string): Promise<Principal | null>;

  abstract create(actor: Actor, key: NewKey): Promise<ApiKey>;

  abstract delete(actor: Actor, id: string): Promise<void>;
}

export abstract class AuditStore {
  abstract list(asker: Asker, paging: Paging, action?: AuditAction): Promise<Page<AuditEntry>>;

  /** Who had minted for this user by then, or for one of those minters, and so on. */
  abstract mintersOf(org: string, userId: string, until: number, limit: number): Promise<string[]>;

  /** For what changes nothing else. The other stores record their changes as they commit them. */
  abstract record(actor: Actor, event: AuditEvent): Promise<void>;
}
