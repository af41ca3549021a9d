import sql from 'sql-template-tag';
import { DAY_MS } from '#domain';
import { type Database, UPKEEP } from '../database.js';
import { ONE_STEP } from '../expiry.js';
import { PLANNED_THROUGH } from './plan-store.js';

/** How long past its retention a feed row is kept for the planner. */
const PLANNER_GRACE_MS = DAY_MS;

/** The feed may be pruned below this id: `expired`, or the planner's cursor if that is behind it. */
export async function lastPrunable(
  database: Database,
  expired: number,
  cutoff: number,
): Promise<number> {
  const [row] = await database.query<{ planned: number | null }>(sql`
    SELECT ${PLANNED_THROUGH} AS planned FROM rowcast_feed
    WHERE id = ${expired} AND created_at >= ${cutoff - PLANNER_GRACE_MS}`);
  return Math.min(expired, row?.planned ?? expired);
}

/** Deletes some of the rows that were finished before `cutoff`, and says whether there were any. */
export async function pruneOutbox(database: Database, cutoff: number): Promise<boolean> {
  const expired = sql`
    SELECT id FROM rowcast_outbox WHERE status <> 'pending' AND updated_at < ${cutoff} ORDER BY updated_at`;
  if ((await database.query(sql`${expired} LIMIT 1`)).length === 0) return false;
  await database.write(UPKEEP, (tx) =>
    tx.query(sql`DELETE FROM rowcast_outbox WHERE id IN (${expired} ${ONE_STEP})`),
  );
  return true;
}
