import sql, { empty, join, type Sql } from 'sql-template-tag';
import { invalidField } from '#domain';
import type { Connection } from '../connection.js';
import type { IndexProgress, NotificationSource, Search, SearchIndex } from '../engine.js';
import { containing, countWithin, limitTo } from '../lists.js';
import { type ListedRow, notificationOf } from '../notifications/listing.js';
import { INDEXED_THROUGH, OLD_THROUGH, type WordStore } from './word-store.js';
import { phraseOf, wordsOf } from './words.js';

const MAX_TERMS = 64;
const ROWS_PER_STEP = 1000;

/** Words are split on the event loop, so a step of long messages is cut short. */
const BYTES_PER_STEP = 256 * 1024;

/** How much more fits in a step when the database does the splitting. */
const PLAIN_SPEEDUP = sql`4`;

/** The old words hold no symbol, and each unspaced run whole. */
const isOldWord = (term: string): boolean =>
  /[\p{L}\p{N}]/u.test(term) &&
  !/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]/u.test(term);

function termsOf(q: string): string[] {
  const terms = [...new Set(q.split(/\s+/).filter(Boolean))];
  if (terms.length <= MAX_TERMS) return terms;
  throw invalidField('q', `must hold at most ${MAX_TERMS} different terms`);
}

/** Decides what is indexed and what a search asks for, so that both engines find the same. */
export class WordIndex implements SearchIndex {
  constructor(private readonly store: WordStore) {}

  async find(org: string, q: string, db: Connection): Promise<Search> {
    const terms = termsOf(q).map((text) => ({ text, phrase: phraseOf(text) }));
    const conditions = terms.filter((it) => !it.phrase).map(({ text }) => this.contains(text));
    const phrases = terms.flatMap(({ phrase }) => phrase ?? []);
    if (phrases.length === 0) return { sources: [], conditions };

    // The old words are asked first, or a row that is indexed again meanwhile could be in neither.
    const indexed = terms.filter(({ phrase }) => phrase).map(({ text }) => text);
    const old = (await this.progress(db)).oldThrough > 0 ? [await this.old(org, indexed, db)] : [];
    return { sources: [await this.store.matching(org, phrases, db), ...old], conditions };
  }

  async progress(db: Connection): Promise<IndexProgress> {
    const [progress] = await db.query<IndexProgress>(sql`
      SELECT ${INDEXED_THROUGH} AS "indexed", ${OLD_THROUGH} AS "oldThrough",
        coalesce((SELECT max(seq) FROM rowcast_notifications), 0) AS newest`);
    return progress ?? { indexed: 0, oldThrough: 0, newest: 0 };
  }

  async advance(tx: Connection): Promise<void> {
    const step = await this.nextStep(tx, sql`seq > ${INDEXED_THROUGH}`, sql`ORDER BY seq`);
    if (!step) return;
    await this.add(tx, sql`seq BETWEEN ${step[0]} AND ${step[1]}`);
    await tx.query(sql`UPDATE rowcast_search_progress SET seq = ${step[1]}`);
  }

  async reindex(tx: Connection): Promise<void> {
    const step = await this.nextStep(tx, sql`seq <= ${OLD_THROUGH}`, sql`ORDER BY seq DESC`);
    if (step) {
      const seqs = sql`seq BETWEEN ${step[0]} AND ${step[1]}`;
      await this.forget(tx, seqs);
      await this.add(tx, seqs);
    }
    const oldThrough = step ? step[0] - 1 : 0;
    if (oldThrough === 0) await this.store.clearOld?.(tx);
    await tx.query(sql`UPDATE rowcast_search_progress SET old_through = ${oldThrough}`);
  }

  forget(tx: Connection, seqs: Sql): Promise<void> {
    return this.store.forget(tx, seqs);
  }

  remember(tx: Connection, seq: number): Promise<void> {
    return this.add(tx, sql`seq = ${seq} AND seq <= ${INDEXED_THROUGH}`);
  }

  async compact(tx: Connection, isFirstStep: boolean): Promise<boolean> {
    return (await this.store.compact?.(tx, isFirstStep)) ?? false;
  }

  /** The lowest and highest seq of a step's worth of notifications, if there are any. */
  private async nextStep(tx: Connection, where: Sql, order: Sql): Promise<[number, number] | null> {
    const { plain } = this.store;
    const cost = plain
      ? sql`octet_length(document) / CASE WHEN ${plain.condition} THEN ${PLAIN_SPEEDUP} ELSE 1 END`
      : sql`octet_length(document)`;
    const next = sql`
      SELECT seq, ${cost} AS bytes FROM rowcast_notifications WHERE ${where} ${order} ${limitTo(ROWS_PER_STEP)}`;
    const [all] = await tx.query<{ first: number | null; last: number; bytes: number }>(sql`
      SELECT min(seq) AS first, max(seq) AS last, sum(bytes) AS bytes FROM (${next}) step`);
    if (!all?.first) return null;
    if (all.bytes <= BYTES_PER_STEP) return [all.first, all.last];
    const rows = await tx.query<{ seq: number; bytes: number }>(next);
    const seqs = rows.slice(0, countWithin(rows, BYTES_PER_STEP)).map(({ seq }) => seq);
    return [Math.min(...seqs), Math.max(...seqs)];
  }

  private async add(tx: Connection, seqs: Sql): Promise<void> {
    const { plain } = this.store;
    await plain?.add(tx, sql`${seqs} AND ${plain.condition}`);
    const rows = await tx.query<ListedRow & { org: string }>(sql`
      SELECT seq, org, document FROM rowcast_notifications
      WHERE ${seqs} ${plain ? sql`AND NOT (${plain.condition})` : empty} ORDER BY seq`);
    const entries = rows.map((row) => {
      const { title, message, source, tags } = notificationOf(row);
      const words = wordsOf([title, message, source, ...tags].join(' '));
      return { seq: row.seq, org: row.org, words };
    });
    if (entries.length > 0) await this.store.add(tx, entries);
  }

  private contains(term: string): Sql {
    return sql`lower(${this.store.text}) LIKE ${containing(term)} ESCAPE '!'`;
  }

  /** Searches the notifications that have yet to be indexed again, as 0.1.0 did. */
  private async old(org: string, terms: string[], db: Connection): Promise<NotificationSource> {
    const words = terms.filter(isOldWord);
    const { from, where, seq } =
      words.length > 0
        ? await this.store.matchingOld(org, words, db)
        : {
            from: sql`rowcast_notifications n`,
            where: sql`n.seq <= ${OLD_THROUGH}`,
            seq: sql`n.seq`,
          };
    const substrings = terms.filter((term) => !isOldWord(term)).map((term) => this.contains(term));
    return { from, where: join([where, ...substrings], ' AND '), seq };
  }
}
