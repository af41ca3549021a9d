import { SqlMigration } from '../../sql-migration.js';

export class Notifications1797700000003 extends SqlMigration {
  protected readonly statements = [
    `CREATE TABLE rowcast_channels (
      org text COLLATE "C" NOT NULL,
      name text COLLATE "C" NOT NULL,
      description text COLLATE "C" NOT NULL DEFAULT '',
      visibility text COLLATE "C" NOT NULL DEFAULT 'open',
      notification_count bigint NOT NULL DEFAULT 0,
      created_at text COLLATE "C" NOT NULL,
      PRIMARY KEY (org, name)
    )`,
    `CREATE INDEX rowcast_channels_private ON rowcast_channels (org, visibility, name)
      WHERE visibility = 'private'`,

    `CREATE TABLE rowcast_members (
      org text COLLATE "C" NOT NULL,
      channel text COLLATE "C" NOT NULL,
      account_id text COLLATE "C" NOT NULL,
      PRIMARY KEY (org, channel, account_id)
    )`,

    // seq is the id of the feed row. The document is what is served; the columns are for finding it.
    `CREATE TABLE rowcast_notifications (
      seq bigint PRIMARY KEY,
      id text COLLATE "C" NOT NULL,
      org text COLLATE "C" NOT NULL,
      channel text COLLATE "C",
      recipient_id text COLLATE "C",
      sender_id text COLLATE "C",
      rank integer NOT NULL,
      type text COLLATE "C" NOT NULL,
      status text COLLATE "C" NOT NULL,
      source text COLLATE "C",
      dismissible integer NOT NULL,
      created_at text COLLATE "C" NOT NULL,
      document text COLLATE "C" NOT NULL
    )`,
    `CREATE UNIQUE INDEX rowcast_notifications_by_id ON rowcast_notifications (id)`,
    // Ending in seq, each also yields its rows in feed order.
    `CREATE INDEX rowcast_notifications_by_channel ON rowcast_notifications (org, channel, seq) WHERE channel IS NOT NULL`,
    `CREATE INDEX rowcast_notifications_by_recipient ON rowcast_notifications (org, recipient_id, seq) WHERE recipient_id IS NOT NULL`,
    `CREATE INDEX rowcast_notifications_by_broadcast ON rowcast_notifications (org, seq) WHERE recipient_id IS NULL`,
    `CREATE INDEX rowcast_notifications_by_sender ON rowcast_notifications (org, sender_id, seq)`,
    `CREATE INDEX rowcast_notifications_by_rank ON rowcast_notifications (org, rank, seq)`,
    `CREATE INDEX rowcast_notifications_by_type ON rowcast_notifications (org, type, seq)`,
    `CREATE INDEX rowcast_notifications_by_status ON rowcast_notifications (org, status, seq)`,
    `CREATE INDEX rowcast_notifications_by_source ON rowcast_notifications (org, source, seq) WHERE source IS NOT NULL`,
    `CREATE INDEX rowcast_notifications_by_sticky ON rowcast_notifications (org, seq) WHERE dismissible = 0`,
    `CREATE INDEX rowcast_notifications_by_time ON rowcast_notifications (org, created_at, seq)`,

    `CREATE TABLE rowcast_tags (
      org text COLLATE "C" NOT NULL,
      tag text COLLATE "C" NOT NULL,
      seq bigint NOT NULL,
      PRIMARY KEY (org, tag, seq)
    )`,

    // A running count for each channel or recipient and priority: see inbox/unread-count.ts.
    `CREATE TABLE rowcast_tally (
      org text COLLATE "C" NOT NULL,
      stream text COLLATE "C" NOT NULL,
      rank integer NOT NULL,
      seq bigint NOT NULL,
      running bigint NOT NULL,
      PRIMARY KEY (org, stream, rank, seq)
    )`,

    `CREATE TABLE rowcast_tally_corrections (
      org text COLLATE "C" NOT NULL,
      stream text COLLATE "C" NOT NULL,
      rank integer NOT NULL,
      seq bigint NOT NULL,
      delta integer NOT NULL,
      PRIMARY KEY (org, stream, rank, seq)
    )`,

    `CREATE TABLE rowcast_deliveries (
      seq bigint PRIMARY KEY,
      org text COLLATE "C" NOT NULL,
      sockets bigint NOT NULL
    )`,

    `CREATE TABLE rowcast_search (seq bigint PRIMARY KEY, words tsvector NOT NULL)`,
    `CREATE INDEX rowcast_search_by_words ON rowcast_search USING gin (words)`,

    `CREATE TABLE rowcast_search_progress (seq bigint NOT NULL)`,
    `INSERT INTO rowcast_search_progress VALUES (0)`,

    // Publishing is one insert into the feed, whoever does it. This files it in the history.
    `CREATE FUNCTION rowcast_file_notifications() RETURNS trigger
    LANGUAGE plpgsql SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off AS $$
    BEGIN
      WITH fresh AS MATERIALIZED (
        SELECT *, payload::jsonb AS fields, coalesce('#' || channel, '@' || recipient_id) AS stream
        FROM appended WHERE kind = 'notification' AND transient = 0
      ), filed AS (
        INSERT INTO rowcast_notifications
        SELECT id, subject, org, channel, recipient_id, fields #>> '{sender,id}', rank,
          fields ->> 'type', 'open', fields ->> 'source', (fields ->> 'dismissible')::boolean::integer,
          fields ->> 'createdAt', payload
        FROM fresh
      ), tagged AS (
        INSERT INTO rowcast_tags
        SELECT org, jsonb_array_elements_text(fields -> 'tags'), id FROM fresh
      ), counted AS (
        INSERT INTO rowcast_channels AS c (org, name, notification_count, created_at)
        SELECT org, channel, count(*), min(fields ->> 'createdAt') FROM fresh
        WHERE channel IS NOT NULL GROUP BY org, channel
        ON CONFLICT (org, name)
        DO UPDATE SET notification_count = c.notification_count + excluded.notification_count
      )
      INSERT INTO rowcast_tally
      SELECT org, stream, rank, id,
        row_number() OVER (PARTITION BY org, stream, rank ORDER BY id) + coalesce((
          SELECT running FROM rowcast_tally t
          WHERE t.org = fresh.org AND t.stream = fresh.stream AND t.rank = fresh.rank
          ORDER BY t.seq DESC LIMIT 1), 0)
      FROM fresh;
      RETURN NULL;
    END $$`,
    `CREATE TRIGGER rowcast_file_notifications AFTER INSERT ON rowcast_feed
      REFERENCING NEW TABLE AS appended
      FOR EACH STATEMENT EXECUTE FUNCTION rowcast_file_notifications()`,
  ];
}
