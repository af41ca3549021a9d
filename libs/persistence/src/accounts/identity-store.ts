import { type EntityManager, In, IsNull, MoreThanOrEqual } from 'typeorm';
import {
  type Actor,
  type Enrolment,
  followClaims,
  forbidden,
  type Identity,
  type IdentityStore,
  iso,
  type LinkedUser,
  type Reader,
  rememberClaims,
  unavailable,
} from '#domain';
import type { Database } from '../database.js';
import type { Connection } from '../connection.js';
import { OrgEntity, RevokedIdentityEntity, UserEntity } from '../entities.js';
import { announceChange } from './announce.js';
import { audit } from './audit-store.js';
import { insertUser, isLastAdmin, isTaken, userOf } from './user-store.js';

const keyOf = ({ authority, subject }: Identity): string => `${authority} ${subject}`;

const providerOf = (org: string): Actor => ({
  org,
  id: null,
  name: 'identity provider',
  address: null,
});

function isRevoked(manager: EntityManager, org: string, identity: Identity): Promise<boolean> {
  return manager.existsBy(RevokedIdentityEntity, {
    org,
    identity: In([keyOf(identity), identity.subject]),
    revokedAt: MoreThanOrEqual(iso(identity.claims.issuedAt)),
  });
}

/** The user who was created for this person beforehand, if any. Throws if there has to be one. */
async function findExpected(
  manager: EntityManager,
  org: string,
  { subject, claims: { email } }: Identity,
  { matchesEmail, createsUsers }: Enrolment,
): Promise<UserEntity | null> {
  const named = await manager.findOneBy(UserEntity, { org, externalId: subject });
  // Unless it belongs to the same subject of another authority, which is another person.
  if (named && !named.identity?.endsWith(` ${subject}`)) return named;
  if (matchesEmail && email !== null) {
    const addressed = await manager.findOneBy(UserEntity, { org, email, identity: IsNull() });
    if (addressed) return addressed;
  }
  if (createsUsers) return null;
  throw forbidden('You have no user in this hub. Ask an admin to create one.');
}

async function link(tx: Connection, user: UserEntity, identity: Identity): Promise<UserEntity> {
  await announceChange(tx, user);
  const details = { identity: keyOf(identity) };
  await audit(tx, providerOf(user.org), { action: 'user.updated', target: user.id, details });
  return user;
}

async function create(tx: Connection, org: string, identity: Identity): Promise<UserEntity> {
  const { subject, claims } = identity;
  if (!(await tx.manager.existsBy(OrgEntity, { slug: org }))) {
    throw unavailable(`OIDC_ORG names the org "${org}", which has not been created.`);
  }
  const newcomer = { org, id: '' };
  const { user } = await insertUser(tx, providerOf(org), {
    username: claims.name ?? subject,
    email: (await freeEmail(tx, newcomer, identity)) ? claims.email : null,
    externalId: (await isTaken(tx.manager, newcomer, 'externalId', subject)) ? null : subject,
    role: claims.role ?? 'viewer',
  });
  return tx.manager.findOneByOrFail(UserEntity, { org, id: user.id });
}

/**
 * Whether the user can have the token's address. Its holder gives it up if the same authority gave
 * it to them, no later, and they do not sign in with it.
 */
async function freeEmail(
  tx: Connection,
  { org, id }: Reader,
  { authority, claims: { email, issuedAt } }: Identity,
): Promise<boolean> {
  const holder = email === null ? null : await tx.manager.findOneBy(UserEntity, { org, email });
  if (!holder || holder.id === id) return true;
  const isReassigned =
    holder.identity?.startsWith(`${authority} `) &&
    holder.claims?.email === email &&
    holder.claims.issuedAt <= issuedAt;
  if (!isReassigned || holder.passwordHash !== null) return false;
  const details = { email: null };
  await tx.manager.update(UserEntity, { org, id: holder.id }, details);
  await announceChange(tx, holder);
  await audit(tx, providerOf(org), { action: 'user.updated', target: holder.id, details });
  return true;
}

async function takeClaims(tx: Connection, user: UserEntity, identity: Identity): Promise<void> {
  const { org, id } = user;
  const profile = followClaims(user, user.claims, identity.claims);
  const claims = rememberClaims(user.claims, identity);
  // What cannot be taken is remembered as not taken, so that a later token tries again.
  if (profile.email !== user.email && !(await freeEmail(tx, user, identity))) {
    claims.email = profile.email = user.email;
  }
  if (profile.role !== 'admin' && (await isLastAdmin(tx.manager, user))) {
    claims.role = profile.role = 'admin';
  }
  await tx.manager.update(
    UserEntity,
    { org, id },
    { ...profile, identity: keyOf(identity), claims },
  );

  const fields = (['username', 'email', 'role'] as const).filter((it) => profile[it] !== user[it]);
  if (fields.length > 0) {
    await announceChange(tx, user);
    const details = Object.fromEntries(fields.map((field) => [field, profile[field]]));
    await audit(tx, providerOf(org), { action: 'user.updated', target: id, details });
  }
  if (claims.issuedAt !== user.claims?.issuedAt) {
    const actor = { org, id, name: profile.email ?? profile.username, address: null };
    await audit(tx, actor, { action: 'auth.login', target: id, details: { method: 'oidc' } });
  }
}

export class SqlIdentityStore implements IdentityStore {
  constructor(private readonly database: Database) {}

  async find(org: string, identity: Identity): Promise<LinkedUser | null> {
    const row = await this.database.read(({ manager }) =>
      manager.findOneBy(UserEntity, { org, identity: keyOf(identity) }),
    );
    return row && { user: userOf(row), claims: row.claims };
  }

  isRevoked(org: string, identity: Identity): Promise<boolean> {
    return this.database.read(({ manager }) => isRevoked(manager, org, identity));
  }

  async signIn(org: string, identity: Identity, enrolment: Enrolment): Promise<void> {
    // A stranger is refused on every request, which must not take the write lock each time.
    if (!enrolment.createsUsers && !(await this.find(org, identity))) {
      await this.database.read(({ manager }) => findExpected(manager, org, identity, enrolment));
    }
    await this.database.write(org, async (tx) => {
      if (await isRevoked(tx.manager, org, identity)) return;
      const known = await tx.manager.findOneBy(UserEntity, { org, identity: keyOf(identity) });
      if (known?.claims && identity.claims.issuedAt < known.claims.issuedAt) return;
      if (known) return takeClaims(tx, known, identity);
      const expected = await findExpected(tx.manager, org, identity, enrolment);
      const user = await (expected ? link(tx, expected, identity) : create(tx, org, identity));
      await takeClaims(tx, user, identity);
    });
  }
}
