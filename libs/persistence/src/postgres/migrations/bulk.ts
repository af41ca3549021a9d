import { SqlMigration } from '../../sql-migration.js';

export class Bulk1797700000081 extends SqlMigration {
  protected readonly statements = [
    // Only SQLite's triggers read it. Both engines keep the same columns.
    `ALTER TABLE rowcast_feed ADD COLUMN bulk integer NOT NULL DEFAULT 0`,
  ];
}
