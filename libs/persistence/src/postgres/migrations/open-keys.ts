import { SqlMigration } from '../../sql-migration.js';

export class OpenKeys1797700000020 extends SqlMigration {
  protected readonly statements = [
    `ALTER TABLE rowcast_feed ADD COLUMN replaces_any integer NOT NULL DEFAULT 0`,

    // Notifications that have a key and may still be open. The stream is as in the tally.
    `CREATE TABLE rowcast_open_keys (
      seq bigint PRIMARY KEY,
      org text COLLATE "C" NOT NULL,
      stream text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL
    )`,
    `CREATE INDEX rowcast_open_keys_by_key ON rowcast_open_keys (org, stream, key)`,
  ];
}
