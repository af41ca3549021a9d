import { SqlMigration } from '../../sql-migration.js';

export class Away1797700000062 extends SqlMigration {
  protected readonly statements = [
    // The org's defaults have the user id ''. For the other columns, see away/choices.ts.
    `CREATE TABLE rowcast_away (
      org text COLLATE "C" NOT NULL,
      user_id text COLLATE "C" NOT NULL,
      choices text COLLATE "C" NOT NULL,
      email_since bigint,
      push_since bigint,
      PRIMARY KEY (org, user_id)
    )`,

    `CREATE TABLE rowcast_push_subscriptions (
      org text COLLATE "C" NOT NULL,
      endpoint text COLLATE "C" NOT NULL,
      id text COLLATE "C" NOT NULL,
      user_id text COLLATE "C" NOT NULL,
      p256dh text COLLATE "C" NOT NULL,
      auth text COLLATE "C" NOT NULL,
      renewed_at bigint NOT NULL,
      PRIMARY KEY (org, endpoint)
    )`,
    `CREATE INDEX rowcast_push_subscriptions_by_user ON rowcast_push_subscriptions (org, user_id)`,

    `CREATE TABLE rowcast_unconfirmed (
      org text COLLATE "C" NOT NULL,
      user_id text COLLATE "C" NOT NULL,
      address text COLLATE "C" NOT NULL,
      mails bigint NOT NULL DEFAULT 0,
      mailed_at bigint NOT NULL DEFAULT 0,
      PRIMARY KEY (org, user_id)
    )`,
    // Only at a registration does an address, and no account, create a user.
    `INSERT INTO rowcast_unconfirmed (org, user_id, address)
      SELECT u.org, u.id, u.email FROM rowcast_audit a
      JOIN rowcast_users u ON u.id = a.target AND u.email = a.actor_name
      WHERE a.org = 'default' AND a.action = 'user.created' AND a.actor_id IS NULL`,

    // The last hour's mail to each user: see away/digests.ts.
    `CREATE TABLE rowcast_mailed (
      org text COLLATE "C" NOT NULL,
      user_id text COLLATE "C" NOT NULL,
      row_id text COLLATE "C" NOT NULL,
      is_critical integer NOT NULL,
      mailed_at bigint NOT NULL,
      PRIMARY KEY (org, user_id, row_id)
    )`,

    `CREATE TABLE rowcast_digest_items (
      digest_id text COLLATE "C" NOT NULL REFERENCES rowcast_outbox ON DELETE CASCADE,
      seq bigint NOT NULL,
      PRIMARY KEY (digest_id, seq)
    )`,

    `CREATE INDEX rowcast_outbox_by_user ON rowcast_outbox (org, status, user_id) WHERE user_id IS NOT NULL`,
  ];
}
