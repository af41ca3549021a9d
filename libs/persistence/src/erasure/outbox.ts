import sql, { type Sql } from 'sql-template-tag';
import type { Erasure, Stage } from './erasure.js';
import { deleteSome } from './history.js';

/** What came later stays: a successor's rows, and the news that a notification was withdrawn. */
function rowsOf({ org, kind, target, through }: Erasure): Sql {
  if (kind === 'destination') return sql`destination_id = ${target}`;
  if (kind === 'channel') return sql`org = ${org} AND channel = ${target} AND seq <= ${through}`;
  return sql`notification_id = ${target} AND seq <= ${through}`;
}

/** It must come after `blankFeed`, or the planner could write the rows again. */
export const clearOutbox: Stage = (_, erasure) => async (tx) =>
  (await deleteSome(tx, sql`rowcast_outbox`, sql`id`, rowsOf(erasure))) ? 0 : null;
