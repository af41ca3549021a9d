import sql, { type Sql } from 'sql-template-tag';
import { SNOOZE_KIND } from '#domain';
import type { Connection } from '../connection.js';

/** Names the outbox row that ends a snooze. */
export const snoozeKey = (accountId: string, seq: number): string => `${accountId} ${seq}`;

/** Deletes the rows of rowcast_snoozes that meet the condition, with their outbox rows. */
export async function deleteSnoozes(tx: Connection, where: Sql): Promise<void> {
  await tx.query(sql`
    DELETE FROM rowcast_outbox WHERE id IN (
      SELECT (
        SELECT id FROM rowcast_outbox o
        WHERE o.org = z.org AND o.kind = ${SNOOZE_KIND} AND o.key = z.account_id || ' ' || z.seq)
      FROM rowcast_snoozes z WHERE ${where})`);
  await tx.query(sql`DELETE FROM rowcast_snoozes WHERE ${where}`);
}
