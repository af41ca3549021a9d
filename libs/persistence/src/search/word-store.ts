import sql, { type Sql } from 'sql-template-tag';
import type { Connection } from '../connection.js';
import type { NotificationSource, SearchIndex } from '../engine.js';
import type { Phrase } from './words.js';

export const INDEXED_THROUGH = sql`(SELECT seq FROM rowcast_search_progress)`;

/** Notifications up to this seq have the old words, those of 0.1.0, unless they were edited since. */
export const OLD_THROUGH = sql`(SELECT old_through FROM rowcast_search_progress)`;

export interface Entry {
  seq: number;
  org: string;
  words: string[];
}

type Found = NotificationSource | Promise<NotificationSource>;

/** An engine's part of the search index. */
export interface WordStore extends Pick<SearchIndex, 'forget' | 'compact'> {
  add(tx: Connection, entries: Entry[]): Promise<void>;

  /** The notifications that the database splits into the same words by itself, and how it adds them. */
  readonly plain?: { condition: Sql; add(tx: Connection, seqs: Sql): Promise<void> };

  /** The notifications that have all of the phrases. */
  matching(org: string, phrases: Phrase[], db: Connection): Found;

  /** Those that have all of the terms among their old words. */
  matchingOld(org: string, terms: string[], db: Connection): Found;

  /** Frees what the old words took, once no notification has them. */
  clearOld?(tx: Connection): Promise<void>;

  /** The title and message of `n`, for what an index of words cannot find. */
  readonly text: Sql;
}
