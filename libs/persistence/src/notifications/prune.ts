import sql, { bulk, type Sql } from 'sql-template-tag';
import type { Connection } from '../connection.js';
import type { SearchIndex } from '../engine.js';
import { chunksOf, limitTo } from '../lists.js';
import { uncount } from '../inbox/blocks.js';
import { deleteSnoozes } from '../inbox/delete-snoozes.js';
import { RANKS } from '../inbox/unread-count.js';
import { type ListedRow, notificationOf } from './listing.js';
import { STREAM_OF_N } from './revise.js';

/** The tables whose rows belong to one notification, and can be found by its seq. */
const FILED_BY_SEQ = [
  sql`rowcast_item_states`,
  sql`rowcast_deliveries`,
  sql`rowcast_open_keys`,
  sql`rowcast_notifications`,
];

/** Deletes the notifications whose `seq` meets the condition. Tags and counts are the caller's. */
export async function deleteBySeq(tx: Connection, search: SearchIndex, seqs: Sql): Promise<void> {
  await search.forget(tx, seqs);
  await uncount(tx, seqs);
  await deleteSnoozes(tx, seqs);
  for (const table of FILED_BY_SEQ) await tx.query(sql`DELETE FROM ${table} WHERE ${seqs}`);
}

/** Deletes the oldest notifications, up to `last`, with all that was derived from them. */
export async function deleteNotifications(
  tx: Connection,
  search: SearchIndex,
  last: number,
): Promise<void> {
  const doomed = sql`rowcast_notifications n WHERE n.seq <= ${last}`;
  const rows = await tx.query<ListedRow & { org: string }>(
    sql`SELECT n.seq, n.org, n.document FROM ${doomed}`,
  );
  const tags = rows.flatMap((row) => notificationOf(row).tags.map((tag) => [row.org, tag]));
  const distinct = [...new Map(tags.map((pair) => [pair.join(' '), pair])).values()];
  for (const chunk of chunksOf(distinct, 250)) {
    await tx.query(sql`
      DELETE FROM rowcast_tags
      WHERE (org, tag) IN (SELECT column1, column2 FROM (VALUES ${bulk(chunk)}) pairs) AND seq <= ${last}`);
  }

  const streams = sql`
    (org, stream, rank) IN (
      SELECT n.org, ${STREAM_OF_N}, ranks.rank FROM ${RANKS} ranks CROSS JOIN ${doomed})
    AND seq <= ${last}`;
  await tx.query(sql`DELETE FROM rowcast_tally WHERE ${streams}`);
  await tx.query(sql`DELETE FROM rowcast_tally_corrections WHERE ${streams}`);
  await tx.query(sql`
    UPDATE rowcast_channels SET notification_count = notification_count - gone.count
    FROM (
      SELECT org, channel, count(*) AS count FROM (SELECT n.org, n.channel FROM ${doomed} ${limitTo(rows.length)}) oldest
      GROUP BY org, channel) gone
    WHERE rowcast_channels.org = gone.org AND rowcast_channels.name = gone.channel`);
  await deleteBySeq(tx, search, sql`seq <= ${last}`);
}
