import sql, { join } from 'sql-template-tag';
import type { Settlement } from '#domain';
import type { Connection } from '../connection.js';
import { unindexed } from '../notifications/audience.js';
import { insertRows } from './add.js';
import { ID, numberAt, packed, textAt } from './packed.js';

export async function recordSettlements(
  tx: Connection,
  org: string,
  settlements: Settlement[],
  now: number,
): Promise<void> {
  const next = packed(
    settlements.map(({ row, status, attempts, retries, reason, history, dueAt, payload }) => [
      row.id,
      [
        row.attempts,
        row.dueAt,
        status,
        attempts,
        retries,
        reason,
        JSON.stringify(history),
        dueAt,
        payload,
      ],
    ]),
  );
  const isAsRead = sql`
    org = ${org} AND status = 'pending' AND attempts = ${numberAt(0)} AND due_at = ${numberAt(1)}`;
  const changed = await tx.query<{ id: string; isDone: number }>(sql`
    UPDATE rowcast_outbox SET status = ${textAt(2)}, attempts = ${numberAt(3)}, retries = ${numberAt(4)},
      reason = ${textAt(5)}, history = ${textAt(6)}, due_at = ${numberAt(7)}, payload = ${textAt(8)},
      key = CASE WHEN ${textAt(2)} = 'pending' THEN rowcast_outbox.key END, updated_at = ${now}
    FROM ${next} WHERE rowcast_outbox.id = ${ID} AND ${unindexed(isAsRead)}
    RETURNING id, CASE WHEN status IN ('sent', 'skipped') THEN is_job ELSE 0 END AS "isDone"`);

  const done = changed.filter(({ isDone }) => isDone).map(({ id }) => id);
  if (done.length > 0) await tx.query(sql`DELETE FROM rowcast_outbox WHERE id IN (${join(done)})`);
  const ids = new Set(changed.map(({ id }) => id));
  const adds = settlements.flatMap((it) => (ids.has(it.row.id) ? it.adds : []));
  await insertRows(tx, adds);
}
