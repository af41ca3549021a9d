import sql, { type Sql } from 'sql-template-tag';
import { type InboxView, type ItemState, type Reader, VIEW_STATES } from '#domain';
import { unindexed } from '../notifications/audience.js';
import type { Branch } from '../notifications/listing.js';
import {
  flagsOf,
  hasState,
  type Watermarks,
  ownedBy,
  REOPENED,
  SETTLED,
  stateColumn,
} from './watermarks.js';

/** The reader's preferences let `n` through. */
export const isWanted = ({ org, id }: Reader): Sql => sql`NOT EXISTS (
  SELECT 1 FROM rowcast_preferences p
  WHERE p.org = ${org} AND p.account_id = ${id} AND p.channel = n.channel AND n.rank < p.threshold)`;

export const NOT_WITHDRAWN = unindexed(sql`n.status <> 'withdrawn'`);

export const belongsInInbox = (reader: Reader): Sql =>
  sql`${NOT_WITHDRAWN} AND ${isWanted(reader)}`;

export const NOT_SNOOZED = unindexed(sql`z.seq IS NULL`);

export const snoozedBy = (reader: Reader): Sql =>
  sql`SELECT seq FROM rowcast_snoozes WHERE ${ownedBy(reader)}`;

/** The highest watermark among the flags that must be off: by default, only later items qualify. */
export function floorOf(state: Partial<ItemState>, watermarks: Watermarks): number {
  return Math.max(0, ...flagsOf(state).map(([flag, on]) => (on ? 0 : watermarks[flag])));
}

/** The seqs at or below the floor that may have the state all the same. */
export function exceptionsBelow(
  reader: Reader,
  state: Partial<ItemState>,
  watermarks: Watermarks,
): Sql {
  const floor = floorOf(state, watermarks);
  return sql`
    SELECT seq FROM rowcast_item_states WHERE ${ownedBy(reader)} AND ${REOPENED} AND seq <= ${floor}
    UNION ALL
    SELECT seq FROM rowcast_notifications
    WHERE org = ${reader.org} AND dismissible = 0
      AND seq > ${floorOf(state, { ...watermarks, dismissed: 0 })} AND seq <= ${floor}`;
}

/** Where to look for items in a state: the range that the watermarks put there, and the exceptions. */
export function branchesFor(
  reader: Reader,
  state: Partial<ItemState>,
  watermarks: Watermarks,
): Branch[] {
  const where = sql`${belongsInInbox(reader)} AND ${hasState(state, watermarks)}`;
  const after = floorOf(state, watermarks);
  const set = flagsOf(state).find(([, on]) => on)?.[0];
  const branches: Branch[] = [{ where, after, through: set && watermarks[set] }];
  if (after > 0) branches.push({ where, among: exceptionsBelow(reader, state, watermarks) });
  if (set) {
    const among = sql`
      SELECT seq FROM rowcast_item_states
      WHERE ${ownedBy(reader)} AND ${SETTLED} AND ${stateColumn(set)} = 1 AND seq > ${watermarks[set]}`;
    branches.push({ where, among });
  }
  return branches;
}

export function branchesOfView(reader: Reader, view: InboxView, watermarks: Watermarks): Branch[] {
  if (view === 'snoozed') return [{ where: belongsInInbox(reader), among: snoozedBy(reader) }];
  const branches = branchesFor(reader, VIEW_STATES[view], watermarks);
  if (view === 'all') return branches;
  return branches.map((branch) => ({ ...branch, where: sql`${branch.where} AND ${NOT_SNOOZED}` }));
}
