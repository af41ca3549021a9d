import { createHash } from 'node:crypto';
import sql, { join } from 'sql-template-tag';
import { type Lane, newId, type NewOutboxRow } from '#domain';
import type { Connection } from '../connection.js';
import { appendToFeed } from '../feed/append.js';
import { ID, numberAt, packed, textAt } from './packed.js';

export const laneName = ({
  org,
  kind,
  destinationId = '',
  lane,
}: Pick<NewOutboxRow, 'org' | 'kind' | 'destinationId' | 'lane'>): string =>
  [org, kind, destinationId, ...(lane ? [lane] : [])].join(' ');

export function laneOf({ name, dueAt }: Pick<Lane, 'name' | 'dueAt'>): Lane {
  const [org = '', kind = '', destination = ''] = name.split(' ');
  return { name, org, kind, destinationId: destination === '' ? null : destination, dueAt };
}

const hex = (value: number, digits: number): string =>
  value.toString(16).padStart(digits, '0').slice(-digits);

/**
 * A destination's row is named after its feed row and its target, in the shape of `newId`. So if a
 * restored database plans it again, the receiver still knows the repeat.
 */
function plannedId({ destinationId, address = '', seq, createdAt }: NewOutboxRow): string | null {
  if (destinationId === undefined || seq === undefined || createdAt === undefined) return null;
  const target = createHash('sha256').update(`${destinationId} ${address}`).digest('hex');
  const digits = hex(createdAt, 12) + hex(seq, 8) + target;
  return digits.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-7$3-8$4-$5');
}

/** For the planner and the senders, whose work every replica is already following. */
export async function insertRows(tx: Connection, rows: NewOutboxRow[]): Promise<void> {
  if (rows.length === 0) return;
  const now = Date.now();
  // Rows that are due together are sent in the order of their ids.
  const ids = rows.map(newId).sort();
  const fresh = packed(
    rows.map((row, index) => [
      plannedId(row) ?? ids[index] ?? newId(),
      [
        ...[row.org, row.kind, laneName(row), row.destinationId, row.userId, row.address],
        ...[row.notificationId, row.channel, row.event ?? 'notification.created', row.key],
        ...[row.seq ?? 0, row.isJob ? 1 : 0, Math.ceil(row.dueAt), row.createdAt ?? now],
        ...[row.payload, row.copiesFeedRow ? row.seq : null],
      ],
    ]),
  );
  const copy = sql`SELECT payload FROM rowcast_feed f WHERE f.id = ${numberAt(15)} AND f.org = ${textAt(0)}`;
  // Without a WHERE, SQLite would read the ON as that of a join.
  await tx.query(sql`
    INSERT INTO rowcast_outbox (
      id, org, kind, lane, destination_id, user_id, address, notification_id, channel, event, key,
      seq, is_job, due_at, created_at, payload, updated_at)
    SELECT ${ID}, ${join([0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map(textAt))}, ${join([10, 11, 12, 13].map(numberAt))},
      coalesce(${textAt(14)}, (${copy})), CAST(${now} AS BIGINT)
    FROM ${fresh} WHERE true ON CONFLICT DO NOTHING`);
}

/** Makes every replica look at the outbox again: an idle one does not poll it. */
export async function announceOutbox(tx: Connection, org: string): Promise<void> {
  await appendToFeed(tx, [{ org, kind: 'outbox.changed' }]);
}

/** Writes a row directly, as part of another store's transaction. */
export async function addToOutbox(tx: Connection, row: NewOutboxRow): Promise<void> {
  await insertRows(tx, [row]);
  await announceOutbox(tx, row.org);
}
