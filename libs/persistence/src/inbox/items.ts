import sql, { empty, join, raw, type Sql } from 'sql-template-tag';
import {
  type EventKind,
  type FeedEntry,
  type InboxItem,
  iso,
  ITEM_FLAGS,
  type ItemFlag,
  type ItemState,
  notFound,
  type Reader,
} from '#domain';
import type { Connection } from '../connection.js';
import { unindexed, inAudience, sentBy, shownTo } from '../notifications/audience.js';
import { type ListedRow, notificationOf } from '../notifications/listing.js';
import {
  flagsOf,
  flagValue,
  joinStates,
  type Watermarks,
  readWatermarks,
  stateColumn,
} from './watermarks.js';

export type ItemRow = ListedRow & { flags: number; until: number | null };

const BITS: Record<ItemFlag, number> = { delivered: 1, read: 2, dismissed: 4, archived: 8 };

/** A driver's cost is for each column, so the flags travel as the bits of one. */
export function stateColumns(watermarks: Watermarks): Sql {
  const bits = ITEM_FLAGS.map((it) => sql`${raw(String(BITS[it]))} * ${flagValue(it, watermarks)}`);
  return sql`, ${join(bits, ' + ')} AS flags, z.due_at AS until`;
}

export function itemOf(row: ItemRow): InboxItem {
  const state: InboxItem['state'] = {
    delivered: (row.flags & BITS.delivered) !== 0,
    read: (row.flags & BITS.read) !== 0,
    dismissed: (row.flags & BITS.dismissed) !== 0,
    archived: (row.flags & BITS.archived) !== 0,
  };
  if (row.until !== null) state.snoozedUntil = iso(row.until);
  return Object.assign(notificationOf(row), { state });
}

export function ownEvent(
  reader: Reader,
  kind: EventKind,
  subject: string,
  data: object,
): FeedEntry {
  return { org: reader.org, kind, subject, witnessId: reader.id, payload: JSON.stringify(data) };
}

/** A sender may file away what it sent, but only the audience can have received or read it. */
function actableBy(reader: Reader, effect: Partial<ItemState>, ids: string[]): Sql {
  const who =
    effect.archived === undefined
      ? inAudience(reader)
      : sql`(${inAudience(reader)} OR ${sentBy(reader)})`;
  return sql`n.id IN (${join(ids)}) AND ${unindexed(sql`n.org = ${reader.org} AND ${who}`)}`;
}

export async function requireItem(
  db: Connection,
  reader: Reader,
  effect: Partial<ItemState>,
  id: string,
): Promise<{ seq: number; item: InboxItem }> {
  const [row] = await db.query<ItemRow>(sql`
    SELECT n.seq, n.document ${stateColumns(await readWatermarks(db, reader))}
    FROM rowcast_notifications n ${joinStates(reader)} WHERE ${actableBy(reader, effect, [id])}`);
  if (!row) throw notFound('notification in your inbox');
  return { seq: row.seq, item: itemOf(shownTo(reader, row)) };
}

/** Those of the ids that the effect can be applied to. It loads no document. */
export async function findActable(
  db: Connection,
  reader: Reader,
  effect: Partial<ItemState>,
  ids: string[],
): Promise<string[]> {
  const rows = await db.query<{ id: string }>(sql`
    SELECT n.id FROM rowcast_notifications n WHERE ${actableBy(reader, effect, ids)}
    ${effect.dismissed ? sql`AND n.dismissible <> 0` : empty}`);
  return rows.map(({ id }) => id);
}

export async function setState(
  tx: Connection,
  reader: Reader,
  effect: Partial<ItemState>,
  ids: string[],
): Promise<void> {
  const columns = flagsOf(effect).map(([flag]) => stateColumn(flag));
  await tx.query(sql`
    INSERT INTO rowcast_item_states (org, account_id, seq, ${join(columns)})
    SELECT n.org, ${reader.id}, n.seq, ${join(flagsOf(effect).map(([, on]) => (on ? sql`1` : sql`0`)))}
    FROM rowcast_notifications n WHERE ${actableBy(reader, effect, ids)}
    ON CONFLICT (org, account_id, seq)
    DO UPDATE SET ${join(columns.map((column) => sql`${column} = excluded.${column}`))}`);
}
