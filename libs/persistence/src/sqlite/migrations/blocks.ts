import { SqlMigration } from '../../sql-migration.js';

export class Blocks1797700000080 extends SqlMigration {
  protected readonly statements = [
    // They are filled in the background: see inbox/blocks.ts.
    `CREATE TABLE rowcast_block_counts (
      org TEXT NOT NULL,
      block INTEGER NOT NULL,
      notifications INTEGER NOT NULL,
      PRIMARY KEY (org, block)
    ) WITHOUT ROWID`,
    `CREATE TABLE rowcast_block_progress (id INTEGER PRIMARY KEY, blocks INTEGER NOT NULL)`,
    `INSERT INTO rowcast_block_progress VALUES (1, 0)`,
  ];
}
