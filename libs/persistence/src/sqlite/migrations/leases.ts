import { SqlMigration } from '../../sql-migration.js';

export class Leases1797700000022 extends SqlMigration {
  protected readonly statements = [
    `CREATE TABLE rowcast_leases (
      name TEXT PRIMARY KEY,
      owner TEXT NOT NULL,
      renewals INTEGER NOT NULL,
      duration_ms INTEGER NOT NULL
    ) WITHOUT ROWID`,
  ];
}
