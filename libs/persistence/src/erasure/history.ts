import sql, { bulk, empty, join, type Sql } from 'sql-template-tag';
import type { Connection } from '../connection.js';
import type { SearchIndex } from '../engine.js';
import { chunksOf, limitTo } from '../lists.js';
import { type ListedRow, notificationOf } from '../notifications/listing.js';
import { deleteBySeq } from '../notifications/prune.js';
import type { Stage } from './erasure.js';

const ROWS_PER_STEP = 200;

/** Deletes notifications with what is filed under their seq. The tally and the counts are the caller's. */
export async function deleteFiled(
  tx: Connection,
  search: SearchIndex,
  org: string,
  rows: ListedRow[],
): Promise<void> {
  const tags = rows.flatMap((row) =>
    notificationOf(row).tags.map((tag) => [org, tag, sql`CAST(${row.seq} AS BIGINT)`]),
  );
  for (const chunk of chunksOf(tags, 250)) {
    await tx.query(sql`
      DELETE FROM rowcast_tags
      WHERE (org, tag, seq) IN (SELECT column1, column2, column3 FROM (VALUES ${bulk(chunk)}) tags)`);
  }
  await deleteBySeq(tx, search, sql`seq IN (${join(rows.map(({ seq }) => seq))})`);
}

/** Deletes the notifications of a channel, oldest first, or of a whole org. */
export const deleteHistory: Stage =
  (_, { org, kind, target, through }) =>
  async (tx, { search }) => {
    const which =
      kind === 'channel' ? sql`AND channel = ${target} AND seq <= ${through} ORDER BY seq` : empty;
    const rows = await tx.query<ListedRow>(sql`
      SELECT seq, document FROM rowcast_notifications WHERE org = ${org} ${which} ${limitTo(ROWS_PER_STEP)}`);
    if (rows.length === 0) return null;
    await deleteFiled(tx, search, org, rows);
    return 0;
  };

/** Deletes some of the rows that `where` picks by the start of their `key`. Says whether there were any. */
export async function deleteSome(
  tx: Connection,
  table: Sql,
  key: Sql,
  where: Sql,
): Promise<boolean> {
  const deleted = await tx.query(sql`
    DELETE FROM ${table} WHERE (${key}) IN (SELECT ${key} FROM ${table} WHERE ${where} ${limitTo(500)})
    RETURNING 1`);
  return deleted.length > 0;
}

export const compactSearch: Stage =
  (_, { progress }) =>
  async (tx, { search }) =>
    (await search.compact?.(tx, progress === 0)) ? 1 : null;
