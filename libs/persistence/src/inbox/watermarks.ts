// An account's state on an item is a watermark, which holds for all items up to a seq, unless a row in
// rowcast_item_states (aliased `s`) says otherwise. So publishing writes nothing for each user,
// and "read all" moves one number.
import sql, { empty, join, raw, type Sql } from 'sql-template-tag';
import { ITEM_FLAGS, type ItemFlag, type ItemState, type Reader, unauthorized } from '#domain';
import type { Connection } from '../connection.js';
import { limitTo } from '../lists.js';
import { asBit } from '../notifications/audience.js';
import { withOnePlan } from '../statement.js';
import { deleteSnoozes } from './delete-snoozes.js';

export type Watermarks = Record<ItemFlag, number>;

// Spelled exactly as in their partial indexes, or those would not be used.
export const REOPENED = sql`(is_read = 0 OR is_dismissed = 0 OR is_archived = 0)`;
export const SETTLED = sql`(is_read = 1 OR is_dismissed = 1 OR is_archived = 1)`;

const FEED_HEAD = sql`(SELECT max(id) FROM rowcast_feed)`;

export const ownedBy = ({ org, id }: Reader): Sql => sql`org = ${org} AND account_id = ${id}`;

export const stateColumn = (flag: ItemFlag): Sql => raw(`is_${flag}`);

export function flagsOf(state: Partial<ItemState>): [ItemFlag, boolean][] {
  return ITEM_FLAGS.flatMap((flag) => (state[flag] === undefined ? [] : [[flag, state[flag]]]));
}

/** The reader's exception `s` and snooze `z` on each notification `n`, looked up by their whole key. */
export const joinStates = ({ id }: Reader): Sql => sql`
  LEFT JOIN rowcast_item_states s ON s.org = n.org AND s.account_id = ${id} AND s.seq = n.seq
  LEFT JOIN rowcast_snoozes z ON z.org = n.org AND z.account_id = ${id} AND z.seq = n.seq`;

export function flagValue(flag: ItemFlag, watermarks: Watermarks): Sql {
  const unlessSticky = flag === 'dismissed' ? sql`AND n.dismissible = 1` : empty;
  return sql`coalesce(s.${stateColumn(flag)}, ${asBit(sql`n.seq <= ${watermarks[flag]} ${unlessSticky}`)})`;
}

/** It is written with `<>` for the reason that `unindexed` gives. */
export function hasState(state: Partial<ItemState>, watermarks: Watermarks): Sql {
  const each = flagsOf(state).map(
    ([flag, on]) => sql`${flagValue(flag, watermarks)} <> ${Number(!on)}`,
  );
  return join([sql`1 = 1`, ...each], ' AND ');
}

/** `columns` are read in the same trip. They start with a comma. */
export async function readWatermarks<More = unknown>(
  db: Connection,
  reader: Reader,
  columns = empty,
): Promise<Watermarks & More> {
  const [watermarks] = await db.query<Watermarks & More>(
    withOnePlan(sql`
    SELECT delivered_through AS delivered, read_through AS "read",
      dismissed_through AS dismissed, archived_through AS archived ${columns}
    FROM rowcast_inboxes WHERE ${ownedBy(reader)}`),
  );
  if (!watermarks) throw unauthorized('This account was removed.');
  return watermarks;
}

export const EXCEPTIONS_PER_STEP = 500;

/**
 * Clears the next of the states that contradict these flags, which are all on or all off. Each such
 * item is then as it was, or as it will be. Gives the seq to go on after, or null at the end.
 */
export async function clearExceptions(
  tx: Connection,
  reader: Reader,
  flags: [ItemFlag, boolean][],
  after: number,
): Promise<number | null> {
  const candidates = sql`
    ${ownedBy(reader)} AND ${flags.some(([, on]) => on) ? REOPENED : SETTLED} AND seq > ${after}`;
  const [last] = await tx.query<{ seq: number }>(sql`
    SELECT seq FROM rowcast_item_states WHERE ${candidates}
    ORDER BY seq ${limitTo(1)} OFFSET ${EXCEPTIONS_PER_STEP - 1}`);
  for (const [flag, on] of flags) {
    await tx.query(sql`
      UPDATE rowcast_item_states SET ${stateColumn(flag)} = NULL
      WHERE ${candidates} ${last ? sql`AND seq <= ${last.seq}` : empty} AND ${stateColumn(flag)} = ${Number(!on)}`);
  }
  return last?.seq ?? null;
}

/** Sets or clears a flag on everything, once its exceptions are cleared. */
export async function moveWatermark(
  tx: Connection,
  reader: Reader,
  flag: ItemFlag,
  on: boolean,
): Promise<void> {
  const cleared = flag === 'read' ? sql`joined` : sql`0`;
  await tx.query(sql`
    UPDATE rowcast_inboxes SET ${raw(`${flag}_through`)} = ${on ? FEED_HEAD : cleared}
    WHERE ${ownedBy(reader)}`);
}

/** What predates an account counts as delivered and read. */
export async function openInbox(tx: Connection, { org, id }: Reader): Promise<void> {
  await tx.query(sql`
    INSERT INTO rowcast_inboxes
      (org, account_id, joined, delivered_through, read_through, dismissed_through, archived_through)
    VALUES (${org}, ${id}, ${FEED_HEAD}, ${FEED_HEAD}, ${FEED_HEAD}, 0, 0)`);
}

export async function deleteInbox(tx: Connection, reader: Reader): Promise<void> {
  await tx.query(sql`DELETE FROM rowcast_inboxes WHERE ${ownedBy(reader)}`);
  await tx.query(sql`DELETE FROM rowcast_item_states WHERE ${ownedBy(reader)}`);
  await deleteSnoozes(tx, ownedBy(reader));
  await tx.query(sql`DELETE FROM rowcast_preferences WHERE ${ownedBy(reader)}`);
}
