import { SqlMigration } from '../../sql-migration.js';

export class Hooks1797700000071 extends SqlMigration {
  protected readonly statements = [
    `CREATE TABLE rowcast_hooks (
      id text COLLATE "C" PRIMARY KEY,
      org text COLLATE "C" NOT NULL,
      name text COLLATE "C" NOT NULL,
      channel text COLLATE "C" NOT NULL,
      title text COLLATE "C",
      message text COLLATE "C",
      hash text COLLATE "C" NOT NULL,
      created_at text COLLATE "C" NOT NULL,
      last_used_at text COLLATE "C",
      last_error text COLLATE "C",
      last_error_at text COLLATE "C"
    )`,
    `CREATE UNIQUE INDEX rowcast_hooks_by_hash ON rowcast_hooks (hash)`,
    `CREATE INDEX rowcast_hooks_by_org ON rowcast_hooks (org, id)`,

    // What hooks have published, by which a repeat is known. A digest holds none of its text.
    `CREATE TABLE rowcast_hook_digests (
      org text COLLATE "C" NOT NULL,
      digest text COLLATE "C" NOT NULL,
      seen_at text COLLATE "C" NOT NULL,
      PRIMARY KEY (org, digest)
    )`,
    `CREATE INDEX rowcast_hook_digests_by_age ON rowcast_hook_digests (seen_at)`,
  ];
}
