import { type EntityManager, In, MoreThanOrEqual } from 'typeorm';
import {
  type Actor,
  followClaims,
  type Identity,
  type IdentityStore,
  type LinkedUser,
  unavailable,
} from '#domain';
import type { Database } from '../database.js';
import type { Connection } from '../connection.js';
import { OrgEntity, RevokedIdentityEntity, UserEntity } from '../entities.js';
import { audit } from './audit-store.js';
import { announceChange } from './retire.js';
import { insertUser, isLastAdmin, isTaken, loginOf } from './user-store.js';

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
    revokedAt: MoreThanOrEqual(new Date(identity.claims.issuedAt).toISOString()),
  });
}

/** The user whose external id is the subject, or else a new one. An email matches nobody. */
async function enrol(tx: Connection, org: string, identity: Identity): Promise<UserEntity> {
  const { subject, claims } = identity;
  const named = await tx.manager.findOneBy(UserEntity, { org, externalId: subject });
  // Unless it belongs to the same subject of another authority, which is another person.
  if (named && !named.identity?.endsWith(` ${subject}`)) {
    await announceChange(tx, named);
    const details = { identity: keyOf(identity) };
    await audit(tx, providerOf(org), { action: 'user.updated', target: named.id, details });
    return named;
  }
  if (!(await tx.manager.existsBy(OrgEntity, { slug: org }))) {
    throw unavailable(`OIDC_ORG names the org "${org}", which has not been created.`);
  }
  const emailIsTaken = await isTaken(tx.manager, { org, id: '' }, 'email', claims.email);
  const { user } = await insertUser(tx, providerOf(org), {
    username: claims.name ?? subject,
    email: emailIsTaken ? null : claims.email,
    externalId: named ? null : subject,
    role: claims.role ?? 'viewer',
  });
  return tx.manager.findOneByOrFail(UserEntity, { org, id: user.id });
}

async function takeClaims(tx: Connection, user: UserEntity, identity: Identity): Promise<void> {
  const { org, id } = user;
  const profile = followClaims(user, user.claims, identity.claims);
  // A token that leaves something out does not stop it from following later ones.
  const claims = {
    ...identity.claims,
    name: identity.claims.name ?? user.claims?.name ?? identity.subject,
    email: identity.claims.email ?? user.claims?.email ?? null,
  };
  // What cannot be taken is remembered as not taken, so that a later token tries again.
  if (await isTaken(tx.manager, user, 'email', profile.email)) {
    claims.email = profile.email = user.email;
  }
  if (profile.role !== 'admin' && (await isLastAdmin(tx.manager, user))) {
    claims.role = profile.role = 'admin';
  }
  const link = { identity: keyOf(identity), claims };
  await tx.manager.update(UserEntity, { org, id }, { ...profile, ...link });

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
    return row && { user: loginOf(row).user, claims: row.claims };
  }

  isRevoked(org: string, identity: Identity): Promise<boolean> {
    return this.database.read(({ manager }) => isRevoked(manager, org, identity));
  }

  signIn(org: string, identity: Identity): Promise<void> {
    return this.database.write(org, async (tx) => {
      if (await isRevoked(tx.manager, org, identity)) return;
      const known = await tx.manager.findOneBy(UserEntity, { org, identity: keyOf(identity) });
      if (known?.claims && identity.claims.issuedAt < known.claims.issuedAt) return;
      await takeClaims(tx, known ?? (await enrol(tx, org, identity)), identity);
    });
  }
}
