// Compares what is meant to be watched with the tables and triggers that there are.
import type { Connection } from '../connection.js';
import type { InstalledWatch, Table, TableWatcher, WatchRecord } from './table-watcher.js';
import { readRecords, recordOf } from './watch-records.js';

/**
 * `lost` has no triggers, and `outdated` triggers for other columns: both are being reinstalled.
 * `missing` has no table, or none of its columns. `disabled` was turned off with ALTER TABLE.
 */
export const WATCH_STATES = ['watching', 'lost', 'outdated', 'missing', 'disabled'] as const;
export type WatchState = (typeof WATCH_STATES)[number];

/** An application's table whose changes go to a channel. */
export interface WatchedTable {
  table: string;
  org: string;
  channel: string;
  /** Those that were chosen. No other is ever added. */
  columns: string[];
  /** Those of them that the table no longer has. */
  missingColumns: string[];
  state: WatchState;
}

export interface SurveyedWatch {
  status: WatchedTable;
  record: WatchRecord;
  table: Table | null;
}

/** `describe` also takes other spellings, which may be other tables. */
export async function recordedTable(
  db: Connection,
  watcher: TableWatcher,
  name: string,
): Promise<Table | null> {
  const table = await watcher.describe(db, name);
  return table?.recordedAs === name ? table : null;
}

function stateOf(present: string[], triggers?: InstalledWatch): WatchState {
  if (!triggers) return present.length > 0 ? 'lost' : 'missing';
  if (triggers.isDisabled) return 'disabled';
  const { columns } = triggers;
  const isSame = columns.length === present.length && present.every((it) => columns.includes(it));
  return isSame ? 'watching' : 'outdated';
}

export async function surveyWatches(
  db: Connection,
  watcher: TableWatcher,
): Promise<SurveyedWatch[]> {
  const records = await readRecords(db);
  const installed = await watcher.installed(db);
  const examine = async (
    record: WatchRecord,
    triggers?: InstalledWatch,
  ): Promise<SurveyedWatch> => {
    const { org, channel, columns } = record;
    const name = (triggers ?? record).table;
    const table = await recordedTable(db, watcher, name);
    const followed = watcher.followsColumns ? (triggers?.columns ?? []) : [];
    const present = columns.filter((it) => table?.columns.includes(it) || followed.includes(it));
    const missingColumns = columns.filter((it) => !present.includes(it));
    const state = stateOf(present, triggers);
    return { record, table, status: { table: name, org, channel, columns, missingColumns, state } };
  };
  const found: SurveyedWatch[] = [];
  for (const it of installed) found.push(await examine(recordOf(it, records, installed) ?? it, it));
  for (const record of records) {
    const isSeen = found.some((it) => it.record === record || it.status.table === record.table);
    if (!isSeen) found.push(await examine(record));
  }
  return found.sort((a, b) => (a.status.table < b.status.table ? -1 : 1));
}

/** What is wrong with a watch, if anything. */
export function faultOf({ table, state, missingColumns }: WatchedTable): string | null {
  return {
    watching: null,
    lost: `The watch on "${table}" has lost its triggers.`,
    outdated: `The columns of the watched table "${table}" have changed.`,
    missing: `There is no table "${table}" with the watched columns (${missingColumns.join(', ')}).`,
    disabled: `The trigger rowcast_watch on "${table}" is disabled.`,
  }[state];
}
