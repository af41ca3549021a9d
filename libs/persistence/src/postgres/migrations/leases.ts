import { SqlMigration } from '../../sql-migration.js';

export class Leases1797700000022 extends SqlMigration {
  protected readonly statements = [
    `CREATE TABLE rowcast_leases (
      name text COLLATE "C" PRIMARY KEY,
      owner text COLLATE "C" NOT NULL,
      renewals bigint NOT NULL,
      duration_ms bigint NOT NULL
    )`,
  ];
}
