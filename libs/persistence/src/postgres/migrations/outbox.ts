import { SqlMigration } from '../../sql-migration.js';

export class Outbox1797700000040 extends SqlMigration {
  protected readonly statements = [
    `CREATE TABLE rowcast_destinations (
      id text COLLATE "C" PRIMARY KEY,
      org text COLLATE "C" NOT NULL,
      document text COLLATE "C" NOT NULL
    )`,
    `CREATE INDEX rowcast_destinations_by_org ON rowcast_destinations (org, id)`,

    // The planner reads the feed only for these orgs, and only while there are any.
    `CREATE TABLE rowcast_enrolments (
      org text COLLATE "C" NOT NULL,
      rule text COLLATE "C" NOT NULL,
      PRIMARY KEY (org, rule)
    )`,
    `CREATE TABLE rowcast_planner (id integer PRIMARY KEY, planned_through bigint NOT NULL)`,

    `CREATE TABLE rowcast_outbox (
      id text COLLATE "C" PRIMARY KEY,
      org text COLLATE "C" NOT NULL,
      kind text COLLATE "C" NOT NULL,
      lane text COLLATE "C" NOT NULL,
      destination_id text COLLATE "C",
      user_id text COLLATE "C",
      address text COLLATE "C",
      notification_id text COLLATE "C",
      channel text COLLATE "C",
      seq bigint NOT NULL,
      event text COLLATE "C" NOT NULL,
      key text COLLATE "C",
      is_job integer NOT NULL,
      status text COLLATE "C" NOT NULL DEFAULT 'pending',
      attempts integer NOT NULL DEFAULT 0,
      retries integer NOT NULL DEFAULT 0,
      reason text COLLATE "C",
      history text COLLATE "C" NOT NULL DEFAULT '[]',
      due_at bigint NOT NULL,
      created_at bigint NOT NULL,
      updated_at bigint NOT NULL,
      payload text COLLATE "C"
    )`,
    `CREATE INDEX rowcast_outbox_pending ON rowcast_outbox (lane, due_at, id) WHERE status = 'pending'`,
    `CREATE INDEX rowcast_outbox_finished ON rowcast_outbox (updated_at) WHERE status <> 'pending'`,
    `CREATE INDEX rowcast_outbox_by_org ON rowcast_outbox (org, status, id)`,
    `CREATE INDEX rowcast_outbox_by_destination ON rowcast_outbox (destination_id, status, id)
      WHERE destination_id IS NOT NULL`,
    `CREATE INDEX rowcast_outbox_by_notification ON rowcast_outbox (notification_id, id)
      WHERE notification_id IS NOT NULL`,
    `CREATE INDEX rowcast_outbox_by_channel ON rowcast_outbox (org, channel, seq) WHERE channel IS NOT NULL`,
    `CREATE UNIQUE INDEX rowcast_outbox_by_key ON rowcast_outbox (org, kind, key) WHERE key IS NOT NULL`,
  ];
}
