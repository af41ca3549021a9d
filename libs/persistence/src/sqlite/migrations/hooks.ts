import { SqlMigration } from '../../sql-migration.js';

export class Hooks1797700000071 extends SqlMigration {
  protected readonly statements = [
    `CREATE TABLE rowcast_hooks (
      id TEXT PRIMARY KEY,
      org TEXT NOT NULL,
      name TEXT NOT NULL,
      channel TEXT NOT NULL,
      title TEXT,
      message TEXT,
      hash TEXT NOT NULL,
      created_at TEXT NOT NULL,
      last_used_at TEXT,
      last_error TEXT,
      last_error_at TEXT
    )`,
    `CREATE UNIQUE INDEX rowcast_hooks_by_hash ON rowcast_hooks (hash)`,
    `CREATE INDEX rowcast_hooks_by_org ON rowcast_hooks (org, id)`,

    // What hooks have published, by which a repeat is known. A digest holds none of its text.
    `CREATE TABLE rowcast_hook_digests (
      org TEXT NOT NULL,
      digest TEXT NOT NULL,
      seen_at TEXT NOT NULL,
      PRIMARY KEY (org, digest)
    ) WITHOUT ROWID`,
    `CREATE INDEX rowcast_hook_digests_by_age ON rowcast_hook_digests (seen_at)`,
  ];
}
