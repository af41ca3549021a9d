import sql, { join, type Sql } from 'sql-template-tag';
import type { Connection } from '../connection.js';
import type { NotificationSource } from '../engine.js';
import { WordIndex } from '../search/search-index.js';
import { inOrder, textOf } from '../search/words.js';
import { toOldQuery, toQuery, toVector } from './words.js';

/** The number of matches from which a search walks the history rather than listing them all. */
const COMMON_FROM = 2000;

// The planner takes any word that it has no statistics on for one in 200, and may then look for it
// by reading the table backwards. So the index is asked first, and only a common word is left to it.
async function sourceOf(db: Connection, matches: Sql): Promise<NotificationSource> {
  const found = await db.query<{ seq: number }>(sql`
    WITH found AS MATERIALIZED (SELECT seq FROM rowcast_search w WHERE ${matches})
    SELECT seq FROM found LIMIT ${COMMON_FROM}`);
  if (found.length < COMMON_FROM) {
    const where = sql`n.seq = ANY (${found.map(({ seq }) => seq)}::bigint[])`;
    return { from: sql`rowcast_notifications n`, where, seq: sql`n.seq` };
  }
  const from = sql`rowcast_search w JOIN rowcast_notifications n ON n.seq = w.seq`;
  return { from, where: matches, seq: sql`w.seq` };
}

/** A GIN index over a table of words, filled behind the publishers as on SQLite. */
export const postgresSearch = new WordIndex({
  async add(tx, entries) {
    await tx.query(sql`
      INSERT INTO rowcast_search (seq, words, in_order)
      SELECT * FROM unnest(
        ${entries.map(({ seq }) => seq)}::bigint[],
        ${entries.map(({ org, words }) => toVector(org, words))}::tsvector[],
        ${entries.map(({ words }) => inOrder(words))}::text[])`);
  },

  // A tsvector keeps only 255 places of a word, so the order is checked in the text.
  matching(org, phrases, db) {
    const ordered = phrases
      .filter(({ words, after }) => words.length > 1 || after)
      .map((phrase) => sql`strpos(w.in_order, ${textOf(phrase)}) > 0`);
    const hasAll = sql`w.words @@ ${toQuery(org, phrases)}::tsquery`;
    return sourceOf(db, join([hasAll, ...ordered], ' AND '));
  },

  matchingOld: (org, terms, db) =>
    sourceOf(db, sql`w.words @@ ${toOldQuery(org, terms)}::tsquery AND w.in_order IS NULL`),

  text: sql`concat(n.document::json ->> 'title', ' ', n.document::json ->> 'message') COLLATE "C"`,

  async forget(tx, seqs) {
    await tx.query(sql`DELETE FROM rowcast_search WHERE ${seqs}`);
  },
});
