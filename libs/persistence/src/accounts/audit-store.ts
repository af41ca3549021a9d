import sql from 'sql-template-tag';
import { LessThan } from 'typeorm';
import type {
  Actor,
  Asker,
  AuditAction,
  AuditEntry,
  AuditEvent,
  AuditStore,
  Page,
  Paging,
} from '#domain';
import type { Database } from '../database.js';
import type { Connection } from '../connection.js';
import { AuditEntity } from '../entities.js';
import { limitTo, readBefore, toPage } from '../lists.js';
import { findMinters } from './minters.js';

/** The names are kept with the entry, since the minters may be gone when it is read. */
async function minterDetails(tx: Connection, { org, mintedBy = [] }: Actor): Promise<object> {
  if (mintedBy.length === 0) return {};
  const minters = await findMinters(tx, org, mintedBy);
  const nameOf = (id: string): string | null => minters.find((it) => it.id === id)?.name ?? null;
  return { mintedBy: mintedBy.map((id) => ({ id, name: nameOf(id) })) };
}

export async function audit(tx: Connection, actor: Actor, event: AuditEvent): Promise<void> {
  await tx.manager.insert(AuditEntity, {
    org: actor.org,
    action: event.action,
    target: event.target,
    details: { ...event.details, ...(await minterDetails(tx, actor)) },
    actorId: actor.id,
    actorName: actor.name,
    address: actor.address,
    createdAt: new Date().toISOString(),
  });
}

function entryOf(row: AuditEntity): AuditEntry {
  const { id, action, target, actorId, actorName, address, createdAt } = row;
  return {
    id,
    action,
    target,
    details: { ...row.details },
    actorId,
    actorName,
    address,
    createdAt,
  };
}

export class SqlAuditStore implements AuditStore {
  constructor(private readonly database: Database) {}

  async list(asker: Asker, paging: Paging, action?: AuditAction): Promise<Page<AuditEntry>> {
    const before = readBefore(paging);
    const rows = await this.database.readFor(asker, ({ manager }) =>
      manager.find(AuditEntity, {
        where: {
          org: asker.org,
          ...(action && { action }),
          ...(before !== undefined && { id: LessThan(before) }),
        },
        order: { id: 'DESC' },
        skip: paging.offset,
        take: paging.limit + 1,
      }),
    );
    return toPage(rows.map(entryOf), paging, (entry) => entry.id);
  }

  async mintersOf(org: string, userId: string, until: number, limit: number): Promise<string[]> {
    const rows = await this.database.readFor(org, (db) =>
      db.query<{ id: string }>(sql`
        WITH RECURSIVE mints AS (
          SELECT DISTINCT actor_id, target FROM rowcast_audit
          WHERE org = ${org} AND action = 'auth.token_minted'
            AND created_at <= ${new Date(until).toISOString()}
        ), minters (id) AS (
          SELECT actor_id FROM mints WHERE target = ${userId}
          UNION SELECT actor_id FROM mints JOIN minters ON target = minters.id
        )
        SELECT id FROM minters ${limitTo(limit)}`),
    );
    return rows.map(({ id }) => id);
  }

  record(actor: Actor, event: AuditEvent): Promise<void> {
    return this.database.write(actor.org, (tx) => audit(tx, actor, event));
  }
}
