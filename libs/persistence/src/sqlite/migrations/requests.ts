import { SqlMigration } from '../../sql-migration.js';

export class Requests1797700000082 extends SqlMigration {
  protected readonly statements = [
    // The name of the request that published the row, if that had an idempotency key.
    `ALTER TABLE rowcast_feed ADD COLUMN request TEXT`,
  ];
}
