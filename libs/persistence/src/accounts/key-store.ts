import sql, { empty } from 'sql-template-tag';
import {
  type Actor,
  type ApiKey,
  type Asker,
  type KeyStore,
  type NewKey,
  newId,
  notFound,
  type Page,
  type Paging,
  type Principal,
} from '#domain';
import type { Database } from '../database.js';
import type { Connection } from '../connection.js';
import { KeyEntity } from '../entities.js';
import { openInbox } from '../inbox/watermarks.js';
import { limitTo, toPage } from '../lists.js';
import { audit } from './audit-store.js';
import { retireAccount } from './retire.js';

function apiKeyOf({ id, name, role, prefix, createdAt }: KeyEntity): ApiKey {
  return { id, name, role, prefix, createdAt };
}

export async function insertKey(tx: Connection, actor: Actor, key: NewKey): Promise<ApiKey> {
  const row = { ...key, id: newId(), org: actor.org, createdAt: new Date().toISOString() };
  await tx.manager.insert(KeyEntity, row);
  await openInbox(tx, row);
  const details = { name: key.name, role: key.role };
  await audit(tx, actor, { action: 'key.created', target: row.id, details });
  return apiKeyOf(row);
}

export class SqlKeyStore implements KeyStore {
  constructor(private readonly database: Database) {}

  async list(asker: Asker, paging: Paging): Promise<Page<ApiKey>> {
    const { before, limit, offset = 0 } = paging;
    const keys = sql`
      SELECT id, name, role, prefix, created_at AS "createdAt" FROM rowcast_keys
      WHERE org = ${asker.org} ${before === undefined ? empty : sql`AND id < ${before}`}
      ORDER BY id DESC ${limitTo(limit + 1)} OFFSET ${offset}`;
    return toPage(
      await this.database.readFor(asker, (db) => db.query<ApiKey>(keys)),
      paging,
      ({ id }) => id,
    );
  }

  async findByHash(hash: string): Promise<Principal | null> {
    const key = await this.database.read(({ manager }) => manager.findOneBy(KeyEntity, { hash }));
    if (!key) return null;
    const { id, org, name, role } = key;
    return { id, org, name, role, kind: 'key', email: null, externalId: null };
  }

  create(actor: Actor, key: NewKey): Promise<ApiKey> {
    return this.database.write(actor.org, (tx) => insertKey(tx, actor, key));
  }

  delete(actor: Actor, id: string): Promise<void> {
    const { org } = actor;
    return this.database.write(org, async (tx) => {
      const key = await tx.manager.findOneBy(KeyEntity, { org, id });
      if (!key) throw notFound('API key');
      await tx.manager.delete(KeyEntity, { org, id });
      await retireAccount(tx, key);
      await audit(tx, actor, { action: 'key.deleted', target: id, details: { name: key.name } });
    });
  }
}
