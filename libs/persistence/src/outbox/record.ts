import sql, { join, type Sql } from 'sql-template-tag';
import type { Settlement } from '#domain';
import type { Connection } from '../connection.js';
import { chunksOf } from '../lists.js';
import { unindexed } from '../notifications/audience.js';
import { bindable } from '../statement.js';
import { insertRows, ROWS_PER_STATEMENT } from './add.js';

const number = (value: number): Sql => sql`CAST(${bindable(value)} AS BIGINT)`;

const valuesOf = ({ row, ...next }: Settlement): Sql => sql`(
  ${row.id}, ${number(row.attempts)}, ${number(row.dueAt)}, ${next.status}, ${number(next.attempts)},
  ${number(next.retries)}, ${next.reason}, ${JSON.stringify(next.history)}, ${number(next.dueAt)}, ${next.payload})`;

export async function recordSettlements(
  tx: Connection,
  org: string,
  settlements: Settlement[],
  now: number,
): Promise<void> {
  for (const chunk of chunksOf(settlements, ROWS_PER_STATEMENT)) {
    const isAsRead = sql`org = ${org} AND status = 'pending' AND attempts = v.column2 AND due_at = v.column3`;
    const changed = await tx.query<{ id: string; isJob: number; status: string }>(sql`
      UPDATE rowcast_outbox SET status = v.column4, attempts = v.column5, retries = v.column6,
        reason = v.column7, history = v.column8, due_at = v.column9, payload = v.column10,
        key = CASE WHEN v.column4 = 'pending' THEN key END, updated_at = ${now}
      FROM (VALUES ${join(chunk.map(valuesOf))}) v
      WHERE id = v.column1 AND ${unindexed(isAsRead)}
      RETURNING id, is_job AS "isJob", status`);

    const done = changed.filter((it) => it.isJob && ['sent', 'skipped'].includes(it.status));
    if (done.length > 0)
      await tx.query(
        sql`DELETE FROM rowcast_outbox WHERE id IN (${join(done.map((it) => it.id))})`,
      );
    const ids = new Set(changed.map(({ id }) => id));
    await insertRows(
      tx,
      chunk.flatMap(({ row, adds }) => (ids.has(row.id) ? adds : [])),
    );
  }
}
