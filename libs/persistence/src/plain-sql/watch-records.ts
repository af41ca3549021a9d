// rowcast_watches says what is meant to be watched. It outlives the triggers, which go with a table.
import sql from 'sql-template-tag';
import type { Connection } from '../connection.js';
import type { InstalledWatch, TableWatcher, WatchRecord } from './table-watcher.js';

export async function readRecords(db: Connection): Promise<WatchRecord[]> {
  const rows = await db.query<Omit<WatchRecord, 'columns'> & { columns: string }>(sql`
    SELECT table_name AS "table", sent_as AS "sentAs", org, channel, column_names AS columns
    FROM rowcast_watches ORDER BY table_name`);
  return rows.map((row) => ({ ...row, columns: JSON.parse(row.columns) as string[] }));
}

export async function recordWatch(
  tx: Connection,
  { table, sentAs, org, channel, columns }: WatchRecord,
): Promise<void> {
  await tx.query(sql`
    INSERT INTO rowcast_watches (table_name, sent_as, org, channel, column_names)
    VALUES (${table}, ${sentAs}, ${org}, ${channel}, ${JSON.stringify(columns)})
    ON CONFLICT (table_name) DO UPDATE SET sent_as = excluded.sent_as, org = excluded.org,
      channel = excluded.channel, column_names = excluded.column_names`);
}

/** Says whether there was a record. */
export async function forgetWatch(tx: Connection, table: string): Promise<boolean> {
  const forgotten = await tx.query(
    sql`DELETE FROM rowcast_watches WHERE table_name = ${table} RETURNING table_name`,
  );
  return forgotten.length > 0;
}

const isAlike = (a: WatchRecord, b: WatchRecord): boolean =>
  a.sentAs === b.sentAs && a.org === b.org && a.channel === b.channel;

/** The record of these triggers, which has the table's old name if that was renamed. */
export function recordOf(
  watch: InstalledWatch,
  records: WatchRecord[],
  installed: InstalledWatch[],
): WatchRecord | undefined {
  const alike = records.filter((record) => isAlike(record, watch));
  const hasTriggers = (record: WatchRecord): boolean =>
    installed.some((it) => it.table === record.table && isAlike(it, record));
  return alike.find(({ table }) => table === watch.table) ?? alike.find((it) => !hasTriggers(it));
}

/** Records the watches that have triggers: an earlier version's, and those of renamed tables. */
export async function adoptWatches(
  tx: Connection,
  watcher: TableWatcher,
): Promise<InstalledWatch[]> {
  const installed = await watcher.installed(tx);
  const records = await readRecords(tx);
  const pairs = installed.map((watch) => ({ watch, record: recordOf(watch, records, installed) }));
  for (const { record } of pairs) if (record) await forgetWatch(tx, record.table);
  for (const { watch, record = watch } of pairs) {
    await recordWatch(tx, { ...record, table: watch.table });
  }
  return installed;
}
