import sql, { join, type Sql } from 'sql-template-tag';
import type { Connection } from '../connection.js';
import type { NotificationSource } from '../engine.js';
import { WordIndex } from '../search/search-index.js';
import { OLD_THROUGH } from '../search/word-store.js';
import { inOrder, type Phrase, textOf, WORD_LENGTH } from '../search/words.js';

const PAGES_PER_MERGE = 200;

/** It keeps the words of each row, so removing one does not depend on how this Node would split it. */
const WORDS = sql`rowcast_search_words`;
const OLD_WORDS = sql`rowcast_search`;

const hex = (org: string): string => Buffer.from(org).toString('hex');

const quoted = (text: string, isPrefix: boolean): string =>
  `"${text.replaceAll('"', '""')}"${isPrefix ? '*' : ''}`;

/** SQLite does not shorten the words that it splits itself, so one that was cut is a prefix. */
const phraseText = ({ words, isPrefix }: Phrase): string =>
  words
    .map((word, at) =>
      quoted(word, word.length >= WORD_LENGTH || (isPrefix && at === words.length - 1)),
    )
    .join(' + ');

const SEARCHED_TEXT = sql`
  json_extract(document, '$.title') || ' ' || json_extract(document, '$.message') || ' ' ||
  coalesce(source, '') || ' ' ||
  coalesce((SELECT group_concat(value, ' ') FROM json_each(document -> '$.tags')), '')`;

function matchingIn(table: Sql, org: string, phrases: string[], also: Sql[]): NotificationSource {
  const query = `org:"${hex(org)}" AND words:(${phrases.join(' ')})`;
  return {
    from: sql`${table} CROSS JOIN rowcast_notifications n ON n.seq = ${table}.rowid`,
    where: join([sql`${table} MATCH ${query}`, ...also], ' AND '),
    seq: sql`${table}.rowid`,
  };
}

/** Says whether there was anything to merge. */
async function merge(tx: Connection, table: Sql, pages: number): Promise<boolean> {
  const changes = async (): Promise<number> =>
    (await tx.query<{ n: number }>(sql`SELECT total_changes() AS n`))[0]?.n ?? 0;
  const before = await changes();
  await tx.query(sql`INSERT INTO ${table} (${table}, rank) VALUES ('merge', ${pages})`);
  return (await changes()) - before > 1;
}

/**
 * FTS5, filled behind the publishers rather than by a trigger: indexing in bulk is several times
 * cheaper, and a program that publishes with plain SQL needs no FTS5 in its own SQLite.
 */
export const sqliteSearch = new WordIndex({
  async add(tx, entries) {
    const rows = entries.map(({ seq, org, words }) => [seq, hex(org), inOrder(words)]);
    await tx.query(sql`
      INSERT INTO ${WORDS} (rowid, org, words)
      SELECT value ->> 0, value ->> 1, value ->> 2 FROM json_each(${JSON.stringify(rows)})`);
  },

  // The table's tokenizer treats ASCII as `wordsOf` does.
  plain: {
    condition: sql`length(document) = octet_length(document)`,
    async add(tx, seqs) {
      await tx.query(sql`
        INSERT INTO ${WORDS} (rowid, org, words)
        SELECT seq, hex(org), ${SEARCHED_TEXT} FROM rowcast_notifications WHERE ${seqs}`);
    },
  },

  matching: (org, phrases) =>
    matchingIn(
      WORDS,
      org,
      phrases.map(phraseText),
      phrases.filter(({ after }) => after).map((it) => sql`instr(${WORDS}.words, ${textOf(it)})`),
    ),

  matchingOld: (org, terms) =>
    matchingIn(
      OLD_WORDS,
      org,
      terms.map((term) => quoted(term, term.endsWith('*'))),
      [],
    ),

  text: sql`(json_extract(n.document, '$.title') || ' ' || json_extract(n.document, '$.message'))`,

  async forget(tx, seqs) {
    // The old index stores no text, so removing a row takes the very values that it was added with.
    await tx.query(sql`
      INSERT INTO ${OLD_WORDS} (${OLD_WORDS}, rowid, org, words)
      SELECT 'delete', seq, hex(org), ${SEARCHED_TEXT}
      FROM rowcast_notifications
      WHERE ${seqs} AND +seq <= ${OLD_THROUGH}
        AND NOT EXISTS (SELECT 1 FROM ${WORDS} WHERE rowid = seq)`);
    await tx.query(sql`
      DELETE FROM ${WORDS} WHERE rowid IN (SELECT seq FROM rowcast_notifications WHERE ${seqs})`);
  },

  // FTS5 keeps a forgotten row's words until it merges. Its secure-delete option would spare this,
  // but changes the format to one that an application's older SQLite cannot open.
  async compact(tx, isFirstStep) {
    // A negative number starts a merge of everything.
    const pages = isFirstStep ? -PAGES_PER_MERGE : PAGES_PER_MERGE;
    return [await merge(tx, WORDS, pages), await merge(tx, OLD_WORDS, pages)].includes(true);
  },

  async clearOld(tx) {
    await tx.query(sql`INSERT INTO ${OLD_WORDS} (${OLD_WORDS}) VALUES ('delete-all')`);
  },
});
