import sql, { type Sql } from 'sql-template-tag';
import type { IndexProgress, SearchIndex } from '../engine.js';
import { limitTo } from '../lists.js';

const ROWS_PER_STEP = 1000;
const PAGES_PER_MERGE = 200;

const indexedThrough = sql`(SELECT seq FROM rowcast_search_progress)`;

/** The index stores no text, so removing a row takes the very values that it was added with. */
const entriesWhere = (condition: Sql): Sql => sql`
  SELECT seq, hex(org) AS org,
    json_extract(document, '$.title') || ' ' || json_extract(document, '$.message') || ' ' ||
    coalesce(source, '') || ' ' ||
    coalesce((SELECT group_concat(value, ' ') FROM json_each(document, '$.tags')), '') AS words
  FROM rowcast_notifications WHERE ${condition}`;

const insertWhere = (condition: Sql): Sql =>
  sql`INSERT INTO rowcast_search (rowid, org, words) ${entriesWhere(condition)}`;

const phrase = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/**
 * FTS5, filled behind the publishers rather than by a trigger: indexing in bulk is several times
 * cheaper, and a program that publishes with plain SQL needs no FTS5 in its own SQLite.
 */
export const sqliteSearch: SearchIndex = {
  matching(org, words) {
    const phrases = words.map(({ text, isPrefix }) => phrase(text) + (isPrefix ? '*' : ''));
    const query = `org:${phrase(Buffer.from(org).toString('hex'))} AND words:(${phrases.join(' ')})`;
    return {
      from: sql`rowcast_search CROSS JOIN rowcast_notifications n ON n.seq = rowcast_search.rowid`,
      where: sql`rowcast_search MATCH ${query}`,
      seq: sql`rowcast_search.rowid`,
    };
  },

  text: sql`(json_extract(n.document, '$.title') || ' ' || json_extract(n.document, '$.message'))`,

  async progress(db) {
    const [progress] = await db.query<IndexProgress>(sql`
      SELECT ${indexedThrough} AS "indexed",
        coalesce((SELECT max(seq) FROM rowcast_notifications), 0) AS newest`);
    return progress ?? { indexed: 0, newest: 0 };
  },

  async advance(tx) {
    const [step] = await tx.query<{ last: number | null }>(sql`
      SELECT max(seq) AS last FROM (
        SELECT seq FROM rowcast_notifications WHERE seq > ${indexedThrough}
        ORDER BY seq ${limitTo(ROWS_PER_STEP)})`);
    if (!step?.last) return;
    await tx.query(insertWhere(sql`seq > ${indexedThrough} AND seq <= ${step.last}`));
    await tx.query(sql`UPDATE rowcast_search_progress SET seq = ${step.last}`);
  },

  async forget(tx, seqs) {
    const indexed = sql`${seqs} AND +seq <= ${indexedThrough}`;
    await tx.query(sql`
      INSERT INTO rowcast_search (rowcast_search, rowid, org, words)
      SELECT 'delete', seq, org, words FROM (${entriesWhere(indexed)})`);
  },

  // FTS5 keeps a forgotten row's words until it merges. Its secure-delete option would spare this,
  // but changes the format to one that an application's older SQLite cannot open.
  async compact(tx, isFirstStep) {
    const changes = async (): Promise<number> =>
      (await tx.query<{ n: number }>(sql`SELECT total_changes() AS n`))[0]?.n ?? 0;
    const before = await changes();
    // A negative number starts a merge of everything.
    const pages = isFirstStep ? -PAGES_PER_MERGE : PAGES_PER_MERGE;
    await tx.query(
      sql`INSERT INTO rowcast_search (rowcast_search, rank) VALUES ('merge', ${pages})`,
    );
    return (await changes()) - before > 1;
  },

  async remember(tx, seq) {
    await tx.query(insertWhere(sql`seq = ${seq} AND seq <= ${indexedThrough}`));
  },
};
