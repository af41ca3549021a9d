import sql, { empty } from 'sql-template-tag';
import {
  type Account,
  type Actor,
  type Asker,
  type AuditEvent,
  type Channel,
  type ChannelSettings,
  type ChannelStore,
  conflict,
  notFound,
  type Page,
  type Paging,
  type Reader,
  type Scope,
} from '#domain';
import { announceAccess, announceGuestAccess } from '../accounts/announce.js';
import { audit } from '../accounts/audit-store.js';
import type { Database } from '../database.js';
import type { Connection } from '../connection.js';
import { ChannelEntity, KeyEntity, MemberEntity, UserEntity } from '../entities.js';
import { isBeingErased } from '../erasure/erasure.js';
import { appendToFeed } from '../feed/append.js';
import { containing, limitTo, toPage, toPageWithin } from '../lists.js';
import { isGuest, mayRead, memberships } from '../notifications/audience.js';
import { insertChannel } from './insert.js';

/** About what a channel takes as JSON, less its description. */
const CHANNEL_BYTES = 200;

function channelOf({
  name,
  description,
  visibility,
  notificationCount,
  createdAt,
}: Channel): Channel {
  return { name, description, visibility, notificationCount, createdAt };
}

async function isBeingDeleted(db: Connection, org: string, name: string): Promise<boolean> {
  return (await db.query(sql`SELECT 1 WHERE ${isBeingErased(org, 'channel', name)}`)).length > 0;
}

async function requireChannel(db: Connection, org: string, name: string): Promise<Channel> {
  const row = await db.manager.findOneBy(ChannelEntity, { org, name });
  if (!row || (await isBeingDeleted(db, org, name))) throw notFound('channel');
  return channelOf(row);
}

async function requireAccount({ manager }: Connection, account: Reader): Promise<void> {
  if (await manager.existsBy(UserEntity, account)) return;
  if (!(await manager.existsBy(KeyEntity, account))) throw notFound('user');
}

/** False if it was a member already. */
async function admit(
  tx: Connection,
  org: string,
  channel: string,
  accountId: string,
): Promise<boolean> {
  const added = await tx.query(sql`
    INSERT INTO rowcast_members (org, channel, account_id) VALUES (${org}, ${channel}, ${accountId})
    ON CONFLICT DO NOTHING RETURNING 1`);
  return added.length > 0;
}

/** Audits a change to the channel `event.target`, and makes every replica read its members again. */
async function announce(tx: Connection, actor: Actor, event: AuditEvent): Promise<void> {
  await audit(tx, actor, event);
  await appendToFeed(tx, [{ org: actor.org, kind: 'channel.changed', subject: event.target }]);
}

async function announceToMember(tx: Connection, account: Reader): Promise<void> {
  if ((await tx.query(sql`SELECT 1 WHERE ${isGuest(account)}`)).length === 0)
    return announceAccess(tx, account.org, account.id);
  // A guest hears by its own list of channels, which every replica must then read again.
  await appendToFeed(tx, [{ org: account.org, kind: 'memberships.changed', subject: account.id }]);
  await announceGuestAccess(tx, account);
}

export class SqlChannelStore implements ChannelStore {
  constructor(private readonly database: Database) {}

  async list(
    reader: Reader,
    scope: Scope,
    paging: Paging,
    search?: string,
  ): Promise<Page<Channel>> {
    const { before = '', limit, offset = 0 } = paging;
    const { maxPageBytes } = this.database;
    const bytes = sql`octet_length(description) + ${CHANNEL_BYTES}`;
    // It stops after the first that does not fit, which tells that there are more.
    const channels = sql`
      SELECT name, description, visibility,
        notification_count AS "notificationCount", created_at AS "createdAt", bytes
      FROM (
        SELECT *, sum(bytes) OVER (ORDER BY name) - bytes AS bytes_before FROM (
          SELECT *, ${bytes} AS bytes FROM rowcast_channels WHERE org = ${reader.org} AND name > ${before}
          ${scope === 'org' ? empty : sql`AND ${mayRead(reader, sql`name`)}`}
          AND (visibility = 'open' OR NOT ${isBeingErased(reader.org, 'channel', sql`name`)})
          ${search ? sql`AND name LIKE ${containing(search)} ESCAPE '!'` : empty}
          ORDER BY name ${limitTo(limit + 1)} OFFSET ${offset}) listed) measured
      WHERE bytes_before <= CAST(${maxPageBytes} AS BIGINT) ORDER BY name`;
    const rows = await this.database.readFor(reader, (db) =>
      db.query<Channel & { bytes: number }>(channels),
    );
    const { items, next } = toPageWithin(rows, paging, maxPageBytes, ({ name }) => name);
    return { items: items.map(channelOf), next };
  }

  create(actor: Actor, name: string, settings: ChannelSettings): Promise<Channel> {
    const { org } = actor;
    return this.database.write(org, async (tx) => {
      if (await tx.manager.existsBy(ChannelEntity, { org, name })) {
        const state = (await isBeingDeleted(tx, org, name))
          ? 'is still being deleted'
          : 'already exists';
        throw conflict(`The channel "${name}" ${state}.`);
      }
      const channel = await insertChannel(tx, org, name, this.database.maxChannels, settings);
      const { visibility } = channel;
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
      if ((settings.visibility ?? current.visibility) !== current.visibility)
        await announceAccess(tx, org);
      await announce(tx, actor, { action: 'channel.updated', target: name, details: settings });
      return { ...current, ...settings };
    });
  }

  async members(asker: Asker, name: string, paging: Paging): Promise<Page<Account>> {
    const { org } = asker;
    const [, lastId = '', lastName = ''] = /^(\S+) ?(.*)$/s.exec(paging.before ?? '') ?? [];
    const ids = sql`SELECT account_id FROM rowcast_members WHERE org = ${org} AND channel = ${name}`;
    const rows = await this.database.readFor(asker, async (db) => {
      await requireChannel(db, org, name);
      return db.query<Account>(sql`
        SELECT * FROM (
        SELECT id, 'user' AS kind, username AS name, email, external_id AS "externalId"
        FROM rowcast_users WHERE org = ${org} AND id IN (${ids})
        UNION ALL
        SELECT id, 'key', name, NULL, NULL FROM rowcast_keys WHERE org = ${org} AND id IN (${ids})) members
        WHERE (name, id) > (${lastName}, ${lastId})
        ORDER BY name, id ${limitTo(paging.limit + 1)} OFFSET ${paging.offset ?? 0}`);
    });
    return toPage(rows, paging, (member) => `${member.id} ${member.name}`);
  }

  addMember(actor: Actor, name: string, accountId: string): Promise<void> {
    const { org } = actor;
    return this.database.write(org, async (tx) => {
      await requireChannel(tx, org, name);
      await requireAccount(tx, { org, id: accountId });
      if (await admit(tx, org, name, accountId)) await announceToMember(tx, { org, id: accountId });
      await announce(tx, actor, { action: 'member.added', target: name, details: { accountId } });
    });
  }

  removeMember(actor: Actor, name: string, accountId: string): Promise<void> {
    const member = { org: actor.org, channel: name, accountId };
    return this.database.write(actor.org, async (tx) => {
      if (!(await tx.manager.existsBy(MemberEntity, member))) throw notFound('member');
      await tx.manager.delete(MemberEntity, member);
      await announceToMember(tx, { org: actor.org, id: accountId });
      await announce(tx, actor, { action: 'member.removed', target: name, details: { accountId } });
    });
  }

  async memberships(account: Reader): Promise<string[]> {
    const rows = await this.database.query<{ channel: string }>(memberships(account));
    return rows.map(({ channel }) => channel);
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
