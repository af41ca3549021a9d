import sql, { empty, join, type Sql } from 'sql-template-tag';
import {
  type Actor,
  type Asker,
  type Attempt,
  type Claim,
  conflict,
  type DueRow,
  iso,
  type Lane,
  notFound,
  OUTBOX_STATUSES,
  type OutboxEntry,
  type OutboxFilter,
  type OutboxStore,
  type Page,
  type Paging,
  type Settlement,
} from '#domain';
import type { Connection } from '../connection.js';
import type { Database } from '../database.js';
import type { Leases } from '../leases.js';
import { limitTo, toPage } from '../lists.js';
import { unindexed } from '../notifications/audience.js';
import { announceOutbox, laneOf } from './add.js';
import { findDestination } from './destination-store.js';
import { readDue } from './due.js';
import { recordSettlements } from './record.js';

/** Hops from lane to lane along the index, so a lane's backlog costs nothing. */
const LANES = sql`
  WITH RECURSIVE lanes (name) AS (
    SELECT min(lane) FROM rowcast_outbox WHERE status = 'pending'
    UNION ALL
    SELECT (SELECT min(lane) FROM rowcast_outbox WHERE status = 'pending' AND lane > name)
    FROM lanes WHERE name IS NOT NULL)
  SELECT name, (SELECT min(due_at) FROM rowcast_outbox WHERE status = 'pending' AND lane = name) AS "dueAt"
  FROM lanes WHERE name IS NOT NULL`;

const IS_LISTED = sql`(is_job = 0 OR status = 'failed')`;

const SELECT_ENTRIES = sql`
  SELECT id, kind, event, destination_id AS destination, user_id AS "user", address,
    notification_id AS notification, channel, status, attempts, reason AS "lastError", history,
    due_at AS "dueAt", created_at AS "createdAt", updated_at AS "updatedAt"
  FROM rowcast_outbox`;

type Times = 'dueAt' | 'createdAt' | 'updatedAt';
type StoredEntry = Omit<OutboxEntry, Times | 'history'> &
  Record<Times, number> & { history: string };

const entryOf = (row: StoredEntry): OutboxEntry => ({
  ...row,
  history: JSON.parse(row.history) as Attempt[],
  dueAt: row.status === 'pending' ? iso(row.dueAt) : null,
  createdAt: iso(row.createdAt),
  updatedAt: iso(row.updatedAt),
});

async function getEntry(tx: Connection, org: string, id: string): Promise<OutboxEntry> {
  const [row] = await tx.query<StoredEntry>(
    sql`${SELECT_ENTRIES} WHERE id = ${id} AND org = ${org} AND ${IS_LISTED}`,
  );
  if (!row) throw notFound('outbox row');
  return entryOf(row);
}

/** Conditions that share no row, and each follow one index in the order of ids. */
function branchesOf(org: string, filter: OutboxFilter): Sql[] {
  const { destination, notification, status = OUTBOX_STATUSES } = filter;
  const ofOrg = sql`org = ${org}`;
  const ofDestination = destination === undefined ? ofOrg : sql`destination_id = ${destination}`;
  if (notification === undefined)
    return status.map((it) => sql`${ofDestination} AND status = ${it} AND ${unindexed(ofOrg)}`);
  const rest = sql`${ofOrg} AND ${ofDestination} AND status IN (${join(status)})`;
  return [sql`notification_id = ${notification} AND ${unindexed(rest)}`];
}

export class SqlOutboxStore implements OutboxStore {
  constructor(
    private readonly database: Database,
    private readonly leases: Leases,
  ) {}

  async lanes(): Promise<Lane[]> {
    return (await this.database.query<Pick<Lane, 'name' | 'dueAt'>>(LANES)).map(laneOf);
  }

  claim({ name }: Lane, durationMs: number): Promise<Claim | null> {
    return this.leases.take(`outbox ${name}`, durationMs);
  }

  due(lane: Lane, now: number, taken: ReadonlySet<string>): Promise<DueRow[]> {
    return this.database.readFor(lane.org, (db) => readDue(db, lane, now, taken));
  }

  record(org: string, settlements: Settlement[], now: number): Promise<void> {
    const rows = settlements.reduce((sum, { adds }) => sum + 1 + adds.length, 0);
    return this.database.write(org, (tx) => recordSettlements(tx, org, settlements, now), rows);
  }

  async countPending(destinationId: string, most: number): Promise<number> {
    // Not in the org's line of reads: the planner of all orgs waits for this.
    const [row] = await this.database.query<{ found: number }>(sql`
      SELECT count(*) AS found FROM (
        SELECT 1 FROM rowcast_outbox
        WHERE destination_id = ${destinationId} AND status = 'pending' ${limitTo(most)}) waiting`);
    return row?.found ?? 0;
  }

  async list(asker: Asker, filter: OutboxFilter, paging: Paging): Promise<Page<OutboxEntry>> {
    const { before, limit, offset = 0 } = paging;
    const branches = branchesOf(asker.org, filter).map(
      (where) => sql`SELECT * FROM (
        ${SELECT_ENTRIES} WHERE ${where} AND ${IS_LISTED} ${before === undefined ? empty : sql`AND id < ${before}`}
        ORDER BY id DESC ${limitTo(offset + limit + 1)}) branch`,
    );
    const rows = await this.database.readFor(asker, (db) =>
      db.query<StoredEntry>(
        sql`${join(branches, ' UNION ALL ')} ORDER BY id DESC ${limitTo(limit + 1)} OFFSET ${offset}`,
      ),
    );
    return toPage(rows.map(entryOf), paging, ({ id }) => id);
  }

  retry({ org }: Actor, id: string, now: number): Promise<OutboxEntry> {
    return this.database.write(org, async (tx) => {
      const entry = await getEntry(tx, org, id);
      const { status, attempts, destination } = entry;
      if (status === 'sent' || status === 'skipped') throw conflict(`It was already ${status}.`);
      if (status === 'pending' && attempts === 0) throw conflict('It has not been tried yet.');
      if (destination && (await findDestination(tx, org, destination))?.disabledReason)
        throw conflict('Its destination is disabled. Enable that first.');
      await tx.query(sql`
        UPDATE rowcast_outbox SET retries = CASE WHEN status = 'failed' THEN 0 ELSE retries END,
          status = 'pending', updated_at = ${now},
          due_at = CASE WHEN due_at < ${now} AND status = 'pending' THEN due_at ELSE ${now} END
        WHERE id = ${id} AND org = ${org}`);
      await announceOutbox(tx, org);
      return { ...entry, status: 'pending', dueAt: iso(now), updatedAt: iso(now) };
    });
  }
}
