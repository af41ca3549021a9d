import sql, { join, raw, type Sql } from 'sql-template-tag';
import type { Delivery, NamedUser, Page, Paging, SocketCount } from '#domain';
import type { Connection } from '../connection.js';
import { chunksOf, limitTo, toPage } from '../lists.js';
import { unindexed } from './audience.js';

const ROWS_PER_INSERT = 250;

/** An id as JSON, with its comma. */
const BYTES_PER_ID = 39;

type Flag = 'delivered' | 'read';

const STATE_OF_U = sql`
  JOIN rowcast_inboxes i ON i.org = u.org AND i.account_id = u.id
  LEFT JOIN rowcast_item_states s ON s.org = u.org AND s.account_id = u.id AND s.seq = n.seq`;

/** The user `u` set the flag on this item, or is in its audience and set it on all at once. */
function hasSet(flag: Flag): Sql {
  const explicit = raw(`s.is_${flag}`);
  return sql`(${explicit} = 1 OR (
    ${explicit} IS NULL AND n.seq > i.joined AND n.seq <= ${raw(`i.${flag}_through`)} AND (
      u.id = n.recipient_id OR (c.visibility = 'open' AND u.role <> 'guest') OR EXISTS (
        SELECT 1 FROM rowcast_members m
        WHERE m.org = n.org AND m.channel = n.channel AND m.account_id = u.id))))`;
}

const usersWho = (flag: Flag): Sql =>
  sql`(SELECT count(*) FROM rowcast_users u ${STATE_OF_U} WHERE u.org = n.org AND ${hasSet(flag)})`;

export async function readUsersWho(
  db: Connection,
  org: string,
  flag: Flag,
  ids: string[],
  maxBytes: number,
): Promise<Map<string, string[]> | null> {
  const users = new Map(ids.map((id): [string, string[]] => [id, []]));
  if (ids.length === 0) return users;
  // In two parts, so that a direct notification costs one user and not the whole org.
  const among = (candidates: Sql): Sql => sql`
    SELECT n.id, u.id AS user_id FROM rowcast_notifications n
    CROSS JOIN rowcast_users u ${STATE_OF_U}
    LEFT JOIN rowcast_channels c ON c.org = n.org AND c.name = n.channel
    WHERE n.id IN (${join(ids)}) AND ${unindexed(sql`n.org = ${org}`)}
      AND u.org = n.org AND ${candidates} AND ${hasSet(flag)}`;
  const most = Math.floor(maxBytes / BYTES_PER_ID);
  const rows = await db.query<{ id: string; users: string; found: number }>(sql`
    SELECT id, string_agg(user_id, ' ') AS users, count(*) AS found FROM (
      ${among(sql`u.id = n.recipient_id`)} UNION ALL ${among(sql`n.recipient_id IS NULL`)}
      ${limitTo(most + 1)}) pairs
    GROUP BY id`);
  if (rows.reduce((sum, { found }) => sum + found, 0) > most) return null;
  for (const row of rows) users.set(row.id, row.users.split(' '));
  return users;
}

export async function readReaders(
  db: Connection,
  org: string,
  id: string,
  paging: Paging,
): Promise<Page<NamedUser>> {
  const { limit, offset = 0, before = '' } = paging;
  const rows = await db.query<NamedUser>(sql`
    SELECT u.id, u.username AS name FROM rowcast_notifications n
    CROSS JOIN rowcast_users u ${STATE_OF_U}
    LEFT JOIN rowcast_channels c ON c.org = n.org AND c.name = n.channel
    WHERE n.id = ${id} AND ${unindexed(sql`n.org = ${org}`)}
      AND u.org = ${org} AND u.id > ${before} AND ${hasSet('read')}
    ORDER BY u.id ${limitTo(limit + 1)} OFFSET ${offset}`);
  return toPage(rows, paging, (user) => user.id);
}

export async function readDelivery(db: Connection, org: string, id: string): Promise<Delivery> {
  const [delivery] = await db.query<Delivery>(sql`
    SELECT coalesce(d.sockets, 0) AS sockets,
      ${usersWho('delivered')} AS delivered, ${usersWho('read')} AS "read"
    FROM rowcast_notifications n
    LEFT JOIN rowcast_channels c ON c.org = n.org AND c.name = n.channel
    LEFT JOIN rowcast_deliveries d ON d.seq = n.seq
    WHERE n.id = ${id} AND n.org = ${org}`);
  return delivery ?? { sockets: 0, delivered: 0, read: 0 };
}

export async function addSocketCounts(tx: Connection, counts: SocketCount[]): Promise<void> {
  for (const chunk of chunksOf(counts, ROWS_PER_INSERT)) {
    const ranges = chunk.map(
      ({ org, first, last, sockets }) =>
        sql`(${org}, CAST(${first} AS BIGINT), CAST(${last} AS BIGINT), CAST(${sockets} AS INTEGER))`,
    );
    await tx.query(sql`
      INSERT INTO rowcast_deliveries (seq, org, sockets)
      SELECT n.seq, n.org, sum(ranges.column4)
      FROM (VALUES ${join(ranges)}) ranges CROSS JOIN rowcast_notifications n
      WHERE n.seq BETWEEN ranges.column2 AND ranges.column3 AND ${unindexed(sql`n.org = ranges.column1`)}
      GROUP BY n.seq, n.org
      ON CONFLICT (seq) DO UPDATE SET sockets = rowcast_deliveries.sockets + excluded.sockets`);
  }
}
