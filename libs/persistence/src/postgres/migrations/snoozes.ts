import { SqlMigration } from '../../sql-migration.js';

export class Snoozes1797700000070 extends SqlMigration {
  protected readonly statements = [
    `CREATE TABLE rowcast_snoozes (
      org text COLLATE "C" NOT NULL,
      account_id text COLLATE "C" NOT NULL,
      seq bigint NOT NULL,
      due_at bigint NOT NULL,
      PRIMARY KEY (org, account_id, seq)
    )`,
    `CREATE INDEX rowcast_snoozes_by_seq ON rowcast_snoozes (seq)`,
  ];
}
