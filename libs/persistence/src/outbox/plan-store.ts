import sql, { join } from 'sql-template-tag';
import {
  type RuleEnrolment,
  type FeedKind,
  type NewOutboxRow,
  type Plannable,
  PLANNED_EVENTS,
  type PlanStore,
  type Unplanned,
} from '#domain';
import type { Connection } from '../connection.js';
import { type Database, UPKEEP } from '../database.js';
import { limitTo } from '../lists.js';
import { announceOutbox, insertRows } from './add.js';

const PAGE_ROWS = 500;

/** Bounds the time of one read when the rows of enrolled orgs are sparse. */
const PAGE_SPAN = 20_000;

/** The planner's cursor. It is null, and holds nothing back, while no org is enrolled. */
export const PLANNED_THROUGH = sql`
  (SELECT planned_through FROM rowcast_planner WHERE EXISTS (SELECT 1 FROM rowcast_enrolments))`;

/** Says whether a planning rule has work for an org, from this transaction on. */
export async function enrol(
  tx: Connection,
  { org, rule }: RuleEnrolment,
  isOn: boolean,
): Promise<void> {
  if (isOn) {
    await tx.query(sql`
      INSERT INTO rowcast_planner (id, planned_through)
      VALUES (1, coalesce(${PLANNED_THROUGH}, (SELECT max(id) FROM rowcast_feed), 0))
      ON CONFLICT (id) DO UPDATE SET planned_through = excluded.planned_through`);
    await tx.query(
      sql`INSERT INTO rowcast_enrolments (org, rule) VALUES (${org}, ${rule}) ON CONFLICT DO NOTHING`,
    );
  } else {
    await tx.query(sql`DELETE FROM rowcast_enrolments WHERE org = ${org} AND rule = ${rule}`);
  }
  await announceOutbox(tx, org);
}

type StoredRow = Omit<Plannable, 'event' | 'isPrivate'> & {
  kind: FeedKind;
  visibility: string | null;
};

function plannablesOf(rows: StoredRow[]): Plannable[] {
  return rows.flatMap(({ kind, visibility, ...row }) => {
    const event = PLANNED_EVENTS[kind];
    return event ? [{ ...row, event, isPrivate: visibility === 'private' }] : [];
  });
}

/** Leaves out the rows whose notification, channel, org or destination was deleted since they were planned. */
async function stillWanted(tx: Connection, rows: NewOutboxRow[]): Promise<NewOutboxRow[]> {
  const seqs = rows.flatMap(({ seq }) => seq ?? []);
  if (seqs.length === 0) return rows;
  const blank = await tx.query<{ id: number }>(sql`
    SELECT id FROM rowcast_feed
    WHERE id BETWEEN ${Math.min(...seqs)} AND ${Math.max(...seqs)} AND kind = 'blank'`);
  const destinations = await tx.query<{ id: string }>(sql`
    SELECT id FROM rowcast_destinations WHERE org IN (${join([...new Set(rows.map(({ org }) => org))])})`);
  const erased = new Set<number | undefined>(blank.map(({ id }) => id));
  const living = new Set([undefined, ...destinations.map(({ id }) => id)]);
  return rows.filter(({ seq, destinationId }) => !erased.has(seq) && living.has(destinationId));
}

export class SqlPlanStore implements PlanStore {
  constructor(private readonly database: Database) {}

  enrolments(): Promise<RuleEnrolment[]> {
    return this.database.query(sql`SELECT org, rule FROM rowcast_enrolments`);
  }

  unplanned(): Promise<Unplanned | null> {
    const { staging } = this.database.engine;
    const isWhole = staging ? sql`id < ${staging.horizon}` : sql`true`;
    return this.database.read(async (db) => {
      const [feed] = await db.query<{ after: number | null; oldest: number; head: number }>(sql`
        SELECT ${PLANNED_THROUGH} AS after, (SELECT min(id) FROM rowcast_feed) AS oldest,
          (SELECT max(id) FROM rowcast_feed WHERE ${isWhole}) AS head`);
      if (feed?.after == null || feed.after >= feed.head) return null;
      const { after, oldest, head } = feed;
      const end = Math.min(head, Math.max(after, oldest) + PAGE_SPAN);
      const rows = await db.query<StoredRow>(sql`
        SELECT f.id AS seq, f.org, f.kind, f.subject AS "notificationId", f.channel, f.rank,
          f.recipient_id AS "recipientId", f.created_at AS "createdAt",
          (SELECT visibility FROM rowcast_channels c WHERE c.org = f.org AND c.name = f.channel) AS visibility
        FROM rowcast_feed f
        WHERE f.id > ${after} AND f.id <= ${end} AND f.transient = 0
          AND f.kind IN (${join(Object.keys(PLANNED_EVENTS))})
          AND EXISTS (SELECT 1 FROM rowcast_enrolments e WHERE e.org = f.org)
        ORDER BY f.id ${limitTo(PAGE_ROWS)}`);
      const through = rows[PAGE_ROWS - 1]?.seq ?? end;
      const wasPruned = after > 0 && oldest > after + 1;
      return { after, through, rows: plannablesOf(rows), head, wasPruned };
    });
  }

  async commit(after: number, through: number, rows: NewOutboxRow[]): Promise<void> {
    // A replica that has already lost the race need not wait for the write lock to learn of it.
    const unmoved = sql`SELECT 1 FROM rowcast_planner WHERE planned_through = ${after}`;
    if ((await this.database.query(unmoved)).length === 0) return;
    const work = async (tx: Connection): Promise<void> => {
      const moved = await tx.query(sql`
        UPDATE rowcast_planner SET planned_through = ${through} WHERE planned_through = ${after} RETURNING id`);
      if (moved.length > 0) await insertRows(tx, await stillWanted(tx, rows));
    };
    return this.database.write(UPKEEP, work, 1 + rows.length);
  }
}
