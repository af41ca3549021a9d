import { LessThan } from 'typeorm';
import type { Actor, AuditAction, AuditEntry, AuditEvent, AuditStore, Page, Paging } from '#domain';
import type { Database } from '../database.js';
import type { Connection } from '../connection.js';
import { AuditEntity } from '../entities.js';
import { readBefore, toPage } from '../lists.js';

export async function audit(tx: Connection, actor: Actor, event: AuditEvent): Promise<void> {
  await tx.manager.insert(AuditEntity, {
    org: actor.org,
    action: event.action,
    target: event.target,
    details: event.details ?? {},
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

  async list(org: string, paging: Paging, action?: AuditAction): Promise<Page<AuditEntry>> {
    const before = readBefore(paging);
    const rows = await this.database.readFor(org, ({ manager }) =>
      manager.find(AuditEntity, {
        where: {
          org,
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

  record(actor: Actor, event: AuditEvent): Promise<void> {
    return this.database.write(actor.org, (tx) => audit(tx, actor, event));
  }
}
