import { createHash } from 'node:crypto';
import sql, { bulk } from 'sql-template-tag';
import { type Lane, newId, type NewOutboxRow } from '#domain';
import type { Connection } from '../connection.js';
import { appendToFeed } from '../feed/append.js';
import { chunksOf } from '../lists.js';
import { bindable } from '../statement.js';

/** Each row count is a prepared statement of its own, so this bounds how many there are. */
export const ROWS_PER_STATEMENT = 50;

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
  const now = Date.now();
  // Rows that are due together are sent in the order of their ids.
  const ids = rows.map(newId).sort();
  const values = rows.map((row, index) => [
    ...[
      plannedId(row) ?? ids[index],
      row.org,
      row.kind,
      laneName(row),
      row.destinationId,
      row.userId,
      row.address,
      row.notificationId,
      row.channel,
      row.seq ?? 0,
      row.event ?? 'notification.created',
      row.key,
      row.isJob ?? false,
      Math.ceil(row.dueAt),
      row.createdAt ?? now,
      now,
    ].map((value) => bindable(value ?? null)),
    row.copiesFeedRow
      ? sql`(SELECT payload FROM rowcast_feed WHERE id = ${row.seq} AND org = ${row.org})`
      : (row.payload ?? null),
  ]);
  for (const chunk of chunksOf(values, ROWS_PER_STATEMENT)) {
    await tx.query(sql`
      INSERT INTO rowcast_outbox (
        id, org, kind, lane, destination_id, user_id, address, notification_id, channel, seq, event,
        key, is_job, due_at, created_at, updated_at, payload)
      VALUES ${bulk(chunk)} ON CONFLICT DO NOTHING`);
  }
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
