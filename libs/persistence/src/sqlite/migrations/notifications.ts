import { SqlMigration } from '../../sql-migration.js';

export class Notifications1797700000003 extends SqlMigration {
  protected readonly statements = [
    `CREATE TABLE rowcast_channels (
      org TEXT NOT NULL,
      name TEXT NOT NULL,
      description TEXT NOT NULL DEFAULT '',
      visibility TEXT NOT NULL DEFAULT 'open',
      notification_count INTEGER NOT NULL DEFAULT 0,
      created_at TEXT NOT NULL,
      PRIMARY KEY (org, name)
    ) WITHOUT ROWID`,
    `CREATE INDEX rowcast_channels_private ON rowcast_channels (org, visibility, name)
      WHERE visibility = 'private'`,

    `CREATE TABLE rowcast_members (
      org TEXT NOT NULL,
      channel TEXT NOT NULL,
      account_id TEXT NOT NULL,
      PRIMARY KEY (org, channel, account_id)
    ) WITHOUT ROWID`,

    // seq is the id of the feed row. The document is what is served; the columns are for finding it.
    `CREATE TABLE rowcast_notifications (
      seq INTEGER PRIMARY KEY,
      id TEXT NOT NULL,
      org TEXT NOT NULL,
      channel TEXT,
      recipient_id TEXT,
      sender_id TEXT,
      rank INTEGER NOT NULL,
      type TEXT NOT NULL,
      status TEXT NOT NULL,
      source TEXT,
      dismissible INTEGER NOT NULL,
      created_at TEXT NOT NULL,
      document TEXT NOT NULL
    )`,
    `CREATE UNIQUE INDEX rowcast_notifications_by_id ON rowcast_notifications (id)`,
    // Every index ends in the rowid, so each also yields its rows in feed order.
    `CREATE INDEX rowcast_notifications_by_channel ON rowcast_notifications (org, channel) WHERE channel IS NOT NULL`,
    `CREATE INDEX rowcast_notifications_by_recipient ON rowcast_notifications (org, recipient_id)`,
    `CREATE INDEX rowcast_notifications_by_sender ON rowcast_notifications (org, sender_id)`,
    `CREATE INDEX rowcast_notifications_by_rank ON rowcast_notifications (org, rank)`,
    `CREATE INDEX rowcast_notifications_by_type ON rowcast_notifications (org, type)`,
    `CREATE INDEX rowcast_notifications_by_status ON rowcast_notifications (org, status)`,
    `CREATE INDEX rowcast_notifications_by_source ON rowcast_notifications (org, source) WHERE source IS NOT NULL`,
    `CREATE INDEX rowcast_notifications_by_sticky ON rowcast_notifications (org, dismissible) WHERE dismissible = 0`,
    `CREATE INDEX rowcast_notifications_by_time ON rowcast_notifications (org, created_at)`,

    `CREATE TABLE rowcast_tags (
      org TEXT NOT NULL,
      tag TEXT NOT NULL,
      seq INTEGER NOT NULL,
      PRIMARY KEY (org, tag, seq)
    ) WITHOUT ROWID`,

    // A running count for each channel or recipient and priority: see inbox/unread-count.ts.
    `CREATE TABLE rowcast_tally (
      org TEXT NOT NULL,
      stream TEXT NOT NULL,
      rank INTEGER NOT NULL,
      seq INTEGER NOT NULL,
      running INTEGER NOT NULL,
      PRIMARY KEY (org, stream, rank, seq)
    ) WITHOUT ROWID`,

    `CREATE TABLE rowcast_tally_corrections (
      org TEXT NOT NULL,
      stream TEXT NOT NULL,
      rank INTEGER NOT NULL,
      seq INTEGER NOT NULL,
      delta INTEGER NOT NULL,
      PRIMARY KEY (org, stream, rank, seq)
    ) WITHOUT ROWID`,

    `CREATE TABLE rowcast_deliveries (
      seq INTEGER PRIMARY KEY,
      org TEXT NOT NULL,
      sockets INTEGER NOT NULL
    )`,

    `CREATE VIRTUAL TABLE rowcast_search
      USING fts5(org, words, content = '', columnsize = 0, tokenize = 'unicode61')`,

    `CREATE TABLE rowcast_search_progress (seq INTEGER NOT NULL)`,
    `INSERT INTO rowcast_search_progress VALUES (0)`,

    // Publishing is one insert into the feed, whoever does it. This files it in the history.
    `CREATE TRIGGER rowcast_file_notification AFTER INSERT ON rowcast_feed
    WHEN NEW.kind = 'notification' AND NEW.transient = 0
    BEGIN
      INSERT INTO rowcast_notifications VALUES (
        NEW.id, NEW.subject, NEW.org, NEW.channel, NEW.recipient_id,
        (SELECT atom FROM json_each(NEW.payload, '$.sender.id')), NEW.rank, (SELECT atom FROM json_each(NEW.payload, '$.type')),
        'open', (SELECT atom FROM json_each(NEW.payload, '$.source')), (SELECT atom FROM json_each(NEW.payload, '$.dismissible')),
        (SELECT atom FROM json_each(NEW.payload, '$.createdAt')), NEW.payload);

      INSERT INTO rowcast_tags
      SELECT NEW.org, value, NEW.id FROM json_each(NEW.payload, '$.tags');

      INSERT INTO rowcast_channels (org, name, notification_count, created_at)
      SELECT NEW.org, NEW.channel, 1, strftime('%Y-%m-%dT%H:%M:%fZ', 'now')
      WHERE NEW.channel IS NOT NULL
      ON CONFLICT (org, name) DO UPDATE SET notification_count = notification_count + 1;

      INSERT INTO rowcast_tally VALUES (NEW.org, coalesce('#' || NEW.channel, '@' || NEW.recipient_id), NEW.rank, NEW.id, 1 + coalesce((
        SELECT running FROM rowcast_tally
        WHERE org = NEW.org AND stream = coalesce('#' || NEW.channel, '@' || NEW.recipient_id) AND rank = NEW.rank
        ORDER BY seq DESC LIMIT 1), 0));
    END`,
  ];
}
