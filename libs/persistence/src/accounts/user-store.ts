import sql, { type Sql } from 'sql-template-tag';
import { type EntityManager, Not } from 'typeorm';
import {
  type Actor,
  type Asker,
  conflict,
  DEFAULT_ORG,
  iso,
  type Login,
  lowerRole,
  type Minter,
  type NewUser,
  newId,
  notFound,
  type Page,
  type Paging,
  type Profile,
  providerTime,
  type Reader,
  type User,
  type UserStore,
} from '#domain';
import { requireConfirmation } from '../away/confirmations.js';
import { dropSubscriptions, forgetPerson } from '../away/forget.js';
import type { Database } from '../database.js';
import type { Connection } from '../connection.js';
import { EndedSessionEntity, RevokedIdentityEntity, UserEntity } from '../entities.js';
import { openInbox } from '../inbox/watermarks.js';
import { containing, limitTo, toPage } from '../lists.js';
import { announceChange, announceGuestAccess } from './announce.js';
import { audit } from './audit-store.js';
import { findMinters } from './minters.js';
import { retireAccount } from './retire.js';

/** A login without an org tries its password on each, at the cost of a hash. */
const MAX_NAMESAKES = 8;

export function userOf(row: UserEntity): User {
  const { id, org, email, username, externalId, role, createdAt } = row;
  return { id, org, email, username, externalId, role, createdAt };
}

function loginOf(row: UserEntity): Login {
  return { user: userOf(row), passwordHash: row.passwordHash, tokenVersion: row.tokenVersion };
}

/** Whether another user of the org has this value. */
export async function isTaken(
  manager: EntityManager,
  { org, id }: Reader,
  field: 'email' | 'externalId',
  value: string | null,
): Promise<boolean> {
  return value !== null && manager.existsBy(UserEntity, { org, id: Not(id), [field]: value });
}

export async function isLastAdmin(manager: EntityManager, user: UserEntity): Promise<boolean> {
  const { org, id, role } = user;
  return role === 'admin' && !(await manager.existsBy(UserEntity, { org, role, id: Not(id) }));
}

async function requireUnique(manager: EntityManager, user: UserEntity): Promise<void> {
  for (const field of ['email', 'externalId'] as const) {
    if (await isTaken(manager, user, field, user[field])) {
      throw conflict(`A user with this ${field} already exists.`);
    }
  }
}

async function requireAnotherAdmin(manager: EntityManager, user: UserEntity): Promise<void> {
  if (await isLastAdmin(manager, user)) {
    throw conflict('This is the last admin of the org. Make someone else an admin first.');
  }
}

/** Refuses the identity provider's tokens so far, also for a user who has yet to present one. */
async function revokeIdentity({ manager }: Connection, user: UserEntity): Promise<void> {
  const revokedAt = iso(providerTime(user.claims));
  for (const identity of [user.identity, user.externalId]) {
    if (identity === null) continue;
    const revoked = { org: user.org, identity, revokedAt };
    await manager.upsert(RevokedIdentityEntity, revoked, ['org', 'identity']);
  }
}

async function requireUser(manager: EntityManager, org: string, id: string): Promise<UserEntity> {
  const user = await manager.findOneBy(UserEntity, { org, id });
  if (!user) throw notFound('user');
  return user;
}

export async function insertUser(tx: Connection, actor: Actor, user: NewUser): Promise<Login> {
  const row: UserEntity = {
    ...user,
    id: newId(),
    org: actor.org,
    externalId: user.externalId ?? null,
    identity: null,
    claims: null,
    passwordHash: user.passwordHash ?? null,
    tokenVersion: 0,
    createdAt: new Date().toISOString(),
  };
  await requireUnique(tx.manager, row);
  await tx.manager.insert(UserEntity, row);
  await openInbox(tx, row);
  const details = { email: row.email, role: row.role };
  await audit(tx, actor, { action: 'user.created', target: row.id, details });
  return loginOf(row);
}

async function updateUser(
  tx: Connection,
  actor: Actor,
  current: UserEntity,
  changes: Partial<NewUser>,
): Promise<Login> {
  const { org, id } = current;
  const { passwordHash, ...visible } = changes;
  const tokenVersion = current.tokenVersion + (passwordHash ? 1 : 0);
  const next = tx.manager.create(UserEntity, current);
  Object.assign(next, changes, { tokenVersion });
  if (next.role !== 'admin') await requireAnotherAdmin(tx.manager, current);
  await requireUnique(tx.manager, next);
  let { claims } = current;
  if (claims && lowerRole(next.role, current.role) !== current.role) {
    claims = { ...claims, demotedAt: providerTime(claims) };
  }
  await tx.manager.update(UserEntity, { org, id }, { ...changes, tokenVersion, claims });
  if (passwordHash) {
    await revokeIdentity(tx, current);
    await dropSubscriptions(tx, current);
  }
  await announceChange(tx, next);
  if ((next.role === 'guest') !== (current.role === 'guest')) await announceGuestAccess(tx, next);
  const details = { ...visible, ...(passwordHash && { passwordChanged: true }) };
  await audit(tx, actor, { action: 'user.updated', target: id, details });
  return loginOf(next);
}

/** Those of the changes that change something; null if none does. */
function differences(user: Profile, changes: Partial<Profile>): Partial<Profile> | null {
  const changed = Object.entries(changes).filter(
    ([field, it]) => it !== user[field as keyof Profile],
  );
  return changed.length > 0 ? Object.fromEntries(changed) : null;
}

export class SqlUserStore implements UserStore {
  constructor(private readonly database: Database) {}

  async list(asker: Asker, paging: Paging, search?: string): Promise<Page<User>> {
    const { org } = asker;
    const rows = await this.database.readFor(asker, ({ manager }) => {
      const query = manager.createQueryBuilder(UserEntity, 'u').where({ org });
      if (paging.before) query.andWhere('u.id < :before', { before: paging.before });
      if (search) {
        query.andWhere(
          `lower(coalesce(u.email, '') || ' ' || u.username) LIKE :pattern ESCAPE '!'`,
          { pattern: containing(search) },
        );
      }
      return query
        .orderBy('u.id', 'DESC')
        .offset(paging.offset)
        .limit(paging.limit + 1)
        .getMany();
    });
    return toPage(rows.map(userOf), paging, (user) => user.id);
  }

  find(org: string, id: string): Promise<Login | null> {
    return this.lookUp(org, sql`id = ${id}`);
  }

  async resolve(org: string, reference: string): Promise<Login | null> {
    return (
      (await this.find(org, reference)) ??
      (await this.lookUp(org, sql`email = ${reference.toLowerCase()}`)) ??
      this.lookUp(org, sql`external_id = ${reference}`)
    );
  }

  findByEmail(email: string, org?: string): Promise<Login[]> {
    if (org !== undefined) return this.select(sql`org = ${org} AND email = ${email}`);
    return this.select(sql`
      email = ${email} ORDER BY password_hash IS NULL, org <> ${DEFAULT_ORG}, created_at
      ${limitTo(MAX_NAMESAKES)}`);
  }

  findMinters(org: string, ids: string[]): Promise<Minter[]> {
    return this.database.read((db) => findMinters(db, org, ids));
  }

  create(actor: Actor, user: NewUser): Promise<Login> {
    return this.database.write(actor.org, (tx) => insertUser(tx, actor, user));
  }

  register(actor: Actor, user: NewUser): Promise<Login> {
    return this.database.write(actor.org, async (tx) => {
      const login = await insertUser(tx, actor, user);
      await requireConfirmation(tx, login.user);
      return login;
    });
  }

  update(actor: Actor, id: string, changes: Partial<NewUser>): Promise<Login> {
    return this.database.write(actor.org, async (tx) =>
      updateUser(tx, actor, await requireUser(tx.manager, actor.org, id), changes),
    );
  }

  async upsert(
    actor: Actor,
    newcomer: NewUser & { externalId: string },
    changes: Partial<Profile>,
  ): Promise<User> {
    const { org } = actor;
    const { externalId } = newcomer;
    // A backend may call on every page view, so what changes nothing takes no write lock.
    const known = await this.lookUp(org, sql`external_id = ${externalId}`);
    if (known && !differences(known.user, changes)) return known.user;
    const { user } = await this.database.write(org, async (tx) => {
      const current = await tx.manager.findOneBy(UserEntity, { org, externalId });
      if (!current) return insertUser(tx, actor, newcomer);
      const changed = differences(current, changes);
      return changed ? updateUser(tx, actor, current, changed) : loginOf(current);
    });
    return user;
  }

  delete(actor: Actor, id: string): Promise<void> {
    return this.database.write(actor.org, async (tx) => {
      const user = await requireUser(tx.manager, actor.org, id);
      await requireAnotherAdmin(tx.manager, user);
      await tx.manager.delete(UserEntity, { org: actor.org, id });
      await revokeIdentity(tx, user);
      await retireAccount(tx, user);
      await forgetPerson(tx, user);
      await audit(tx, actor, {
        action: 'user.deleted',
        target: id,
        details: { email: user.email },
      });
    });
  }

  endSession(actor: Actor & { id: string }, sessionId: string, until: number): Promise<void> {
    const ended = { org: actor.org, id: sessionId, expiresAt: iso(until) };
    return this.database.write(actor.org, async (tx) => {
      await tx.manager.upsert(EndedSessionEntity, ended, ['org', 'id']);
      await announceChange(tx, actor);
      await audit(tx, actor, { action: 'auth.logout', target: actor.id });
    });
  }

  async hasSessionEnded(org: string, id: string): Promise<boolean> {
    const ended = sql`SELECT 1 FROM rowcast_ended_sessions WHERE org = ${org} AND id = ${id}`;
    return (await this.database.query(ended)).length > 0;
  }

  private async lookUp(org: string, condition: Sql): Promise<Login | null> {
    const [login] = await this.select(sql`org = ${org} AND ${condition}`);
    return login ?? null;
  }

  /** Every new connection asks, and TypeORM takes longer to build the query than it takes to run. */
  private async select(condition: Sql): Promise<Login[]> {
    const rows = await this.database.query<UserEntity>(sql`
      SELECT id, org, email, username, external_id AS "externalId", role, created_at AS "createdAt",
        password_hash AS "passwordHash", token_version AS "tokenVersion"
      FROM rowcast_users WHERE ${condition}`);
    return rows.map(loginOf);
  }
}
