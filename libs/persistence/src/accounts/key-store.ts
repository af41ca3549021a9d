import {
  type Actor,
  type ApiKey,
  type KeyStore,
  type NewKey,
  newId,
  notFound,
  type Principal,
} from '#domain';
import type { Database } from '../database.js';
import type { Connection } from '../connection.js';
import { KeyEntity } from '../entities.js';
import { openInbox } from '../inbox/watermarks.js';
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

  async list(org: string): Promise<ApiKey[]> {
    const rows = await this.database.readFor(org, ({ manager }) =>
      manager.find(KeyEntity, { where: { org }, order: { id: 'DESC' } }),
    );
    return rows.map(apiKeyOf);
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
