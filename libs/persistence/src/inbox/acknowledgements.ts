import sql, { bulk, join } from 'sql-template-tag';
import type { Reader } from '#domain';
import type { Connection } from '../connection.js';
import { inAudience, unindexed } from '../notifications/audience.js';

export interface Acknowledgement {
  reader: Reader;
  ids: string[];
}

/** A longer list is unlikely to be anyone else's too, and is queued by its own size. */
export const MOST_SHARED_IDS = 4;

/** Every open inbox acknowledges the same arrival, so those that name the same ids share a statement. */
export async function acknowledgeTogether(
  tx: Connection,
  requests: Acknowledgement[],
): Promise<undefined[]> {
  const groups = new Map<string, Acknowledgement & { accounts: Set<string> }>();
  for (const { reader, ids } of requests) {
    const key = JSON.stringify([reader.org, reader.role, ids]);
    const group = groups.get(key) ?? { reader, ids, accounts: new Set() };
    groups.set(key, group);
    group.accounts.add(reader.id);
  }
  for (const { reader, ids, accounts } of groups.values()) {
    const each = { org: reader.org, role: reader.role, id: sql`a.column1` };
    await tx.query(sql`
      INSERT INTO rowcast_item_states (org, account_id, seq, is_delivered)
      SELECT n.org, a.column1, n.seq, 1
      FROM rowcast_notifications n CROSS JOIN (VALUES ${bulk([...accounts].map((id) => [id]))}) a
      WHERE n.id IN (${join(ids)}) AND ${unindexed(sql`n.org = ${reader.org} AND ${inAudience(each)}`)}
      ON CONFLICT (org, account_id, seq) DO UPDATE SET is_delivered = 1`);
  }
  return requests.map(() => undefined);
}
