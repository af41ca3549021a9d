import { SqlMigration } from '../../sql-migration.js';

export class Definitions1797700000011 extends SqlMigration {
  protected readonly statements = [
    // One row, for the views, triggers and functions that are installed.
    `CREATE TABLE rowcast_definitions (digest text COLLATE "C" PRIMARY KEY)`,

    // sent_as is the table's name in payloads, and column_names a JSON array.
    `CREATE TABLE rowcast_watches (
      table_name text COLLATE "C" PRIMARY KEY,
      sent_as text COLLATE "C" NOT NULL,
      org text COLLATE "C" NOT NULL,
      channel text COLLATE "C" NOT NULL,
      column_names text COLLATE "C" NOT NULL
    )`,

    // Once a publication covers it, a table without a key refuses updates.
    `ALTER TABLE rowcast_search_progress ADD COLUMN id integer PRIMARY KEY DEFAULT 1`,
  ];
}
