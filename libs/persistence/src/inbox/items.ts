import sql, { empty, join, type Sql } from 'sql-template-tag';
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

export type ItemRow = ListedRow & Record<`is_${ItemFlag}`, number> & { until: number | null };

export const stateColumns = (watermarks: Watermarks): Sql =>
  join(
    ITEM_FLAGS.map((flag) => sql`, ${flagValue(flag, watermarks)} AS ${stateColumn(flag)}`),
    '',
    ', z.due_at AS until',
  );

export function itemOf(row: ItemRow): InboxItem {
  const state: InboxItem['state'] = {
    delivered: row.is_delivered === 1,
    read: row.is_read === 1,
    dismissed: row.is_dismissed === 1,
    archived: row.is_archived === 1,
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
