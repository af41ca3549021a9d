import { SqlMigration } from '../../sql-migration.js';

export class Erasures1797700000021 extends SqlMigration {
  protected readonly statements = [
    // Deletions that are under way: see erasure/erasure.ts.
    `CREATE TABLE rowcast_erasures (
      id TEXT PRIMARY KEY,
      org TEXT NOT NULL,
      kind TEXT NOT NULL,
      target TEXT NOT NULL,
      since INTEGER NOT NULL,
      through INTEGER NOT NULL,
      stage INTEGER NOT NULL,
      progress INTEGER NOT NULL
    ) WITHOUT ROWID`,
    `CREATE INDEX rowcast_erasures_by_target ON rowcast_erasures (org, kind, target)`,
  ];
}
