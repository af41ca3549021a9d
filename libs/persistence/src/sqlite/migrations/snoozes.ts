import { SqlMigration } from '../../sql-migration.js';

export class Snoozes1797700000070 extends SqlMigration {
  protected readonly statements = [
    `CREATE TABLE rowcast_snoozes (
      org TEXT NOT NULL,
      account_id TEXT NOT NULL,
      seq INTEGER NOT NULL,
      due_at INTEGER NOT NULL,
      PRIMARY KEY (org, account_id, seq)
    ) WITHOUT ROWID`,
    `CREATE INDEX rowcast_snoozes_by_seq ON rowcast_snoozes (seq)`,
  ];
}
