import sql, { type Sql } from 'sql-template-tag';
import { iso, REPORT_LIFETIME_MS } from '#domain';
import { type Database, UPKEEP } from './database.js';
import { RECEIPT_LIFETIME_MS } from './feed/receipts.js';
import { limitTo } from './lists.js';
import { deleteNotifications } from './notifications/prune.js';

/** How long each kind of row is kept. Infinity is forever. */
export interface RetentionPolicy {
  feedMs: number;
  transientMs: number;
  notificationsMs: number;
  auditMs: number;
}

/** Small enough that publishers who share the transaction barely notice. */
const ROWS_PER_STEP = 500;
const ONE_STEP = limitTo(ROWS_PER_STEP);

interface Span {
  first: number;
  last: number;
  /** It is a whole step's worth, so more may follow. A trickle waits for the next round. */
  isFull: boolean;
}

/**
 * Deletes what has expired, oldest first, in all orgs. A step looks before it takes the write lock,
 * and deletes up to a fixed key, so any number of replicas may run it at once.
 */
export class Retention {
  constructor(private readonly database: Database) {}

  /** Does one short step on each table, and says whether there may be more. */
  async step(policy: RetentionPolicy): Promise<boolean> {
    const now = Date.now();
    const cutoff = (ageMs: number): number => Math.max(0, now - ageMs);
    const pruned = [
      await this.pruneTransients(cutoff(policy.transientMs)),
      await this.pruneFeed(cutoff(policy.feedMs)),
      await this.pruneNotifications(cutoff(policy.notificationsMs)),
      await this.pruneLog(sql`rowcast_audit`, sql`id`, cutoff(policy.auditMs)),
      await this.pruneLog(sql`rowcast_receipts`, sql`seq`, cutoff(RECEIPT_LIFETIME_MS)),
      await this.pruneEndedSessions(now),
      await this.pruneLog(sql`rowcast_traffic`, sql`id`, cutoff(REPORT_LIFETIME_MS)),
      await this.pruneReplica(cutoff(REPORT_LIFETIME_MS)),
    ];
    return pruned.includes(true);
  }

  private async pruneTransients(cutoff: number): Promise<boolean> {
    const span = await this.expired(sql`rowcast_feed WHERE transient = 1`, sql`id`, cutoff);
    if (!span) return false;
    await this.run(sql`DELETE FROM rowcast_feed WHERE transient = 1 AND id <= ${span.last}`);
    return span.isFull;
  }

  /** The newest expired row stays: it is the cursor of whoever has missed nothing older. */
  private async pruneFeed(cutoff: number): Promise<boolean> {
    const span = await this.expired(sql`rowcast_feed WHERE transient = 0`, sql`id`, cutoff);
    if (!span || span.first === span.last) return false;
    await this.run(sql`DELETE FROM rowcast_feed WHERE id < ${span.last}`);
    return span.isFull;
  }

  private async pruneNotifications(cutoff: number): Promise<boolean> {
    const span = await this.expired(sql`rowcast_notifications`, sql`seq`, iso(cutoff));
    if (!span) return false;
    const { search } = this.database.engine;
    await this.database.write(UPKEEP, (tx) => deleteNotifications(tx, search, span.last));
    return span.isFull;
  }

  /** The time is checked again because these tables give out their keys anew once they are empty. */
  private async pruneLog(table: Sql, key: Sql, cutoff: number): Promise<boolean> {
    const span = await this.expired(table, key, iso(cutoff));
    if (!span) return false;
    await this.run(
      sql`DELETE FROM ${table} WHERE ${key} <= ${span.last} AND created_at < ${iso(cutoff)}`,
    );
    return span.isFull;
  }

  private async pruneEndedSessions(now: number): Promise<boolean> {
    const expired = sql`
      SELECT org, id FROM rowcast_ended_sessions WHERE expires_at < ${iso(now)} ${ONE_STEP}`;
    if ((await this.database.query(expired)).length === 0) return false;
    return this.run(sql`DELETE FROM rowcast_ended_sessions WHERE (org, id) IN (${expired})`);
  }

  /** A replica's row goes after the last of its presence, which could not be found without it. */
  private async pruneReplica(cutoff: number): Promise<boolean> {
    const [gone] = await this.database.query<{ id: string }>(
      sql`SELECT id FROM rowcast_replicas WHERE seen_at < ${cutoff} LIMIT 1`,
    );
    if (!gone) return false;
    const presence = sql`SELECT org, account_id, replica FROM rowcast_presence WHERE replica = ${gone.id}`;
    return this.run(
      sql`DELETE FROM rowcast_presence WHERE (org, account_id, replica) IN (${presence} ${ONE_STEP})`,
      sql`DELETE FROM rowcast_replicas WHERE id = ${gone.id} AND NOT EXISTS (${presence})`,
    );
  }

  /** The keys of the unbroken run of expired rows at the start of `rows`, up to a step's worth. */
  private async expired(rows: Sql, key: Sql, cutoff: number | string): Promise<Span | null> {
    const [span] = await this.database.query<{ first: number; last: number; found: number }>(sql`
      WITH oldest AS (SELECT ${key} AS k, created_at FROM ${rows} ORDER BY ${key} ${ONE_STEP})
      SELECT min(k) AS first, max(k) AS last, count(*) AS found FROM oldest
      WHERE k < coalesce((SELECT min(k) FROM oldest WHERE created_at >= ${cutoff}), k + 1)`);
    return span?.found ? { ...span, isFull: span.found === ROWS_PER_STEP } : null;
  }

  private async run(...statements: Sql[]): Promise<true> {
    await this.database.write(UPKEEP, async (tx) => {
      for (const statement of statements) await tx.query(statement);
    });
    return true;
  }
}
