// For each block of seqs, how many of an org's channel notifications in it are not withdrawn. So
// counting them all visits neither the notifications nor the channels.
import sql, { raw, type Sql } from 'sql-template-tag';
import type { Connection } from '../connection.js';
import { unindexed } from '../notifications/audience.js';

/** Stored counts depend on it. */
export const BLOCK_SIZE = 1024;

const BLOCK = raw(`seq / ${BLOCK_SIZE}`);
const IS_COUNTED = unindexed(sql`recipient_id IS NULL AND status <> 'withdrawn'`);

/** How many blocks have been counted. They are whole: no notification will join them. */
export const COUNTED_BLOCKS = sql`(SELECT blocks FROM rowcast_block_progress WHERE id = 1)`;

// The condition and the body of each engine's trigger.
export const IS_WITHDRAWAL = `NEW.status = 'withdrawn' AND OLD.status <> 'withdrawn' AND NEW.recipient_id IS NULL`;
export const UNCOUNT = `UPDATE rowcast_block_counts SET notifications = notifications - 1
  WHERE org = NEW.org AND block = NEW.seq / ${BLOCK_SIZE}`;

export const countsAmong = (seqs: Sql): Sql => sql`
  SELECT org, ${BLOCK} AS block, count(*) AS notifications FROM rowcast_notifications
  WHERE ${seqs} AND ${IS_COUNTED} GROUP BY org, ${BLOCK}`;

/** Called before these notifications are deleted. */
export async function uncount(tx: Connection, seqs: Sql): Promise<void> {
  await tx.query(sql`
    UPDATE rowcast_block_counts SET notifications = rowcast_block_counts.notifications - gone.notifications
    FROM (${countsAmong(seqs)}) gone
    WHERE rowcast_block_counts.org = gone.org AND rowcast_block_counts.block = gone.block`);
  await tx.query(sql`
    DELETE FROM rowcast_block_counts WHERE notifications = 0
      AND (org, block) IN (SELECT org, ${BLOCK} FROM rowcast_notifications WHERE ${seqs})`);
}

/** The org's channel notifications after `floor`: whole blocks by their counts, both ends by an index. */
export function onAnyChannelAfter(org: string, floor: number, countedBlocks: number): Sql {
  const first = Math.floor(floor / BLOCK_SIZE) + 1;
  const end = Math.max(first, countedBlocks);
  const among = (seqs: Sql): Sql => sql`
    (SELECT count(*) FROM rowcast_notifications WHERE org = ${org} AND recipient_id IS NULL AND ${seqs})
    - (SELECT count(*) FROM rowcast_notifications
      WHERE org = ${org} AND status = 'withdrawn' AND ${seqs} AND ${unindexed(sql`recipient_id IS NULL`)})`;
  return sql`
    ${among(sql`seq > ${floor} AND seq < ${first * BLOCK_SIZE}`)}
    + (SELECT coalesce(sum(notifications), 0) FROM rowcast_block_counts
      WHERE org = ${org} AND block >= ${first} AND block < ${end})
    + ${among(sql`seq >= ${end * BLOCK_SIZE}`)}`;
}
