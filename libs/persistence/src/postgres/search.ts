import sql, { type Sql } from 'sql-template-tag';
import type { Connection } from '../connection.js';
import type { IndexProgress, SearchIndex } from '../engine.js';
import { type ListedRow, notificationOf } from '../notifications/listing.js';
import { toQuery, toVector } from './words.js';

const ROWS_PER_STEP = 500;

/** Words are split on the event loop, so a step of long messages is cut short. */
const BYTES_PER_STEP = 512 * 1024;

/** The number of matches from which a search walks the history rather than listing them all. */
const COMMON_FROM = 2000;

const indexedThrough = sql`(SELECT seq FROM rowcast_search_progress)`;

/** Indexes the first of the notifications that meet the condition, and gives the last seq. */
async function indexWhere(tx: Connection, condition: Sql): Promise<number | undefined> {
  const rows = await tx.query<ListedRow & { org: string }>(sql`
    SELECT seq, org, document FROM (
      SELECT seq, org, document,
        sum(octet_length(document)) OVER (ORDER BY seq) - octet_length(document) AS bytes_before
      FROM rowcast_notifications WHERE ${condition} ORDER BY seq LIMIT ${ROWS_PER_STEP}) waiting
    WHERE bytes_before < ${BYTES_PER_STEP} ORDER BY seq`);
  const vectors = rows.map((row) => {
    const { title, message, source, tags } = notificationOf(row);
    return toVector(row.org, [title, message, source, ...tags].join(' '));
  });
  await tx.query(sql`
    INSERT INTO rowcast_search (seq, words)
    SELECT * FROM unnest(${rows.map(({ seq }) => seq)}::bigint[], ${vectors}::tsvector[])`);
  return rows.at(-1)?.seq;
}

/** A GIN index over a table of words, filled behind the publishers as on SQLite. */
export const postgresSearch: SearchIndex = {
  // The planner takes any word that it has no statistics on for one in 200, and may then look for it
  // by reading the table backwards. So the index is asked first, and only a common word is left to it.
  async matching(org, words, db) {
    const matches = sql`w.words @@ ${toQuery(org, words)}::tsquery`;
    const found = await db.query<{ seq: number }>(sql`
      WITH found AS MATERIALIZED (SELECT seq FROM rowcast_search w WHERE ${matches})
      SELECT seq FROM found LIMIT ${COMMON_FROM}`);
    if (found.length < COMMON_FROM) {
      const where = sql`n.seq = ANY (${found.map(({ seq }) => seq)}::bigint[])`;
      return { from: sql`rowcast_notifications n`, where, seq: sql`n.seq` };
    }
    const from = sql`rowcast_search w JOIN rowcast_notifications n ON n.seq = w.seq`;
    return { from, where: matches, seq: sql`w.seq` };
  },

  text: sql`concat(n.document::json ->> 'title', ' ', n.document::json ->> 'message') COLLATE "C"`,

  async progress(db) {
    const [progress] = await db.query<IndexProgress>(sql`
      SELECT ${indexedThrough} AS indexed, coalesce(max(seq), 0) AS newest FROM rowcast_notifications`);
    return progress ?? { indexed: 0, newest: 0 };
  },

  async advance(tx) {
    const last = await indexWhere(tx, sql`seq > ${indexedThrough}`);
    if (last) await tx.query(sql`UPDATE rowcast_search_progress SET seq = ${last}`);
  },

  async forget(tx, seqs) {
    await tx.query(sql`DELETE FROM rowcast_search WHERE ${seqs}`);
  },

  async remember(tx, seq) {
    await indexWhere(tx, sql`seq = ${seq} AND seq <= ${indexedThrough}`);
  },
};
