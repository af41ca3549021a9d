// The Router's audience rule, as conditions on a notification aliased `n`.
import sql, { type Sql } from 'sql-template-tag';
import { type Notification, type Reader, shownToGuest } from '#domain';
import type { Connection } from '../connection.js';
import { limitTo } from '../lists.js';

/** A reader, or one for each row of a column of account ids. */
type Hearer = Pick<Reader, 'org' | 'role'> & { id: string | Sql };

const TRUE = sql`1 = 1`;
const FALSE = sql`1 = 0`;

/** Known without asking the database. */
export const isNoGuest = ({ role }: Hearer): boolean => role !== undefined && role !== 'guest';

export function isGuest({ org, id, role }: Hearer): Sql {
  if (role !== undefined) return role === 'guest' ? TRUE : FALSE;
  const guest = sql`org = ${org} AND id = ${id} AND role = 'guest'`;
  return sql`EXISTS (
    SELECT 1 FROM rowcast_users WHERE ${guest} UNION ALL SELECT 1 FROM rowcast_keys WHERE ${guest})`;
}

export const memberships = ({ org, id }: Hearer): Sql =>
  sql`SELECT m.channel FROM rowcast_members m WHERE m.org = ${org} AND m.account_id = ${id}`;

/** The names of the org's channels that the reader may not read. */
export function closedTo(reader: Hearer): Sql {
  // By itself, this condition has an index.
  const isPrivate = sql`c.visibility = 'private'`;
  return sql`
    SELECT c.name FROM rowcast_channels c
    WHERE c.org = ${reader.org} AND ${isNoGuest(reader) ? isPrivate : sql`(${isPrivate} OR ${isGuest(reader)})`}
      AND NOT EXISTS (
        SELECT 1 FROM rowcast_members m
        WHERE m.org = c.org AND m.channel = c.name AND m.account_id = ${reader.id})`;
}

/** A guest is in few of an org's channels and anyone else in most, so each is given the short list. */
export function mayRead(reader: Hearer, channel: Sql): Sql {
  if (reader.role === 'guest') return sql`${channel} IN (${memberships(reader)})`;
  return sql`${channel} NOT IN (${closedTo(reader)})`;
}

export function onReadableChannel(reader: Hearer): Sql {
  const isReadable = mayRead(reader, sql`n.channel`);
  return reader.role === 'guest' ? isReadable : sql`n.recipient_id IS NULL AND ${isReadable}`;
}

export const addressedTo = (reader: Hearer): Sql => sql`n.recipient_id = ${reader.id}`;

/** What a guest sent in an earlier role gives it no right. */
export const sentBy = (reader: Reader): Sql =>
  sql`(n.sender_id = ${reader.id} AND NOT (${isGuest(reader)}))`;

export const inAudience = (reader: Hearer): Sql =>
  sql`(${addressedTo(reader)} OR (${onReadableChannel(reader)}))`;

/** Each is a part of one statement. A guest in more channels has them read together. */
const MOST_CHANNELS_APART = 100;

/**
 * Makes each of a guest's channels an audience of its own, so that a page walks each one's index.
 * Asked for all at once, Postgres walks the whole org, and SQLite sorts all that is in them.
 */
export async function splitByChannel(
  db: Connection,
  reader: Reader,
  audiences: Sql[],
): Promise<Sql[]> {
  if (reader.role !== 'guest') return audiences;
  const others = audiences.filter((it) => it.text !== onReadableChannel(reader).text);
  if (others.length === audiences.length) return audiences;
  const rows = await db.query<{ channel: string }>(
    sql`${memberships(reader)} ${limitTo(MOST_CHANNELS_APART + 1)}`,
  );
  if (rows.length > MOST_CHANNELS_APART) return audiences;
  return [...others, ...rows.map(({ channel }) => sql`n.channel = ${channel}`)];
}

/** The row, with its document as the reader may see it. */
export function shownTo<Row extends { document: string }>({ id, role }: Reader, row: Row): Row {
  if (role !== 'guest') return row;
  const shown = shownToGuest(JSON.parse(row.document) as Notification, id);
  return { ...row, document: JSON.stringify(shown) };
}

/** A condition as 1 or 0. */
export const asBit = (condition: Sql): Sql => sql`(CASE WHEN ${condition} THEN 1 ELSE 0 END)`;

/**
 * A condition that no planner sees through, which keeps it off a poor index. Postgres guesses that
 * nearly all rows pass a `<>`; for an `=` it would expect few, and sort them all to get one page.
 */
export const unindexed = (condition: Sql): Sql => sql`${asBit(condition)} <> 0`;
