import { SqlMigration } from '../../sql-migration.js';

export class Inbox1797700000004 extends SqlMigration {
  protected readonly statements = [
    `CREATE TABLE rowcast_inboxes (
      org text COLLATE "C" NOT NULL,
      account_id text COLLATE "C" NOT NULL,
      joined bigint NOT NULL,
      delivered_through bigint NOT NULL,
      read_through bigint NOT NULL,
      dismissed_through bigint NOT NULL,
      archived_through bigint NOT NULL,
      PRIMARY KEY (org, account_id)
    )`,

    `CREATE TABLE rowcast_item_states (
      org text COLLATE "C" NOT NULL,
      account_id text COLLATE "C" NOT NULL,
      seq bigint NOT NULL,
      is_delivered integer,
      is_read integer,
      is_dismissed integer,
      is_archived integer,
      PRIMARY KEY (org, account_id, seq)
    )`,
    `CREATE INDEX rowcast_item_states_by_seq ON rowcast_item_states (seq)`,
    `CREATE INDEX rowcast_item_states_reopened
      ON rowcast_item_states (org, account_id, seq, is_read, is_dismissed, is_archived)
      WHERE is_read = 0 OR is_dismissed = 0 OR is_archived = 0`,
    `CREATE INDEX rowcast_item_states_settled
      ON rowcast_item_states (org, account_id, seq, is_read, is_dismissed, is_archived)
      WHERE is_read = 1 OR is_dismissed = 1 OR is_archived = 1`,

    `CREATE TABLE rowcast_preferences (
      org text COLLATE "C" NOT NULL,
      account_id text COLLATE "C" NOT NULL,
      channel text COLLATE "C" NOT NULL,
      muted integer NOT NULL,
      min_priority text COLLATE "C" NOT NULL,
      threshold integer NOT NULL,
      PRIMARY KEY (org, account_id, channel)
    )`,
  ];
}
