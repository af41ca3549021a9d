// A digest is an outbox row, which is open for as long as it has its key. Its items hold no text.
import sql from 'sql-template-tag';
import {
  type DigestContents,
  HOUR_MS,
  type Mailing,
  type Notification,
  type Reader,
} from '#domain';
import type { Connection } from '../connection.js';
import { limitTo } from '../lists.js';
import { unindexed } from '../notifications/audience.js';
import { addToOutbox } from '../outbox/add.js';
import { ofUser } from './people.js';
import { JOIN_INBOX, standingOf } from './standing.js';

const MAX_ITEMS = 10_000;
const MAX_LISTED = 50;

/** A row that went with its user, org or notification must leave nothing behind. */
async function isGone(tx: Connection, { user, rowId }: Mailing): Promise<boolean> {
  const found = await tx.query(
    sql`SELECT 1 FROM rowcast_outbox WHERE id = ${rowId} AND org = ${user.org}`,
  );
  return found.length === 0;
}

/** A retry counts as its first attempt did, but from now, or an outage would end in a flood. */
export async function admit(
  tx: Connection,
  mailing: Mailing,
  most: number,
  now: number,
): Promise<boolean> {
  const { user, rowId, isCritical } = mailing;
  if (await isGone(tx, mailing)) return false;
  await tx.query(sql`
    DELETE FROM rowcast_mailed WHERE ${ofUser(user)} AND (mailed_at <= ${now - HOUR_MS} OR row_id = ${rowId})`);
  const counted = await tx.query(
    sql`SELECT 1 FROM rowcast_mailed WHERE ${ofUser(user)} AND is_critical = ${Number(isCritical)}`,
  );
  if (counted.length >= most) return false;
  await tx.query(sql`
    INSERT INTO rowcast_mailed (org, user_id, row_id, is_critical, mailed_at)
    VALUES (${user.org}, ${user.id}, ${rowId}, ${Number(isCritical)}, ${now})`);
  return true;
}

export async function gather(
  tx: Connection,
  mailing: Mailing,
  now: number,
  dueAt: number,
): Promise<void> {
  const { user, seq, isCritical } = mailing;
  if (await isGone(tx, mailing)) return;
  const { org, id: userId } = user;
  const payload = isCritical ? 'critical' : 'ordinary';
  const key = `${userId} ${payload}`;
  const open = sql`SELECT id FROM rowcast_outbox WHERE org = ${org} AND kind = 'digest' AND key = ${key}`;
  if ((await tx.query(open)).length === 0)
    await addToOutbox(tx, { org, kind: 'digest', userId, key, payload, dueAt, createdAt: now });
  await tx.query(sql`
    INSERT INTO rowcast_digest_items (digest_id, seq) VALUES ((${open}), ${seq}) ON CONFLICT DO NOTHING`);
  const items = sql`rowcast_digest_items WHERE digest_id = (${open})`;
  await tx.query(sql`
    DELETE FROM ${items} AND seq <= (
      SELECT seq FROM ${items} ORDER BY seq DESC ${limitTo(1)} OFFSET ${MAX_ITEMS})`);
}

export async function readDigest(
  db: Connection,
  user: Reader,
  id: string,
  minRank: number,
): Promise<DigestContents> {
  const rows = await db.query<{ document: string; total: number }>(sql`
    SELECT n.document, owed.total FROM (
      SELECT n.seq, count(*) OVER () AS total
      FROM rowcast_digest_items item CROSS JOIN rowcast_notifications n CROSS JOIN rowcast_users u ${JOIN_INBOX}
      WHERE item.digest_id = ${id} AND n.seq = item.seq AND u.org = ${user.org} AND u.id = ${user.id}
        AND ${unindexed(sql`n.org = u.org AND n.status = 'open' AND n.rank >= ${minRank}`)} AND ${standingOf(user)} = 'unread'
      ORDER BY n.rank DESC, n.seq DESC ${limitTo(MAX_LISTED)}) owed
    JOIN rowcast_notifications n ON n.seq = owed.seq ORDER BY n.rank DESC, n.seq DESC`);
  const items = rows.map(({ document }) => JSON.parse(document) as Notification);
  return { items, total: rows[0]?.total ?? 0 };
}
