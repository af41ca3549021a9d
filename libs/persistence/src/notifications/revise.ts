import sql, { bulk, type Sql } from 'sql-template-tag';
import { type Notification, rankOf } from '#domain';
import type { Connection } from '../connection.js';
import type { SearchIndex } from '../engine.js';

export interface Revision {
  org: string;
  seq: number;
  before: Notification;
  after: Notification;
}

/** The key under which the tally counts a notification `n`. */
export const STREAM_OF_N = sql`coalesce('#' || n.channel, '@' || n.recipient_id)`;

/** Takes the notification, as it is stored now, out of the unread tally or puts it in. */
export const correctTally = (seq: number, delta: Sql): Sql => sql`
  INSERT INTO rowcast_tally_corrections (org, stream, rank, seq, delta)
  SELECT n.org, ${STREAM_OF_N}, n.rank, n.seq, ${delta} FROM rowcast_notifications n
  WHERE n.seq = ${seq} AND n.status <> 'withdrawn'
  ON CONFLICT (org, stream, rank, seq)
  DO UPDATE SET delta = rowcast_tally_corrections.delta + excluded.delta`;

/** Stores a changed notification, and keeps all that was derived from it in step. */
export async function storeRevision(
  tx: Connection,
  search: SearchIndex,
  { org, seq, before, after }: Revision,
): Promise<void> {
  const movesInTally = before.priority !== after.priority || after.status === 'withdrawn';
  if (movesInTally) await tx.query(correctTally(seq, sql`-1`));
  await search.forget(tx, sql`seq = ${seq}`);
  await tx.query(sql`
    UPDATE rowcast_notifications
    SET rank = ${rankOf(after.priority)}, status = ${after.status}, document = ${JSON.stringify(after)}
    WHERE seq = ${seq} AND org = ${org}`);
  await search.remember(tx, seq);
  if (movesInTally) await tx.query(correctTally(seq, sql`1`));

  for (const tag of before.tags.filter((it) => !after.tags.includes(it))) {
    await tx.query(
      sql`DELETE FROM rowcast_tags WHERE org = ${org} AND tag = ${tag} AND seq = ${seq}`,
    );
  }
  const added = after.tags.filter((it) => !before.tags.includes(it)).map((tag) => [org, tag, seq]);
  if (added.length > 0) {
    await tx.query(sql`INSERT INTO rowcast_tags (org, tag, seq) VALUES ${bulk(added)}`);
  }
}
