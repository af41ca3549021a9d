import { SqlMigration } from '../../sql-migration.js';

export class Away1797700000062 extends SqlMigration {
  protected readonly statements = [
    // The org's defaults have the user id ''. For the other columns, see away/choices.ts.
    `CREATE TABLE rowcast_away (
      org TEXT NOT NULL,
      user_id TEXT NOT NULL,
      choices TEXT NOT NULL,
      email_since INTEGER,
      push_since INTEGER,
      PRIMARY KEY (org, user_id)
    ) WITHOUT ROWID`,

    `CREATE TABLE rowcast_push_subscriptions (
      org TEXT NOT NULL,
      endpoint TEXT NOT NULL,
      id TEXT NOT NULL,
      user_id TEXT NOT NULL,
      p256dh TEXT NOT NULL,
      auth TEXT NOT NULL,
      renewed_at INTEGER NOT NULL,
      PRIMARY KEY (org, endpoint)
    ) WITHOUT ROWID`,
    `CREATE INDEX rowcast_push_subscriptions_by_user ON rowcast_push_subscriptions (org, user_id)`,

    `CREATE TABLE rowcast_unconfirmed (
      org TEXT NOT NULL,
      user_id TEXT NOT NULL,
      address TEXT NOT NULL,
      mails INTEGER NOT NULL DEFAULT 0,
      mailed_at INTEGER NOT NULL DEFAULT 0,
      PRIMARY KEY (org, user_id)
    ) WITHOUT ROWID`,
    // Only at a registration does an address, and no account, create a user.
    `INSERT INTO rowcast_unconfirmed (org, user_id, address)
      SELECT u.org, u.id, u.email FROM rowcast_audit a
      JOIN rowcast_users u ON u.id = a.target AND u.email = a.actor_name
      WHERE a.org = 'default' AND a.action = 'user.created' AND a.actor_id IS NULL`,

    // The last hour's mail to each user: see away/digests.ts.
    `CREATE TABLE rowcast_mailed (
      org TEXT NOT NULL,
      user_id TEXT NOT NULL,
      row_id TEXT NOT NULL,
      is_critical INTEGER NOT NULL,
      mailed_at INTEGER NOT NULL,
      PRIMARY KEY (org, user_id, row_id)
    ) WITHOUT ROWID`,

    `CREATE TABLE rowcast_digest_items (
      digest_id TEXT NOT NULL REFERENCES rowcast_outbox ON DELETE CASCADE,
      seq INTEGER NOT NULL,
      PRIMARY KEY (digest_id, seq)
    ) WITHOUT ROWID`,

    `CREATE INDEX rowcast_outbox_by_user ON rowcast_outbox (org, status, user_id) WHERE user_id IS NOT NULL`,
  ];
}
