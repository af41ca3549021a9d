import sql, { empty } from 'sql-template-tag';
import {
  type Account,
  type Actor,
  type AuditEvent,
  type Channel,
  type ChannelSettings,
  type ChannelStore,
  conflict,
  notFound,
  type Reader,
  type Scope,
} from '#domain';
import { audit } from '../accounts/audit-store.js';
import type { Database } from '../database.js';
import type { Connection } from '../connection.js';
import { ChannelEntity, KeyEntity, MemberEntity, UserEntity } from '../entities.js';
import { isBeingErased } from '../erasure/erasure.js';
import { appendToFeed } from '../feed/append.js';
import { hiddenChannels } from '../notifications/audience.js';

async function isBeingDeleted(db: Connection, org: string, name: string): Promise<boolean> {
  return (await db.query(sql`SELECT 1 WHERE ${isBeingErased(org, 'channel', name)}`)).length > 0;
}

async function requireChannel(db: Connection, org: string, name: string): Promise<Channel> {
  const row = await db.manager.findOneBy(ChannelEntity, { org, name });
  if (!row || (await isBeingDeleted(db, org, name))) throw notFound('channel');
  const { description, visibility, notificationCount, createdAt } = row;
  return { name, description, visibility, notificationCount, createdAt };
}

async function requireAccount({ manager }: Connection, account: Reader): Promise<void> {
  if (await manager.existsBy(UserEntity, account)) return;
  if (!(await manager.existsBy(KeyEntity, account))) throw notFound('user');
}

async function admit(
  tx: Connection,
  org: string,
  channel: string,
  accountId: string,
): Promise<void> {
  await tx.query(sql`
    INSERT INTO rowcast_members (org, channel, account_id) VALUES (${org}, ${channel}, ${accountId})
    ON CONFLICT DO NOTHING`);
}

/** Audits a change to the channel `event.target`, and makes every replica read its members again. */
async function announce(tx: Connection, actor: Actor, event: AuditEvent): Promise<void> {
  await audit(tx, actor, event);
  await appendToFeed(tx, [{ org: actor.org, kind: 'channel.changed', subject: event.target }]);
}

export class SqlChannelStore implements ChannelStore {
  constructor(private readonly database: Database) {}

  list(reader: Reader, scope: Scope): Promise<Channel[]> {
    const channels = sql`
      SELECT name, description, visibility,
        notification_count AS "notificationCount", created_at AS "createdAt"
      FROM rowcast_channels WHERE org = ${reader.org}
      ${scope === 'org' ? empty : sql`AND name NOT IN (${hiddenChannels(reader)})`}
        AND (visibility = 'open' OR NOT ${isBeingErased(reader.org, 'channel', sql`name`)})
      ORDER BY name`;
    return this.database.readFor(reader.org, (db) => db.query<Channel>(channels));
  }

  create(actor: Actor, name: string, settings: ChannelSettings): Promise<Channel> {
    const { org } = actor;
    const { description = '', visibility = 'open' } = settings;
    return this.database.write(org, async (tx) => {
      if (await tx.manager.existsBy(ChannelEntity, { org, name })) {
        const state = (await isBeingDeleted(tx, org, name))
          ? 'is still being deleted'
          : 'already exists';
        throw conflict(`The channel "${name}" ${state}.`);
      }
      const createdAt = new Date().toISOString();
      const channel = { name, description, visibility, notificationCount: 0, createdAt };
      await tx.manager.insert(ChannelEntity, { org, ...channel });
      if (visibility === 'private' && actor.id) await admit(tx, org, name, actor.id);
      await announce(tx, actor, {
        action: 'channel.created',
        target: name,
        details: { visibility },
      });
      return channel;
    });
  }

  update(actor: Actor, name: string, settings: ChannelSettings): Promise<Channel> {
    const { org } = actor;
    return this.database.write(org, async (tx) => {
      const current = await requireChannel(tx, org, name);
      await tx.manager.update(ChannelEntity, { org, name }, settings);
      const closes = current.visibility === 'open' && settings.visibility === 'private';
      if (closes && actor.id) await admit(tx, org, name, actor.id);
      await announce(tx, actor, { action: 'channel.updated', target: name, details: settings });
      return { ...current, ...settings };
    });
  }

  members(org: string, name: string): Promise<Account[]> {
    const ids = sql`SELECT account_id FROM rowcast_members WHERE org = ${org} AND channel = ${name}`;
    return this.database.readFor(org, async (db) => {
      await requireChannel(db, org, name);
      return db.query<Account>(sql`
        SELECT id, 'user' AS kind, username AS name, email, external_id AS "externalId"
        FROM rowcast_users WHERE org = ${org} AND id IN (${ids})
        UNION ALL
        SELECT id, 'key', name, NULL, NULL FROM rowcast_keys WHERE org = ${org} AND id IN (${ids})
        ORDER BY name`);
    });
  }

  addMember(actor: Actor, name: string, accountId: string): Promise<void> {
    const { org } = actor;
    return this.database.write(org, async (tx) => {
      await requireChannel(tx, org, name);
      await requireAccount(tx, { org, id: accountId });
      await admit(tx, org, name, accountId);
      await announce(tx, actor, { action: 'member.added', target: name, details: { accountId } });
    });
  }

  removeMember(actor: Actor, name: string, accountId: string): Promise<void> {
    const member = { org: actor.org, channel: name, accountId };
    return this.database.write(actor.org, async (tx) => {
      if (!(await tx.manager.existsBy(MemberEntity, member))) throw notFound('member');
      await tx.manager.delete(MemberEntity, member);
      await announce(tx, actor, { action: 'member.removed', target: name, details: { accountId } });
    });
  }

  async privateChannels(org: string, name?: string): Promise<Map<string, Set<string>>> {
    const rows = await this.database.query<{ name: string; member: string | null }>(sql`
      SELECT c.name, m.account_id AS member FROM rowcast_channels c
      LEFT JOIN rowcast_members m ON m.org = c.org AND m.channel = c.name
      WHERE c.org = ${org} AND c.visibility = 'private'
      ${name === undefined ? empty : sql`AND c.name = ${name}`}`);
    const channels = new Map<string, Set<string>>();
    for (const row of rows) {
      const members = channels.get(row.name) ?? new Set();
      channels.set(row.name, row.member === null ? members : members.add(row.member));
    }
    return channels;
  }
}
