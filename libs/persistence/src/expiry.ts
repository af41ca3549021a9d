import { LRUCache } from 'lru-cache';
import sql, { type Sql } from 'sql-template-tag';
import type { Database } from './database.js';
import { limitTo } from './lists.js';

/** Small enough that publishers who share the transaction barely notice. */
const ROWS_PER_STEP = 500;
export const ONE_STEP = limitTo(ROWS_PER_STEP);

/** Rows that are dated ahead are looked at again this often: the clock may have been the one at fault. */
const RECHECK_MS = 600_000;

/** Rows whose keys rise with time. Each has a `created_at`. */
export interface Log {
  table: Sql;
  key: Sql;
  where?: Sql;
}

/** A row has expired if it is dated before `cutoff`, and is dated ahead if after `horizon`. */
export interface Dates<Time = number | string> {
  cutoff: Time;
  horizon: Time;
}

interface Span {
  first: number;
  last: number;
  /** It is a whole step's worth, so more may follow. A trickle waits for the next round. */
  isFull: boolean;
}

const rowsOf = ({ table, where = sql`TRUE` }: Log): Sql => sql`${table} WHERE ${where}`;

/**
 * Finds the expired rows at the start of a log. A row that is dated ahead has no age of its own, so
 * it expires with the next row that does. One that is dated behind waits for those before it.
 */
export class Expiry {
  /** For each log, the key up to which all rows were found to be dated ahead. */
  private readonly passed = new LRUCache<string, number>({
    max: 100,
    ttl: RECHECK_MS,
    noUpdateTTL: true,
  });

  constructor(private readonly database: Database) {}

  /** Up to a step's worth. */
  async next(log: Log, dates: Dates): Promise<Span | null> {
    const through = await this.lastExpired(log, dates);
    if (through === null) return null;
    const [span] = await this.database.query<{ first: number; last: number; found: number }>(sql`
      WITH oldest AS (
        SELECT ${log.key} AS k FROM ${rowsOf(log)} AND ${log.key} <= ${through} ORDER BY ${log.key} ${ONE_STEP})
      SELECT min(k) AS first, max(k) AS last, count(*) AS found FROM oldest`);
    return span?.found ? { ...span, isFull: span.found === ROWS_PER_STEP } : null;
  }

  /** The key of an expired row that has no current one before it. */
  private async lastExpired(log: Log, { cutoff, horizon }: Dates): Promise<number | null> {
    const name = rowsOf(log).sql;
    for (let after = this.passed.get(name) ?? 0; ; this.passed.set(name, after)) {
      const [run] = await this.database.query<{
        expired: number | null;
        last: number;
        found: number;
      }>(sql`
        WITH oldest AS (
          SELECT ${log.key} AS k, created_at FROM ${rowsOf(log)} AND ${log.key} > ${after}
          ORDER BY ${log.key} ${ONE_STEP})
        SELECT max(CASE WHEN created_at < ${cutoff} THEN k END) AS expired, max(k) AS last, count(*) AS found
        FROM oldest WHERE k < coalesce(
          (SELECT min(k) FROM oldest WHERE created_at BETWEEN ${cutoff} AND ${horizon}), k + 1)`);
      if (run?.expired !== null || run.found < ROWS_PER_STEP) return run?.expired ?? null;
      after = run.last;
    }
  }
}
