import sql, { bulk, empty, type Sql } from 'sql-template-tag';
import {
  type Asker,
  type Heartbeat,
  type OnlineAccount,
  type OpsStore,
  type Page,
  type Paging,
  type PresenceChange,
  type Report,
  REPORT_LIFETIME_MS,
  type TrafficSample,
} from '#domain';
import { CLOCK_SKEW_MS } from '../clock.js';
import { type Database, UPKEEP } from '../database.js';
import type { Connection } from '../connection.js';
import { chunksOf, limitTo, toPage } from '../lists.js';

const ROWS_PER_STATEMENT = 100;

/** A replica that died while its clock was ahead would otherwise seem alive until that date. */
const isRecent = (): Sql =>
  sql`seen_at BETWEEN ${Date.now() - REPORT_LIFETIME_MS} AND ${Date.now() + CLOCK_SKEW_MS}`;

async function addTraffic(tx: Connection, replica: string, all: TrafficSample[]): Promise<void> {
  const now = new Date().toISOString();
  for (const samples of chunksOf(all, ROWS_PER_STATEMENT)) {
    const rows = samples.map(({ org, at, publishes, deliveries, latencies }) => {
      return [org, at, replica, publishes, deliveries, JSON.stringify(latencies), now];
    });
    await tx.query(sql`
      INSERT INTO rowcast_traffic (org, at, replica, publishes, deliveries, latencies, created_at)
      VALUES ${bulk(rows)}`);
  }
}

async function setPresence(tx: Connection, replica: string, all: PresenceChange[]): Promise<void> {
  const present = all.filter(({ connections }) => connections > 0);
  for (const changes of chunksOf(present, ROWS_PER_STATEMENT)) {
    const rows = changes.map((it) => [it.org, it.accountId, replica, it.connections, Date.now()]);
    await tx.query(sql`
      INSERT INTO rowcast_presence (org, account_id, replica, connections, since) VALUES ${bulk(rows)}
      ON CONFLICT (org, account_id, replica) DO UPDATE SET connections = excluded.connections`);
  }
  const gone = all.filter(({ connections }) => connections === 0);
  for (const changes of chunksOf(gone, ROWS_PER_STATEMENT)) {
    const keys = changes.map(({ org, accountId }) => [org, accountId, replica]);
    await tx.query(sql`
      DELETE FROM rowcast_presence WHERE (org, account_id, replica) IN (
        SELECT column1, column2, column3 FROM (VALUES ${bulk(keys)}) gone)`);
  }
}

export class SqlOpsStore implements OpsStore {
  constructor(private readonly database: Database) {}

  record({ heartbeat, traffic, presence }: Report): Promise<void> {
    const { id, seenAt, goneAt } = heartbeat;
    return this.database.write(UPKEEP, async (tx) => {
      await tx.query(sql`
        INSERT INTO rowcast_replicas (id, seen_at, gone_at, heartbeat)
        VALUES (${id}, ${seenAt}, ${goneAt}, ${JSON.stringify(heartbeat)})
        ON CONFLICT (id) DO UPDATE
        SET seen_at = excluded.seen_at, gone_at = excluded.gone_at, heartbeat = excluded.heartbeat`);
      await addTraffic(tx, id, traffic);
      await setPresence(tx, id, presence);
    });
  }

  async heartbeats(): Promise<Heartbeat[]> {
    const rows = await this.database.query<{ heartbeat: string }>(sql`
      SELECT heartbeat FROM rowcast_replicas WHERE ${isRecent()}`);
    return rows.map((row) => JSON.parse(row.heartbeat) as Heartbeat);
  }

  async traffic(org: string, from: number): Promise<(TrafficSample & { replica: string })[]> {
    type Row = Omit<TrafficSample, 'latencies'> & { replica: string; latencies: string };
    const samples = sql`
      SELECT org, at, replica, publishes, deliveries, latencies FROM rowcast_traffic
      WHERE org = ${org} AND at >= ${from}`;
    const rows = await this.database.readFor(org, (db) => db.query<Row>(samples));
    return rows.map((row) => ({
      ...row,
      latencies: JSON.parse(row.latencies) as TrafficSample['latencies'],
    }));
  }

  online(asker: Asker, paging: Paging): Promise<Page<OnlineAccount> & { total: number }> {
    const { org } = asker;
    const { before, limit, offset = 0 } = paging;
    const present = sql`
      rowcast_presence WHERE org = ${org}
      AND replica IN (SELECT id FROM rowcast_replicas WHERE gone_at > ${Date.now()} AND ${isRecent()})`;
    return this.database.readFor(asker, async (db) => {
      const rows = await db.query<Omit<OnlineAccount, 'since'> & { since: number }>(sql`
        SELECT p.account_id AS id, CASE WHEN k.id IS NULL THEN 'user' ELSE 'key' END AS kind,
          coalesce(u.username, k.name, '') AS name, u.email, p.connections, p.since
        FROM (
          SELECT account_id, CAST(sum(connections) AS INTEGER) AS connections, min(since) AS since
          FROM ${present} ${before === undefined ? empty : sql`AND account_id < ${before}`}
          GROUP BY account_id ORDER BY account_id DESC ${limitTo(limit + 1)} OFFSET ${offset}) p
        LEFT JOIN rowcast_users u ON u.org = ${org} AND u.id = p.account_id
        LEFT JOIN rowcast_keys k ON k.org = ${org} AND k.id = p.account_id
        ORDER BY p.account_id DESC`);
      const [count] = await db.query<{ total: number }>(
        sql`SELECT count(DISTINCT account_id) AS total FROM ${present}`,
      );
      const accounts = rows.map((row) => ({ ...row, since: new Date(row.since).toISOString() }));
      return { ...toPage(accounts, paging, ({ id }) => id), total: count?.total ?? 0 };
    });
  }
}
