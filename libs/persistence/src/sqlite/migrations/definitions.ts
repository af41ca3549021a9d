import { SqlMigration } from '../../sql-migration.js';

export class Definitions1797700000011 extends SqlMigration {
  protected readonly statements = [
    // One row, for the views, triggers and functions that are installed.
    `CREATE TABLE rowcast_definitions (digest TEXT PRIMARY KEY) WITHOUT ROWID`,

    // sent_as is the table's name in payloads, and column_names a JSON array.
    `CREATE TABLE rowcast_watches (
      table_name TEXT PRIMARY KEY,
      sent_as TEXT NOT NULL,
      org TEXT NOT NULL,
      channel TEXT NOT NULL,
      column_names TEXT NOT NULL
    ) WITHOUT ROWID`,

    `CREATE TEMP TABLE rowcast_old_progress AS SELECT seq FROM rowcast_search_progress`,
    `DROP TABLE rowcast_search_progress`,
    `CREATE TABLE rowcast_search_progress (seq INTEGER NOT NULL, id INTEGER PRIMARY KEY)`,
    `INSERT INTO rowcast_search_progress (seq) SELECT seq FROM rowcast_old_progress`,
    `DROP TABLE rowcast_old_progress`,
  ];
}
