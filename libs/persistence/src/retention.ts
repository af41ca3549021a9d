import sql, { type Sql } from 'sql-template-tag';
import { iso, REPORT_LIFETIME_MS } from '#domain';
import { CautiousClock, CLOCK_SKEW_MS } from './clock.js';
import { type Database, UPKEEP } from './database.js';
import { type Dates, Expiry, type Log, ONE_STEP } from './expiry.js';
import { completeReceipts } from './feed/brief-receipts.js';
import { RECEIPT_LIFETIME_MS } from './feed/receipts.js';
import { DIGEST_LIFETIME_MS } from './hooks/repeats.js';
import { deleteNotifications } from './notifications/prune.js';
import { lastPrunable, pruneOutbox } from './outbox/prune.js';

/** How long each kind of row is kept. Infinity is forever. */
export interface RetentionPolicy {
  feedMs: number;
  transientMs: number;
  notificationsMs: number;
  outboxMs: number;
  auditMs: number;
}

const TRANSIENTS = { table: sql`rowcast_feed`, key: sql`id`, where: sql`transient = 1` };
const FEED = { table: sql`rowcast_feed`, key: sql`id`, where: sql`transient = 0` };
const NOTIFICATIONS = { table: sql`rowcast_notifications`, key: sql`seq` };
const AUDIT = { table: sql`rowcast_audit`, key: sql`id` };
const RECEIPTS = { table: sql`rowcast_receipts`, key: sql`seq` };
const TRAFFIC = { table: sql`rowcast_traffic`, key: sql`id` };

const asText = ({ cutoff, horizon }: Dates<number>): Dates => ({
  cutoff: iso(cutoff),
  horizon: iso(horizon),
});

/**
 * Deletes what has expired, oldest first, in all orgs. A step looks before it takes the write lock,
 * and deletes up to a fixed key, so any number of replicas may run it at once.
 */
export class Retention {
  private readonly clock = new CautiousClock();
  private readonly expiry: Expiry;

  constructor(private readonly database: Database) {
    this.expiry = new Expiry(database);
  }

  /** Does one short step on each table, and says whether there may be more. */
  async step(policy: RetentionPolicy): Promise<boolean> {
    const now = this.clock.now();
    const keeping = (ageMs: number): Dates<number> => ({
      cutoff: Math.max(0, now - ageMs),
      horizon: now + CLOCK_SKEW_MS,
    });
    const pruned = [
      await this.pruneTransients(keeping(policy.transientMs)),
      await this.pruneFeed(keeping(policy.feedMs)),
      await this.pruneNotifications(keeping(policy.notificationsMs)),
      await pruneOutbox(this.database, keeping(policy.outboxMs).cutoff),
      await this.pruneLog(AUDIT, keeping(policy.auditMs)),
      await this.pruneLog(RECEIPTS, keeping(RECEIPT_LIFETIME_MS)),
      await this.pruneEndedSessions(now),
      await this.pruneHookDigests(now),
      await this.pruneLog(TRAFFIC, keeping(REPORT_LIFETIME_MS)),
      await this.pruneReplica(),
    ];
    return pruned.includes(true);
  }

  private async pruneTransients(dates: Dates<number>): Promise<boolean> {
    const span = await this.expiry.next(TRANSIENTS, dates);
    if (!span) return false;
    await this.run(sql`DELETE FROM rowcast_feed WHERE transient = 1 AND id <= ${span.last}`);
    return span.isFull;
  }

  /** The newest expired row stays: it is the cursor of whoever has missed nothing older. */
  private async pruneFeed(dates: Dates<number>): Promise<boolean> {
    const span = await this.expiry.next(FEED, dates);
    if (!span || span.first === span.last) return false;
    const last = await lastPrunable(this.database, span.last, dates.cutoff);
    if (last > span.first) {
      await this.database.write(UPKEEP, async (tx) => {
        await completeReceipts(tx, sql`id < ${last}`);
        await tx.query(sql`DELETE FROM rowcast_feed WHERE id < ${last}`);
      });
    }
    return span.isFull && last === span.last;
  }

  private async pruneNotifications(dates: Dates<number>): Promise<boolean> {
    const span = await this.expiry.next(NOTIFICATIONS, asText(dates));
    if (!span) return false;
    const { search } = this.database.engine;
    await this.database.write(UPKEEP, (tx) => deleteNotifications(tx, search, span.last));
    return span.isFull;
  }

  /** The time is checked again because these tables give out their keys anew once they are empty. */
  private async pruneLog(log: Log, dates: Dates<number>): Promise<boolean> {
    const { cutoff, horizon } = asText(dates);
    const span = await this.expiry.next(log, { cutoff, horizon });
    if (!span) return false;
    await this.run(
      sql`
      DELETE FROM ${log.table}
      WHERE ${log.key} <= ${span.last} AND created_at NOT BETWEEN ${cutoff} AND ${horizon}`,
    );
    return span.isFull;
  }

  private async pruneEndedSessions(now: number): Promise<boolean> {
    const expired = sql`
      SELECT org, id FROM rowcast_ended_sessions WHERE expires_at < ${iso(now)} ${ONE_STEP}`;
    if ((await this.database.query(expired)).length === 0) return false;
    return this.run(sql`DELETE FROM rowcast_ended_sessions WHERE (org, id) IN (${expired})`);
  }

  private async pruneHookDigests(now: number): Promise<boolean> {
    const expired = sql`
      SELECT org, digest FROM rowcast_hook_digests WHERE seen_at < ${iso(now - DIGEST_LIFETIME_MS)} ${ONE_STEP}`;
    if ((await this.database.query(expired)).length === 0) return false;
    return this.run(sql`DELETE FROM rowcast_hook_digests WHERE (org, digest) IN (${expired})`);
  }

  /** A replica's row goes after the last of its presence, which could not be found without it. */
  private async pruneReplica(): Promise<boolean> {
    const [from, to] = [Date.now() - REPORT_LIFETIME_MS, Date.now() + REPORT_LIFETIME_MS];
    const [gone] = await this.database.query<{ id: string }>(
      sql`SELECT id FROM rowcast_replicas WHERE seen_at NOT BETWEEN ${from} AND ${to} LIMIT 1`,
    );
    if (!gone) return false;
    const presence = sql`SELECT org, account_id, replica FROM rowcast_presence WHERE replica = ${gone.id}`;
    return this.run(
      sql`DELETE FROM rowcast_presence WHERE (org, account_id, replica) IN (${presence} ${ONE_STEP})`,
      sql`DELETE FROM rowcast_replicas WHERE id = ${gone.id} AND NOT EXISTS (${presence})`,
    );
  }

  private async run(...statements: Sql[]): Promise<true> {
    await this.database.write(UPKEEP, async (tx) => {
      for (const statement of statements) await tx.query(statement);
    });
    return true;
  }
}
