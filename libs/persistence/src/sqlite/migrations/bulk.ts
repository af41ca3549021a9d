import { SqlMigration } from '../../sql-migration.js';

export class Bulk1797700000081 extends SqlMigration {
  protected readonly statements = [
    // For rows that are filed together: their number in the last one, and -1 in the others.
    `ALTER TABLE rowcast_feed ADD COLUMN bulk INTEGER NOT NULL DEFAULT 0`,
  ];
}
