import { SqlMigration } from '../../sql-migration.js';

export class Requests1797700000082 extends SqlMigration {
  protected readonly statements = [
    // Only rows that were copied from SQLite have it.
    `ALTER TABLE rowcast_feed ADD COLUMN request text COLLATE "C"`,
  ];
}
