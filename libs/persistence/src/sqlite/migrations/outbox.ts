import { SqlMigration } from '../../sql-migration.js';

export class Outbox1797700000040 extends SqlMigration {
  protected readonly statements = [
    `CREATE TABLE rowcast_destinations (
      id TEXT PRIMARY KEY,
      org TEXT NOT NULL,
      document TEXT NOT NULL
    ) WITHOUT ROWID`,
    `CREATE INDEX rowcast_destinations_by_org ON rowcast_destinations (org, id)`,

    // The planner reads the feed only for these orgs, and only while there are any.
    `CREATE TABLE rowcast_enrolments (
      org TEXT NOT NULL,
      rule TEXT NOT NULL,
      PRIMARY KEY (org, rule)
    ) WITHOUT ROWID`,
    `CREATE TABLE rowcast_planner (id INTEGER PRIMARY KEY, planned_through INTEGER NOT NULL)`,

    `CREATE TABLE rowcast_outbox (
      id TEXT PRIMARY KEY,
      org TEXT NOT NULL,
      kind TEXT NOT NULL,
      lane TEXT NOT NULL,
      destination_id TEXT,
      user_id TEXT,
      address TEXT,
      notification_id TEXT,
      channel TEXT,
      seq INTEGER NOT NULL,
      event TEXT NOT NULL,
      key TEXT,
      is_job INTEGER NOT NULL,
      status TEXT NOT NULL DEFAULT 'pending',
      attempts INTEGER NOT NULL DEFAULT 0,
      retries INTEGER NOT NULL DEFAULT 0,
      reason TEXT,
      history TEXT NOT NULL DEFAULT '[]',
      due_at INTEGER NOT NULL,
      created_at INTEGER NOT NULL,
      updated_at INTEGER NOT NULL,
      payload TEXT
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
