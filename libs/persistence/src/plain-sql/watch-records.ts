// rowcast_watches says what is meant to be watched. It outlives the triggers, which go with a table.
import sql from 'sql-template-tag';
import type { Connection } from '../connection.js';
import type { InstalledWatch, TableWatcher } from './table-watcher.js';

export async function recordWatch(
  tx: Connection,
  { table, org, channel, columns }: Omit<InstalledWatch, 'sentAs'>,
): Promise<void> {
  await tx.query(sql`
    INSERT INTO rowcast_watches (table_name, org, channel, column_names)
    VALUES (${table}, ${org}, ${channel}, ${JSON.stringify(columns)})
    ON CONFLICT (table_name) DO UPDATE
    SET org = excluded.org, channel = excluded.channel, column_names = excluded.column_names`);
}

export async function forgetWatch(tx: Connection, table: string): Promise<void> {
  await tx.query(sql`DELETE FROM rowcast_watches WHERE table_name = ${table}`);
}

/** Records the watches that have triggers: an earlier version's, and those of renamed tables. */
export async function adoptWatches(
  tx: Connection,
  watcher: TableWatcher,
): Promise<InstalledWatch[]> {
  const installed = await watcher.installed(tx);
  for (const { table, sentAs } of installed) {
    // Once the record has followed the table, one under the old name is another table's.
    const known = await tx.query(sql`SELECT 1 FROM rowcast_watches WHERE table_name = ${table}`);
    if (known.length === 0) await forgetWatch(tx, sentAs);
  }
  for (const watch of installed) await recordWatch(tx, watch);
  return installed;
}
