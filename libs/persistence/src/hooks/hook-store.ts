import sql, { empty } from 'sql-template-tag';
import {
  type Actor,
  type Asker,
  conflict,
  type Hook,
  type HookStore,
  iso,
  type NewHook,
  newId,
  notFound,
  type OrgHook,
  type Page,
  type Paging,
} from '#domain';
import { audit } from '../accounts/audit-store.js';
import { insertChannel } from '../channels/insert.js';
import type { Connection } from '../connection.js';
import { type Database, UPKEEP } from '../database.js';
import { ChannelEntity } from '../entities.js';
import { isBeingErased } from '../erasure/erasure.js';
import { limitTo, toPage } from '../lists.js';

/** Bounds the list, and the transaction that deletes a channel's or an org's hooks. */
const MAX_HOOKS = 1000;

const COLUMNS = sql`id, name, channel, title, message, created_at AS "createdAt",
  last_used_at AS "lastUsedAt", last_error AS "lastError", last_error_at AS "lastErrorAt"`;

export class SqlHookStore implements HookStore {
  constructor(private readonly database: Database) {}

  async list(asker: Asker, paging: Paging): Promise<Page<Hook>> {
    const { before, limit, offset = 0 } = paging;
    const hooks = sql`
      SELECT ${COLUMNS} FROM rowcast_hooks
      WHERE org = ${asker.org} ${before === undefined ? empty : sql`AND id < ${before}`}
      ORDER BY id DESC ${limitTo(limit + 1)} OFFSET ${offset}`;
    const rows = await this.database.readFor(asker, (db) => db.query<Hook>(hooks));
    return toPage(rows, paging, ({ id }) => id);
  }

  async findByHash(hash: string): Promise<OrgHook | null> {
    const [hook] = await this.database.query<OrgHook>(
      sql`SELECT org, ${COLUMNS} FROM rowcast_hooks WHERE hash = ${hash}`,
    );
    return hook ?? null;
  }

  create(actor: Actor, { name, channel, title, message, hash }: NewHook): Promise<Hook> {
    const { org } = actor;
    return this.database.write(org, async (tx) => {
      const held = await tx.query(sql`SELECT 1 FROM rowcast_hooks WHERE org = ${org}`);
      if (held.length >= MAX_HOOKS) throw conflict(`An org may have at most ${MAX_HOOKS} hooks.`);
      await this.ensureChannel(tx, org, channel);
      const id = newId();
      const [hook] = await tx.query<Hook>(sql`
        INSERT INTO rowcast_hooks (id, org, name, channel, title, message, hash, created_at)
        VALUES (${id}, ${org}, ${name}, ${channel}, ${title}, ${message}, ${hash}, ${iso(Date.now())})
        RETURNING ${COLUMNS}`);
      await audit(tx, actor, { action: 'hook.created', target: id, details: { name, channel } });
      return hook as Hook;
    });
  }

  delete(actor: Actor, id: string): Promise<void> {
    return this.database.write(actor.org, async (tx) => {
      const [details] = await tx.query<{ name: string; channel: string }>(
        sql`DELETE FROM rowcast_hooks WHERE org = ${actor.org} AND id = ${id} RETURNING name, channel`,
      );
      if (!details) throw notFound('hook');
      await audit(tx, actor, { action: 'hook.deleted', target: id, details });
    });
  }

  recordUses(uses: Parameters<HookStore['recordUses']>[0]): Promise<void> {
    const record = async (tx: Connection): Promise<void> => {
      for (const { org, id, lastUsedAt = null, lastError = null, lastErrorAt = null } of uses) {
        await tx.query(sql`
          UPDATE rowcast_hooks SET last_used_at = ${lastUsedAt},
            last_error = coalesce(${lastError}, last_error),
            last_error_at = coalesce(${lastErrorAt}, last_error_at)
          WHERE org = ${org} AND id = ${id}`);
      }
    };
    return this.database.write(UPKEEP, record, uses.length);
  }

  /** A hook's channel exists for as long as the hook does, so its publishes never meet the limit. */
  private async ensureChannel(tx: Connection, org: string, name: string): Promise<void> {
    const isLive = sql`NOT ${isBeingErased(org, 'channel', name)} AND NOT ${isBeingErased(org, 'org', org)}`;
    const live = await tx.query(sql`SELECT 1 FROM rowcast_orgs WHERE slug = ${org} AND ${isLive}`);
    if (live.length === 0) throw conflict(`The channel "${name}" is still being deleted.`);
    if (await tx.manager.existsBy(ChannelEntity, { org, name })) return;
    await insertChannel(tx, org, name, this.database.maxChannels);
  }
}
