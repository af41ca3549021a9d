import { SqlMigration } from '../../sql-migration.js';

export class Blocks1797700000080 extends SqlMigration {
  protected readonly statements = [
    // They are filled in the background: see inbox/blocks.ts.
    `CREATE TABLE rowcast_block_counts (
      org text COLLATE "C" NOT NULL,
      block bigint NOT NULL,
      notifications bigint NOT NULL,
      PRIMARY KEY (org, block)
    )`,
    `CREATE TABLE rowcast_block_progress (id integer PRIMARY KEY, blocks bigint NOT NULL)`,
    `INSERT INTO rowcast_block_progress VALUES (1, 0)`,
  ];
}
