-- For reading only. `npm run schema:dump` writes it from a new database.

CREATE TABLE rowcast_audit (
      id INTEGER PRIMARY KEY,
      org TEXT NOT NULL,
      action TEXT NOT NULL,
      target TEXT NOT NULL,
      details TEXT NOT NULL,
      actor_id TEXT,
      actor_name TEXT NOT NULL,
      address TEXT,
      created_at TEXT NOT NULL
    );

CREATE INDEX rowcast_audit_by_org ON rowcast_audit (org);

CREATE TABLE rowcast_away (
      org TEXT NOT NULL,
      user_id TEXT NOT NULL,
      choices TEXT NOT NULL,
      email_since INTEGER,
      push_since INTEGER,
      PRIMARY KEY (org, user_id)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_block_counts (
      org TEXT NOT NULL,
      block INTEGER NOT NULL,
      notifications INTEGER NOT NULL,
      PRIMARY KEY (org, block)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_block_progress (id INTEGER PRIMARY KEY, blocks INTEGER NOT NULL);

CREATE TABLE rowcast_channels (
      org TEXT NOT NULL,
      name TEXT NOT NULL,
      description TEXT NOT NULL DEFAULT '',
      visibility TEXT NOT NULL DEFAULT 'open',
      notification_count INTEGER NOT NULL DEFAULT 0,
      created_at TEXT NOT NULL,
      PRIMARY KEY (org, name)
    ) WITHOUT ROWID;

CREATE INDEX rowcast_channels_private ON rowcast_channels (org, visibility, name)
      WHERE visibility = 'private';

CREATE TABLE rowcast_definitions (digest TEXT PRIMARY KEY) WITHOUT ROWID;

CREATE TABLE rowcast_deliveries (
      seq INTEGER PRIMARY KEY,
      org TEXT NOT NULL,
      sockets INTEGER NOT NULL
    );

CREATE TABLE rowcast_destinations (
      id TEXT PRIMARY KEY,
      org TEXT NOT NULL,
      document TEXT NOT NULL
    ) WITHOUT ROWID;

CREATE INDEX rowcast_destinations_by_org ON rowcast_destinations (org, id);

CREATE TABLE rowcast_digest_items (
      digest_id TEXT NOT NULL REFERENCES rowcast_outbox ON DELETE CASCADE,
      seq INTEGER NOT NULL,
      PRIMARY KEY (digest_id, seq)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_ended_sessions (
      org TEXT NOT NULL,
      id TEXT NOT NULL,
      expires_at TEXT NOT NULL,
      PRIMARY KEY (org, id)
    ) WITHOUT ROWID;

CREATE INDEX rowcast_ended_sessions_by_expiry ON rowcast_ended_sessions (expires_at);

CREATE TABLE rowcast_enrolments (
      org TEXT NOT NULL,
      rule TEXT NOT NULL,
      PRIMARY KEY (org, rule)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_erasures (
      id TEXT PRIMARY KEY,
      org TEXT NOT NULL,
      kind TEXT NOT NULL,
      target TEXT NOT NULL,
      since INTEGER NOT NULL,
      through INTEGER NOT NULL,
      stage INTEGER NOT NULL,
      progress INTEGER NOT NULL
    ) WITHOUT ROWID;

CREATE INDEX rowcast_erasures_by_target ON rowcast_erasures (org, kind, target);

CREATE TABLE rowcast_feed (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      mark INTEGER NOT NULL DEFAULT (random() & 0xFFFFFFFFFFFF),
      created_at INTEGER NOT NULL
        DEFAULT (CAST(round((julianday('now') - 2440587.5) * 86400000) AS INTEGER)),
      org TEXT NOT NULL,
      kind TEXT NOT NULL,
      subject TEXT,
      channel TEXT,
      recipient_id TEXT,
      witness_id TEXT,
      rank INTEGER,
      transient INTEGER NOT NULL DEFAULT 0,
      origin INTEGER,
      payload TEXT NOT NULL DEFAULT ''
    , replaces_any INTEGER NOT NULL DEFAULT 0, bulk INTEGER NOT NULL DEFAULT 0, request TEXT);

CREATE INDEX rowcast_feed_transient ON rowcast_feed (id) WHERE transient = 1;

CREATE TRIGGER rowcast_file_notification AFTER INSERT ON rowcast_feed
WHEN NEW.bulk = 0 AND NEW.kind = 'notification' AND NEW.transient = 0
BEGIN
  INSERT INTO rowcast_notifications (
  seq, id, org, channel, recipient_id, sender_id, rank, type, status, source, dismissible,
  created_at, document)
  VALUES (
    NEW.id, NEW.subject, NEW.org, NEW.channel, NEW.recipient_id,
    (SELECT atom FROM json_each(NEW.payload, '$.sender.id')), NEW.rank, (SELECT atom FROM json_each(NEW.payload, '$.type')),
    'open', (SELECT atom FROM json_each(NEW.payload, '$.source')), (SELECT atom FROM json_each(NEW.payload, '$.dismissible')),
    (SELECT atom FROM json_each(NEW.payload, '$.createdAt')), NEW.payload);

  INSERT INTO rowcast_tags (org, tag, seq)
  SELECT NEW.org, value, NEW.id FROM json_each(NEW.payload, '$.tags');

  INSERT INTO rowcast_channels (org, name, notification_count, created_at)
  SELECT NEW.org, NEW.channel, 1, strftime('%Y-%m-%dT%H:%M:%fZ', 'now')
  WHERE NEW.channel IS NOT NULL
  ON CONFLICT (org, name) DO UPDATE SET notification_count = notification_count + 1;

  INSERT INTO rowcast_tally (org, stream, rank, seq, running)
  VALUES (NEW.org, coalesce('#' || NEW.channel, '@' || NEW.recipient_id), NEW.rank, NEW.id, 1 + coalesce((
    SELECT running FROM rowcast_tally
    WHERE org = NEW.org AND stream = coalesce('#' || NEW.channel, '@' || NEW.recipient_id) AND rank = NEW.rank
    ORDER BY seq DESC LIMIT 1), 0));
END;

CREATE TRIGGER rowcast_replace_by_key AFTER INSERT ON rowcast_feed
  WHEN NEW.bulk = 0 AND NEW.kind = 'notification' AND NEW.transient = 0
    AND instr(NEW.payload, '"key":') > 0 AND (SELECT atom FROM json_each(NEW.payload, '$.key')) IS NOT NULL
  BEGIN
    INSERT INTO rowcast_withdraw (seq, document)
    SELECT seq, (SELECT '{' || group_concat('"' || key || '":' || CASE
    WHEN key = 'status' THEN '"withdrawn"'
    WHEN key = 'updatedAt' THEN strftime('"%Y-%m-%dT%H:%M:%fZ"', 'now')
    WHEN type = 'text' THEN coalesce('"' || replace(replace(atom, '\', '\\'), '"', '\"') || '"', 'null')
    WHEN type IN ('true', 'false', 'null') THEN type
    ELSE value END, ',') || ',"replacedBy":"' || NEW.subject || '"}'
  FROM json_each(n.document)) FROM rowcast_notifications n
    WHERE seq IN (SELECT seq FROM rowcast_open_keys WHERE org = NEW.org AND stream = coalesce('#' || NEW.channel, '@' || NEW.recipient_id) AND key = (SELECT atom FROM json_each(NEW.payload, '$.key'))) AND status = 'open'
      AND (NEW.replaces_any = 1 OR (SELECT atom FROM json_each(NEW.payload, '$.sender.id')) IS NULL OR sender_id = (SELECT atom FROM json_each(NEW.payload, '$.sender.id')));

    DELETE FROM rowcast_open_keys WHERE org = NEW.org AND stream = coalesce('#' || NEW.channel, '@' || NEW.recipient_id) AND key = (SELECT atom FROM json_each(NEW.payload, '$.key')) AND NOT EXISTS (
      SELECT 1 FROM rowcast_notifications WHERE seq = rowcast_open_keys.seq AND status = 'open');

    INSERT INTO rowcast_open_keys (seq, org, stream, key)
    VALUES (NEW.id, NEW.org, coalesce('#' || NEW.channel, '@' || NEW.recipient_id), (SELECT atom FROM json_each(NEW.payload, '$.key')));
  END;

CREATE TABLE rowcast_hook_digests (
      org TEXT NOT NULL,
      digest TEXT NOT NULL,
      seen_at TEXT NOT NULL,
      PRIMARY KEY (org, digest)
    ) WITHOUT ROWID;

CREATE INDEX rowcast_hook_digests_by_age ON rowcast_hook_digests (seen_at);

CREATE TABLE rowcast_hooks (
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
    );

CREATE UNIQUE INDEX rowcast_hooks_by_hash ON rowcast_hooks (hash);

CREATE INDEX rowcast_hooks_by_org ON rowcast_hooks (org, id);

CREATE TABLE rowcast_inboxes (
      org TEXT NOT NULL,
      account_id TEXT NOT NULL,
      joined INTEGER NOT NULL,
      delivered_through INTEGER NOT NULL,
      read_through INTEGER NOT NULL,
      dismissed_through INTEGER NOT NULL,
      archived_through INTEGER NOT NULL,
      PRIMARY KEY (org, account_id)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_item_states (
      org TEXT NOT NULL,
      account_id TEXT NOT NULL,
      seq INTEGER NOT NULL,
      is_delivered INTEGER,
      is_read INTEGER,
      is_dismissed INTEGER,
      is_archived INTEGER,
      PRIMARY KEY (org, account_id, seq)
    ) WITHOUT ROWID;

CREATE INDEX rowcast_item_states_by_seq ON rowcast_item_states (seq);

CREATE INDEX rowcast_item_states_reopened
      ON rowcast_item_states (org, account_id, seq, is_read, is_dismissed, is_archived)
      WHERE is_read = 0 OR is_dismissed = 0 OR is_archived = 0;

CREATE INDEX rowcast_item_states_settled
      ON rowcast_item_states (org, account_id, seq, is_read, is_dismissed, is_archived)
      WHERE is_read = 1 OR is_dismissed = 1 OR is_archived = 1;

CREATE TABLE rowcast_keys (
      id TEXT PRIMARY KEY,
      org TEXT NOT NULL REFERENCES rowcast_orgs,
      name TEXT NOT NULL,
      role TEXT NOT NULL,
      prefix TEXT NOT NULL,
      hash TEXT NOT NULL,
      created_at TEXT NOT NULL
    ) WITHOUT ROWID;

CREATE UNIQUE INDEX rowcast_keys_by_hash ON rowcast_keys (hash);

CREATE INDEX rowcast_keys_by_org ON rowcast_keys (org, id);

CREATE TABLE rowcast_leases (
      name TEXT PRIMARY KEY,
      owner TEXT NOT NULL,
      renewals INTEGER NOT NULL,
      duration_ms INTEGER NOT NULL
    ) WITHOUT ROWID;

CREATE TABLE rowcast_listeners (
      org TEXT NOT NULL,
      name TEXT NOT NULL,
      channel TEXT NOT NULL,
      cursor TEXT NOT NULL,
      PRIMARY KEY (org, name, channel)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_mailed (
      org TEXT NOT NULL,
      user_id TEXT NOT NULL,
      row_id TEXT NOT NULL,
      is_critical INTEGER NOT NULL,
      mailed_at INTEGER NOT NULL,
      PRIMARY KEY (org, user_id, row_id)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_members (
      org TEXT NOT NULL,
      channel TEXT NOT NULL,
      account_id TEXT NOT NULL,
      PRIMARY KEY (org, channel, account_id)
    ) WITHOUT ROWID;

CREATE INDEX rowcast_members_by_account ON rowcast_members (org, account_id, channel);

CREATE TABLE "rowcast_migrations" ("id" integer PRIMARY KEY AUTOINCREMENT NOT NULL, "timestamp" bigint NOT NULL, "name" varchar NOT NULL);

CREATE TABLE rowcast_notifications (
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
    );

CREATE INDEX rowcast_notifications_by_channel ON rowcast_notifications (org, channel) WHERE channel IS NOT NULL;

CREATE UNIQUE INDEX rowcast_notifications_by_id ON rowcast_notifications (id);

CREATE INDEX rowcast_notifications_by_rank ON rowcast_notifications (org, rank);

CREATE INDEX rowcast_notifications_by_recipient ON rowcast_notifications (org, recipient_id);

CREATE INDEX rowcast_notifications_by_sender ON rowcast_notifications (org, sender_id);

CREATE INDEX rowcast_notifications_by_source ON rowcast_notifications (org, source) WHERE source IS NOT NULL;

CREATE INDEX rowcast_notifications_by_status ON rowcast_notifications (org, status);

CREATE INDEX rowcast_notifications_by_sticky ON rowcast_notifications (org, dismissible) WHERE dismissible = 0;

CREATE INDEX rowcast_notifications_by_time ON rowcast_notifications (org, created_at);

CREATE INDEX rowcast_notifications_by_type ON rowcast_notifications (org, type);

CREATE TRIGGER rowcast_uncount_withdrawn
AFTER UPDATE OF status ON rowcast_notifications WHEN NEW.status = 'withdrawn' AND OLD.status <> 'withdrawn' AND NEW.recipient_id IS NULL BEGIN UPDATE rowcast_block_counts SET notifications = notifications - 1
  WHERE org = NEW.org AND block = NEW.seq / 1024; END;

CREATE TABLE rowcast_open_keys (
      seq INTEGER PRIMARY KEY,
      org TEXT NOT NULL,
      stream TEXT NOT NULL,
      key TEXT NOT NULL
    );

CREATE INDEX rowcast_open_keys_by_key ON rowcast_open_keys (org, stream, key);

CREATE TABLE rowcast_orgs (
      slug TEXT PRIMARY KEY,
      name TEXT NOT NULL,
      created_at TEXT NOT NULL
    ) WITHOUT ROWID;

CREATE TABLE rowcast_outbox (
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
    );

CREATE INDEX rowcast_outbox_by_channel ON rowcast_outbox (org, channel, seq) WHERE channel IS NOT NULL;

CREATE INDEX rowcast_outbox_by_destination ON rowcast_outbox (destination_id, status, id)
      WHERE destination_id IS NOT NULL;

CREATE UNIQUE INDEX rowcast_outbox_by_key ON rowcast_outbox (org, kind, key) WHERE key IS NOT NULL;

CREATE INDEX rowcast_outbox_by_notification ON rowcast_outbox (notification_id, id)
      WHERE notification_id IS NOT NULL;

CREATE INDEX rowcast_outbox_by_org ON rowcast_outbox (org, status, id);

CREATE INDEX rowcast_outbox_by_user ON rowcast_outbox (org, status, user_id) WHERE user_id IS NOT NULL;

CREATE INDEX rowcast_outbox_finished ON rowcast_outbox (updated_at) WHERE status <> 'pending';

CREATE INDEX rowcast_outbox_pending ON rowcast_outbox (lane, due_at, id) WHERE status = 'pending';

CREATE TABLE rowcast_planner (id INTEGER PRIMARY KEY, planned_through INTEGER NOT NULL);

CREATE TABLE rowcast_preferences (
      org TEXT NOT NULL,
      account_id TEXT NOT NULL,
      channel TEXT NOT NULL,
      muted INTEGER NOT NULL,
      min_priority TEXT NOT NULL,
      threshold INTEGER NOT NULL,
      PRIMARY KEY (org, account_id, channel)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_presence (
      org TEXT NOT NULL,
      account_id TEXT NOT NULL,
      replica TEXT NOT NULL,
      connections INTEGER NOT NULL,
      since INTEGER NOT NULL,
      PRIMARY KEY (org, account_id, replica)
    ) WITHOUT ROWID;

CREATE INDEX rowcast_presence_by_replica ON rowcast_presence (replica);

CREATE TABLE rowcast_push_subscriptions (
      org TEXT NOT NULL,
      endpoint TEXT NOT NULL,
      id TEXT NOT NULL,
      user_id TEXT NOT NULL,
      p256dh TEXT NOT NULL,
      auth TEXT NOT NULL,
      renewed_at INTEGER NOT NULL,
      PRIMARY KEY (org, endpoint)
    ) WITHOUT ROWID;

CREATE INDEX rowcast_push_subscriptions_by_user ON rowcast_push_subscriptions (org, user_id);

CREATE TABLE rowcast_receipts (
      seq INTEGER PRIMARY KEY,
      org TEXT NOT NULL,
      request TEXT NOT NULL,
      receipt TEXT NOT NULL,
      created_at TEXT NOT NULL
    );

CREATE INDEX rowcast_receipts_by_request ON rowcast_receipts (request);

CREATE TABLE rowcast_replicas (
      id TEXT PRIMARY KEY,
      seen_at INTEGER NOT NULL,
      gone_at INTEGER NOT NULL,
      heartbeat TEXT NOT NULL
    );

CREATE TABLE rowcast_revoked_identities (
      org TEXT NOT NULL,
      identity TEXT NOT NULL,
      revoked_at TEXT NOT NULL,
      PRIMARY KEY (org, identity)
    ) WITHOUT ROWID;

CREATE VIRTUAL TABLE rowcast_search
      USING fts5(org, words, content = '', columnsize = 0, tokenize = 'unicode61');

CREATE TABLE rowcast_search_progress (seq INTEGER NOT NULL, id INTEGER PRIMARY KEY, old_through INTEGER NOT NULL DEFAULT 0);

CREATE VIRTUAL TABLE rowcast_search_words
      USING fts5(org, words, columnsize = 0, tokenize = 'ascii');

CREATE TABLE rowcast_settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE rowcast_snoozes (
      org TEXT NOT NULL,
      account_id TEXT NOT NULL,
      seq INTEGER NOT NULL,
      due_at INTEGER NOT NULL,
      PRIMARY KEY (org, account_id, seq)
    ) WITHOUT ROWID;

CREATE INDEX rowcast_snoozes_by_seq ON rowcast_snoozes (seq);

CREATE TABLE rowcast_tags (
      org TEXT NOT NULL,
      tag TEXT NOT NULL,
      seq INTEGER NOT NULL,
      PRIMARY KEY (org, tag, seq)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_tally (
      org TEXT NOT NULL,
      stream TEXT NOT NULL,
      rank INTEGER NOT NULL,
      seq INTEGER NOT NULL,
      running INTEGER NOT NULL,
      PRIMARY KEY (org, stream, rank, seq)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_tally_corrections (
      org TEXT NOT NULL,
      stream TEXT NOT NULL,
      rank INTEGER NOT NULL,
      seq INTEGER NOT NULL,
      delta INTEGER NOT NULL,
      PRIMARY KEY (org, stream, rank, seq)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_traffic (
      id INTEGER PRIMARY KEY,
      org TEXT NOT NULL,
      at INTEGER NOT NULL,
      replica TEXT NOT NULL,
      publishes INTEGER NOT NULL,
      deliveries INTEGER NOT NULL,
      latencies TEXT NOT NULL,
      created_at TEXT NOT NULL
    );

CREATE INDEX rowcast_traffic_by_org ON rowcast_traffic (org, at);

CREATE TABLE rowcast_unconfirmed (
      org TEXT NOT NULL,
      user_id TEXT NOT NULL,
      address TEXT NOT NULL,
      mails INTEGER NOT NULL DEFAULT 0,
      mailed_at INTEGER NOT NULL DEFAULT 0,
      PRIMARY KEY (org, user_id)
    ) WITHOUT ROWID;

CREATE TABLE rowcast_users (
      id TEXT PRIMARY KEY,
      org TEXT NOT NULL REFERENCES rowcast_orgs,
      email TEXT,
      username TEXT NOT NULL,
      external_id TEXT,
      identity TEXT,
      claims TEXT,
      role TEXT NOT NULL,
      password_hash TEXT,
      token_version INTEGER NOT NULL,
      created_at TEXT NOT NULL
    ) WITHOUT ROWID;

CREATE UNIQUE INDEX rowcast_users_by_email ON rowcast_users (email, org);

CREATE UNIQUE INDEX rowcast_users_by_external_id ON rowcast_users (org, external_id);

CREATE UNIQUE INDEX rowcast_users_by_identity ON rowcast_users (org, identity);

CREATE INDEX rowcast_users_by_org ON rowcast_users (org, id);

CREATE TABLE rowcast_watches (
      table_name TEXT PRIMARY KEY,
      sent_as TEXT NOT NULL,
      org TEXT NOT NULL,
      channel TEXT NOT NULL,
      column_names TEXT NOT NULL
    ) WITHOUT ROWID;

CREATE VIEW rowcast_file_in_bulk AS SELECT NULL AS first_id, NULL AS last_id WHERE 0;

CREATE TRIGGER rowcast_file_in_bulk_insert INSTEAD OF INSERT ON rowcast_file_in_bulk BEGIN
INSERT INTO rowcast_notifications (
  seq, id, org, channel, recipient_id, sender_id, rank, type, status, source, dismissible,
  created_at, document)
    SELECT id, subject, org, channel, recipient_id, json_extract(payload, '$.sender.id'), rank,
      json_extract(payload, '$.type'), 'open', json_extract(payload, '$.source'), json_extract(payload, '$.dismissible'),
      json_extract(payload, '$.createdAt'), payload
    FROM rowcast_feed f WHERE f.id BETWEEN NEW.first_id AND NEW.last_id;
INSERT INTO rowcast_tags (org, tag, seq)
    SELECT org, value, f.id FROM rowcast_feed f, json_each(payload, '$.tags') WHERE f.id BETWEEN NEW.first_id AND NEW.last_id;
INSERT INTO rowcast_channels (org, name, notification_count, created_at)
    SELECT org, channel, count(*), strftime('%Y-%m-%dT%H:%M:%fZ', 'now') FROM rowcast_feed f
    WHERE f.id BETWEEN NEW.first_id AND NEW.last_id AND channel IS NOT NULL GROUP BY org, channel
    ON CONFLICT (org, name)
    DO UPDATE SET notification_count = notification_count + excluded.notification_count;
INSERT INTO rowcast_tally (org, stream, rank, seq, running)
    SELECT org, stream, rank, id,
      row_number() OVER (PARTITION BY org, stream, rank ORDER BY id) + coalesce((
        SELECT running FROM rowcast_tally t
        WHERE t.org = fresh.org AND t.stream = fresh.stream AND t.rank = fresh.rank
          AND t.seq < NEW.first_id
        ORDER BY t.seq DESC LIMIT 1), 0)
    FROM (
      SELECT id, org, coalesce('#' || channel, '@' || recipient_id) AS stream, rank
      FROM rowcast_feed f WHERE f.id BETWEEN NEW.first_id AND NEW.last_id) fresh;
END;

CREATE VIEW rowcast_notify AS SELECT NULL AS channel, NULL AS payload, NULL AS org WHERE 0;

CREATE TRIGGER rowcast_notify_insert INSTEAD OF INSERT ON rowcast_notify BEGIN
SELECT RAISE(ABORT, 'rowcast: channel must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.channel AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.channel AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: payload must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.payload AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.payload AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: org must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.org AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.org AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
INSERT INTO rowcast_notify_check (org, channel, payload) VALUES (coalesce(lower(nullif(trim(CAST(NEW.org AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '')), 'default'),
lower(nullif(trim(CAST(NEW.channel AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '')),
coalesce(CAST(NEW.payload AS TEXT), ''));
END;

CREATE VIEW rowcast_notify_check AS SELECT NULL AS channel, NULL AS payload, NULL AS org WHERE 0;

CREATE TRIGGER rowcast_notify_check_insert INSTEAD OF INSERT ON rowcast_notify_check BEGIN
SELECT RAISE(ABORT, 'rowcast: channel is required') WHERE NEW.channel IS NULL;
SELECT RAISE(ABORT, 'rowcast: org is not the slug of an org') WHERE NOT EXISTS (SELECT 1 FROM rowcast_orgs WHERE slug = NEW.org);
SELECT RAISE(ABORT, 'rowcast: channel must be 1 to 63 bytes long') WHERE length(CAST(NEW.channel AS BLOB)) > 63;
SELECT RAISE(ABORT, 'rowcast: channel cannot be the reserved "*" or "@inbox"') WHERE NEW.channel IN ('*', '@inbox');
SELECT RAISE(ABORT, 'rowcast: payload must be shorter than 8000 bytes') WHERE length(CAST(NEW.payload AS BLOB)) >= 8000;
INSERT INTO rowcast_feed (org, channel, kind, payload) VALUES (NEW.org,
NEW.channel,
'notify',
NEW.payload);
END;

CREATE VIEW rowcast_publish AS SELECT NULL AS channel, NULL AS title, NULL AS message, NULL AS priority, NULL AS recipient, NULL AS type, NULL AS source, NULL AS tags, NULL AS data, NULL AS dismissible, NULL AS org, NULL AS url, NULL AS actions, NULL AS key, NULL AS send_at, NULL AS sendat WHERE 0;

CREATE TRIGGER rowcast_publish_insert INSTEAD OF INSERT ON rowcast_publish BEGIN
SELECT RAISE(ABORT, 'rowcast: channel must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.channel AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.channel AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: title must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.title AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.title AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: message must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.message AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.message AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: priority must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.priority AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.priority AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: recipient must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.recipient AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.recipient AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: type must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.type AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.type AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: source must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.source AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.source AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: tags must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.tags AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.tags AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: data must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.data AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.data AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: dismissible must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.dismissible AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.dismissible AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: org must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.org AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.org AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: url must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.url AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.url AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: actions must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.actions AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.actions AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: key must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.key AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.key AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: send_at must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.send_at AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.send_at AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
SELECT RAISE(ABORT, 'rowcast: sendat must be UTF-8 text without the NUL character') WHERE (instr(CAST(NEW.sendat AS TEXT), char(0)) > 0
  OR replace(replace(replace(CAST(NEW.sendat AS TEXT), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*');
INSERT INTO rowcast_publish_check (org, channel, id, recipient, title, message, priority, type, source, dismissible, tags, data, key, url, actions, send_at) VALUES (coalesce(lower(nullif(trim(CAST(NEW.org AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '')), 'default'),
lower(nullif(trim(CAST(NEW.channel AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '')),
printf('%08x-%04x-7%03x-%04x-%012x', CAST(round((julianday('now') - 2440587.5) * 86400000) AS INTEGER) >> 16, CAST(round((julianday('now') - 2440587.5) * 86400000) AS INTEGER) & 0xFFFF,
  random() & 0xFFF, 0x8000 | (random() & 0x3FFF), random() & 0xFFFFFFFFFFFF),
nullif(trim(CAST(NEW.recipient AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), ''),
CASE WHEN nullif(trim(CAST(NEW.title AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') IS NOT NULL THEN CAST(NEW.title AS TEXT) END,
coalesce(CAST(NEW.message AS TEXT), ''),
coalesce(lower(nullif(trim(CAST(NEW.priority AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '')), 'medium'),
coalesce(lower(nullif(trim(CAST(NEW.type AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '')), 'info'),
nullif(trim(CAST(NEW.source AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), ''),
coalesce(lower(nullif(trim(CAST(NEW.dismissible AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '')), 'true'),
CASE WHEN substr(nullif(trim(CAST(NEW.tags AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), ''), 1, 1) = '[' THEN nullif(trim(CAST(NEW.tags AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '')
    ELSE '[' || (
  WITH RECURSIVE pass (code, json) AS (
    SELECT 1, replace(replace(replace(coalesce('"' || replace(replace(coalesce(CAST(NEW.tags AS TEXT), ''), '\', '\\'), '"', '\"') || '"', 'null'), char(10), '\n'), char(13), '\r'), char(9), '\t')
    UNION ALL
    SELECT code + 1, replace(json, char(code), printf(char(92) || 'u%04x', code)) FROM pass
    WHERE code < 32 AND json GLOB '*[' || char(1) || '-' || char(31) || ']*')
  SELECT json FROM pass ORDER BY code DESC LIMIT 1) || ']' END,
CASE WHEN substr(nullif(trim(CAST(NEW.data AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), ''), 1, 1) = '{'
    THEN (SELECT value FROM json_tree(nullif(trim(CAST(NEW.data AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '')) LIMIT 1)
    ELSE coalesce(nullif(trim(CAST(NEW.data AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), ''), '{}') END,
nullif(trim(CAST(NEW.key AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), ''),
nullif(trim(CAST(NEW.url AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), ''),
coalesce(nullif(trim(CAST(NEW.actions AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), ''), '[]'),
coalesce(nullif(trim(CAST(NEW.send_at AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), ''), nullif(trim(CAST(NEW.sendat AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '')));
END;

CREATE VIEW rowcast_publish_append AS SELECT NULL AS org, NULL AS channel, NULL AS id, NULL AS recipient, NULL AS title, NULL AS message, NULL AS priority, NULL AS type, NULL AS source, NULL AS dismissible, NULL AS tags, NULL AS data, NULL AS key, NULL AS url, NULL AS actions, NULL AS send_at WHERE 0;

CREATE TRIGGER rowcast_publish_append_insert INSTEAD OF INSERT ON rowcast_publish_append BEGIN
INSERT INTO rowcast_publish_store (id, org, channel, recipient, priority, send_at, document) VALUES (NEW.id,
NEW.org,
NEW.channel,
NEW.recipient,
NEW.priority,
NEW.send_at,
(
  WITH RECURSIVE pass (code, json) AS (
    SELECT 1, replace(replace(replace('{"id":' || coalesce('"' || replace(replace(NEW.id, '\', '\\'), '"', '\"') || '"', 'null') ||
',"channel":' || coalesce('"' || replace(replace(NEW.channel, '\', '\\'), '"', '\"') || '"', 'null') ||
',"recipient":' || coalesce('"' || replace(replace(NEW.recipient, '\', '\\'), '"', '\"') || '"', 'null') ||
',"recipientEmail":' || coalesce('"' || replace(replace((SELECT email FROM rowcast_users WHERE id = NEW.recipient), '\', '\\'), '"', '\"') || '"', 'null') ||
',"title":' || coalesce('"' || replace(replace(NEW.title, '\', '\\'), '"', '\"') || '"', 'null') ||
',"message":' || coalesce('"' || replace(replace(NEW.message, '\', '\\'), '"', '\"') || '"', 'null') ||
',"priority":' || coalesce('"' || replace(replace(NEW.priority, '\', '\\'), '"', '\"') || '"', 'null') ||
',"type":' || coalesce('"' || replace(replace(NEW.type, '\', '\\'), '"', '\"') || '"', 'null') ||
',"source":' || coalesce('"' || replace(replace(NEW.source, '\', '\\'), '"', '\"') || '"', 'null') ||
',"tags":' || NEW.tags ||
',"data":' || NEW.data ||
coalesce(',"url":' || nullif(coalesce('"' || replace(replace(NEW.url, '\', '\\'), '"', '\"') || '"', 'null'), 'null'), '') ||
coalesce(',"actions":' || NEW.actions, '') ||
coalesce(',"key":' || nullif(coalesce('"' || replace(replace(NEW.key, '\', '\\'), '"', '\"') || '"', 'null'), 'null'), '') ||
coalesce(',"sendAt":' || '"' || strftime('%Y-%m-%dT%H:%M:%fZ', NEW.send_at / 1000.0, 'unixepoch') || '"', '') ||
',"dismissible":' || CASE WHEN NEW.dismissible IN ('true', '1') THEN 'true' ELSE 'false' END ||
',"transient":' || 'false' ||
',"form":' || 'null' ||
',"status":' || '"open"' ||
',"response":' || 'null' ||
',"sender":' || 'null' ||
',"createdAt":' || coalesce('"' || replace(replace(strftime('%Y-%m-%dT%H:%M:%fZ', 'now'), '\', '\\'), '"', '\"') || '"', 'null') ||
',"updatedAt":' || 'null' || '}', char(10), '\n'), char(13), '\r'), char(9), '\t')
    UNION ALL
    SELECT code + 1, replace(json, char(code), printf(char(92) || 'u%04x', code)) FROM pass
    WHERE code < 32 AND json GLOB '*[' || char(1) || '-' || char(31) || ']*')
  SELECT json FROM pass ORDER BY code DESC LIMIT 1));
END;

CREATE VIEW rowcast_publish_check AS SELECT NULL AS org, NULL AS channel, NULL AS id, NULL AS recipient, NULL AS title, NULL AS message, NULL AS priority, NULL AS type, NULL AS source, NULL AS dismissible, NULL AS tags, NULL AS data, NULL AS key, NULL AS url, NULL AS actions, NULL AS send_at WHERE 0;

CREATE TRIGGER rowcast_publish_check_insert INSTEAD OF INSERT ON rowcast_publish_check BEGIN
SELECT RAISE(ABORT, 'rowcast: channel or recipient is required, and only one of them') WHERE (NEW.channel IS NULL) = (NEW.recipient IS NULL);
SELECT RAISE(ABORT, 'rowcast: org is not the slug of an org') WHERE NOT EXISTS (SELECT 1 FROM rowcast_orgs WHERE slug = NEW.org);
SELECT RAISE(ABORT, 'rowcast: channel must be 1 to 63 bytes long') WHERE length(CAST(NEW.channel AS BLOB)) > 63;
SELECT RAISE(ABORT, 'rowcast: channel cannot be the reserved "*" or "@inbox"') WHERE NEW.channel IN ('*', '@inbox');
SELECT RAISE(ABORT, 'rowcast: recipient is not the id, email or external id of a user') WHERE NEW.recipient IS NOT NULL AND coalesce((SELECT id FROM rowcast_users WHERE org = NEW.org AND id = NEW.recipient),
  (SELECT id FROM rowcast_users WHERE org = NEW.org AND email = lower(NEW.recipient)), (SELECT id FROM rowcast_users WHERE org = NEW.org AND external_id = NEW.recipient)) IS NULL;
SELECT RAISE(ABORT, 'rowcast: channel is new, and the org has as many as MAX_CHANNELS allows') WHERE (CASE WHEN NEW.channel IS NULL
      OR EXISTS (SELECT 1 FROM rowcast_channels WHERE org = NEW.org AND name = NEW.channel) THEN 0
      ELSE (SELECT count(*) FROM rowcast_channels WHERE org = NEW.org) END) >= coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = 'maxChannels'),
  10000);
SELECT RAISE(ABORT, 'rowcast: title is required') WHERE NEW.title IS NULL;
SELECT RAISE(ABORT, 'rowcast: title is longer than MAX_TITLE_CHARACTERS allows') WHERE length(NEW.title) > coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = 'maxTitleCharacters'),
  500);
SELECT RAISE(ABORT, 'rowcast: message is larger than MAX_MESSAGE_BYTES allows') WHERE length(CAST(NEW.message AS BLOB)) > coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = 'maxMessageBytes'),
  16384);
SELECT RAISE(ABORT, 'rowcast: priority must be one of: low, medium, high, critical') WHERE NEW.priority NOT IN ('low', 'medium', 'high', 'critical');
SELECT RAISE(ABORT, 'rowcast: type must be one of: info, success, warning, error') WHERE NEW.type NOT IN ('info', 'success', 'warning', 'error');
SELECT RAISE(ABORT, 'rowcast: source must be at most 200 characters') WHERE length(NEW.source) > 200;
SELECT RAISE(ABORT, 'rowcast: key must be at most 255 characters') WHERE length(NEW.key) > 255;
SELECT RAISE(ABORT, 'rowcast: dismissible must be true or false') WHERE NEW.dismissible NOT IN ('true', 'false', '1', '0');
SELECT RAISE(ABORT, 'rowcast: data must be a JSON object') WHERE substr(NEW.data, 1, 1) <> '{';
SELECT RAISE(ABORT, 'rowcast: data is larger than MAX_DATA_BYTES allows') WHERE length(CAST(NEW.data AS BLOB)) > coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = 'maxDataBytes'),
  16384);
SELECT RAISE(ABORT, 'rowcast: tags must have at most 32 items') WHERE EXISTS (SELECT 1 FROM json_each(NEW.tags) WHERE key >= 32);
SELECT RAISE(ABORT, 'rowcast: tags must be a JSON array of text') WHERE EXISTS (SELECT 1 FROM json_each(NEW.tags) WHERE type NOT IN ('text', 'integer'));
SELECT RAISE(ABORT, 'rowcast: tags must be at most 100 characters each') WHERE EXISTS (SELECT 1 FROM json_each(NEW.tags) WHERE length(trim(CAST(atom AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279))) > 100);
SELECT RAISE(ABORT, 'rowcast: tags must be UTF-8 text without the NUL character') WHERE instr(replace(NEW.tags, '\\', ''), '\u0000') > 0 OR EXISTS (
    SELECT 1 FROM json_tree(NEW.tags) WHERE (instr(coalesce(key, '') || coalesce(atom, ''), char(0)) > 0
  OR replace(replace(replace(coalesce(key, '') || coalesce(atom, ''), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*'));
SELECT RAISE(ABORT, 'rowcast: data is nested deeper than MAX_DATA_DEPTH allows') WHERE EXISTS (WITH RECURSIVE level (depth, body) AS (
      SELECT 1, NEW.data
      UNION ALL
      SELECT depth + 1, child.value FROM level, json_each(body) child
      WHERE child.type IN ('object', 'array') AND depth <= coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = 'maxDataDepth'),
  32))
    SELECT 1 FROM level WHERE depth > coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = 'maxDataDepth'),
  32));
SELECT RAISE(ABORT, 'rowcast: actions must be UTF-8 text without the NUL character') WHERE instr(replace(NEW.actions, '\\', ''), '\u0000') > 0 OR EXISTS (
    SELECT 1 FROM json_tree(NEW.actions) WHERE (instr(coalesce(key, '') || coalesce(atom, ''), char(0)) > 0
  OR replace(replace(replace(coalesce(key, '') || coalesce(atom, ''), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*'));
SELECT RAISE(ABORT, 'rowcast: data must be UTF-8 text without the NUL character') WHERE instr(replace(NEW.data, '\\', ''), '\u0000') > 0 OR EXISTS (
    SELECT 1 FROM json_tree(NEW.data) WHERE (instr(coalesce(key, '') || coalesce(atom, ''), char(0)) > 0
  OR replace(replace(replace(coalesce(key, '') || coalesce(atom, ''), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*'));
SELECT RAISE(ABORT, 'rowcast: data holds a number too large to keep exactly; send it as a string') WHERE EXISTS (SELECT 1 FROM json_tree(NEW.data) node
      WHERE type IN ('integer', 'real') AND (CASE
  WHEN atom BETWEEN -9007199254740991 AND 9007199254740991 THEN false
  WHEN atom > -1e21 AND atom < 1e21 THEN true
  WHEN atom NOT BETWEEN -1.7976931348623157e+308 AND 1.7976931348623157e+308 THEN true
  ELSE type = 'integer'
  AND (length(NEW.data) - length(replace(NEW.data, printf('%s%.*c',
  replace(substr(printf('%.14e', abs(node.atom)), 1, 16), '.', ''), substr(printf('%.14e', abs(node.atom)), 18) - 14, '0'), ''))) / length(printf('%s%.*c',
  replace(substr(printf('%.14e', abs(node.atom)), 1, 16), '.', ''), substr(printf('%.14e', abs(node.atom)), 18) - 14, '0')) < (
    SELECT count(*) FROM json_tree(NEW.data) WHERE type = 'integer' AND abs(atom + 0.0) = abs(node.atom)) END));
SELECT RAISE(ABORT, 'rowcast: url must be at most 4096 characters') WHERE length(NEW.url) > 4096;
SELECT RAISE(ABORT, 'rowcast: url must be an http or https URL, or a path that starts with one /, with no spaces') WHERE NOT (NEW.url NOT GLOB '*[' || char(1, 45, 32, 127) || ']*' AND (
    lower(NEW.url) GLOB 'http://[^/\?#]*' OR lower(NEW.url) GLOB 'https://[^/\?#]*'
    OR NEW.url || ' ' GLOB '/[^/\]*'));
SELECT RAISE(ABORT, 'rowcast: actions must be a JSON array of objects with a label and a url') WHERE substr(NEW.actions, 1, 1) <> '[';
SELECT RAISE(ABORT, 'rowcast: actions must be a JSON array of objects with a label and a url') WHERE EXISTS (SELECT 1 FROM json_tree(NEW.actions) WHERE parent IS NOT NULL
    AND NOT CASE path WHEN '$' THEN type = 'object' ELSE type = 'text' AND key IN ('label', 'url') END);
SELECT RAISE(ABORT, 'rowcast: actions must be a JSON array of objects with a label and a url') WHERE EXISTS (SELECT 1 FROM (SELECT key + 1 AS place, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.label')) AS label, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.url')) AS url FROM json_each(NEW.actions) item) action WHERE label IS NULL OR url IS NULL);
SELECT RAISE(ABORT, 'rowcast: actions must have at most 3 items') WHERE EXISTS (SELECT 1 FROM (SELECT key + 1 AS place, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.label')) AS label, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.url')) AS url FROM json_each(NEW.actions) item) action WHERE place > 3);
SELECT RAISE(ABORT, 'rowcast: an action''s label must be at most 100 characters') WHERE EXISTS (SELECT 1 FROM (SELECT key + 1 AS place, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.label')) AS label, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.url')) AS url FROM json_each(NEW.actions) item) action WHERE length(label) > 100);
SELECT RAISE(ABORT, 'rowcast: an action''s url must be at most 4096 characters') WHERE EXISTS (SELECT 1 FROM (SELECT key + 1 AS place, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.label')) AS label, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.url')) AS url FROM json_each(NEW.actions) item) action WHERE length(url) > 4096);
SELECT RAISE(ABORT, 'rowcast: an action''s url must be an http or https URL, or a path that starts with one /, with no spaces') WHERE EXISTS (SELECT 1 FROM (SELECT key + 1 AS place, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.label')) AS label, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.url')) AS url FROM json_each(NEW.actions) item) action WHERE NOT (url NOT GLOB '*[' || char(1, 45, 32, 127) || ']*' AND (
    lower(url) GLOB 'http://[^/\?#]*' OR lower(url) GLOB 'https://[^/\?#]*'
    OR url || ' ' GLOB '/[^/\]*')));
SELECT RAISE(ABORT, 'rowcast: send_at must be a date such as 2026-03-04 or 2026-03-04T10:30:00Z') WHERE NEW.send_at IS NOT NULL AND CASE WHEN NEW.send_at IS NULL THEN NULL
  WHEN NEW.send_at NOT GLOB '*[^0-9]*' AND length(NEW.send_at) IN (10, 13)
    THEN CAST(substr(NEW.send_at || '000', 1, 13) AS INTEGER)
  WHEN NEW.send_at GLOB '[0-9][0-9][0-9][0-9]-*'
    AND date(substr(NEW.send_at, 1, 10), '+0 days') = substr(NEW.send_at, 1, 10)
    THEN CAST(round((julianday(upper(NEW.send_at) || CASE WHEN NEW.send_at GLOB '*:*[-+][0-9][0-9]' THEN ':00' ELSE '' END) - 2440587.5) * 86400000) AS INTEGER)
  END IS NULL;
SELECT RAISE(ABORT, 'rowcast: the org has as many scheduled as MAX_SCHEDULED allows') WHERE (CASE WHEN CASE WHEN NEW.send_at IS NULL THEN NULL
  WHEN NEW.send_at NOT GLOB '*[^0-9]*' AND length(NEW.send_at) IN (10, 13)
    THEN CAST(substr(NEW.send_at || '000', 1, 13) AS INTEGER)
  WHEN NEW.send_at GLOB '[0-9][0-9][0-9][0-9]-*'
    AND date(substr(NEW.send_at, 1, 10), '+0 days') = substr(NEW.send_at, 1, 10)
    THEN CAST(round((julianday(upper(NEW.send_at) || CASE WHEN NEW.send_at GLOB '*:*[-+][0-9][0-9]' THEN ':00' ELSE '' END) - 2440587.5) * 86400000) AS INTEGER)
  END > CAST(round((julianday('now') - 2440587.5) * 86400000) AS INTEGER)
      THEN (SELECT count(*) FROM rowcast_outbox WHERE lane = NEW.org || ' scheduled ' AND status = 'pending') END)
      >= coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = 'maxScheduled'),
  10000);
INSERT INTO rowcast_publish_append (org, channel, id, recipient, title, message, priority, type, source, dismissible, tags, data, key, url, actions, send_at) VALUES (NEW.org,
NEW.channel,
NEW.id,
coalesce((SELECT id FROM rowcast_users WHERE org = NEW.org AND id = NEW.recipient),
  (SELECT id FROM rowcast_users WHERE org = NEW.org AND email = lower(NEW.recipient)), (SELECT id FROM rowcast_users WHERE org = NEW.org AND external_id = NEW.recipient)),
NEW.title,
NEW.message,
NEW.priority,
NEW.type,
NEW.source,
NEW.dismissible,
'[' || coalesce((SELECT group_concat(coalesce('"' || replace(replace(tag, '\', '\\'), '"', '\"') || '"', 'null'), ',') FROM (
  SELECT trim(CAST(atom AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)) AS tag FROM json_each(NEW.tags) GROUP BY tag HAVING tag <> '' ORDER BY min(key)
  )), '') || ']',
NEW.data,
NEW.key,
NEW.url,
'[' || (SELECT group_concat('{"label":' || coalesce('"' || replace(replace(label, '\', '\\'), '"', '\"') || '"', 'null') || ',"url":' || coalesce('"' || replace(replace(url, '\', '\\'), '"', '\"') || '"', 'null') || '}', ',') FROM (SELECT key + 1 AS place, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.label')) AS label, (SELECT nullif(trim(atom, char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '') FROM json_each(item.value, '$.url')) AS url FROM json_each(NEW.actions) item)) || ']',
CASE WHEN CASE WHEN NEW.send_at IS NULL THEN NULL
  WHEN NEW.send_at NOT GLOB '*[^0-9]*' AND length(NEW.send_at) IN (10, 13)
    THEN CAST(substr(NEW.send_at || '000', 1, 13) AS INTEGER)
  WHEN NEW.send_at GLOB '[0-9][0-9][0-9][0-9]-*'
    AND date(substr(NEW.send_at, 1, 10), '+0 days') = substr(NEW.send_at, 1, 10)
    THEN CAST(round((julianday(upper(NEW.send_at) || CASE WHEN NEW.send_at GLOB '*:*[-+][0-9][0-9]' THEN ':00' ELSE '' END) - 2440587.5) * 86400000) AS INTEGER)
  END > CAST(round((julianday('now') - 2440587.5) * 86400000) AS INTEGER) THEN CASE WHEN NEW.send_at IS NULL THEN NULL
  WHEN NEW.send_at NOT GLOB '*[^0-9]*' AND length(NEW.send_at) IN (10, 13)
    THEN CAST(substr(NEW.send_at || '000', 1, 13) AS INTEGER)
  WHEN NEW.send_at GLOB '[0-9][0-9][0-9][0-9]-*'
    AND date(substr(NEW.send_at, 1, 10), '+0 days') = substr(NEW.send_at, 1, 10)
    THEN CAST(round((julianday(upper(NEW.send_at) || CASE WHEN NEW.send_at GLOB '*:*[-+][0-9][0-9]' THEN ':00' ELSE '' END) - 2440587.5) * 86400000) AS INTEGER)
  END END);
END;

CREATE VIEW rowcast_publish_store AS SELECT NULL AS id, NULL AS org, NULL AS channel, NULL AS recipient, NULL AS priority, NULL AS send_at, NULL AS document WHERE 0;

CREATE TRIGGER rowcast_publish_store_insert INSTEAD OF INSERT ON rowcast_publish_store BEGIN
INSERT INTO rowcast_feed (org, channel, kind, subject, recipient_id, rank, payload)
  SELECT NEW.org, NEW.channel, 'notification', NEW.id, NEW.recipient, CASE NEW.priority WHEN 'low' THEN 0 WHEN 'medium' THEN 1 WHEN 'high' THEN 2 WHEN 'critical' THEN 3 END, NEW.document WHERE NEW.send_at IS NULL;
INSERT INTO rowcast_outbox (id, org, kind, lane, notification_id, channel, seq, event, is_job, due_at, created_at, updated_at, payload)
  SELECT NEW.id, NEW.org, 'scheduled', NEW.org || ' scheduled ', NEW.id, NEW.channel, coalesce((SELECT max(id) FROM rowcast_feed), 0), 'notification.created', 1, NEW.send_at, CAST(round((julianday('now') - 2440587.5) * 86400000) AS INTEGER), CAST(round((julianday('now') - 2440587.5) * 86400000) AS INTEGER), '{"asAdmin":false,"notification":' || NEW.document || '}' WHERE NEW.send_at IS NOT NULL;
INSERT INTO rowcast_feed (org, kind, payload)
  SELECT NEW.org, 'outbox.changed', '' WHERE NEW.send_at IS NOT NULL;
END;

CREATE VIEW rowcast_row_changed AS SELECT NULL AS org, NULL AS channel, NULL AS whole, NULL AS keyed, NULL AS bare WHERE 0;

CREATE TRIGGER rowcast_row_changed_insert INSTEAD OF INSERT ON rowcast_row_changed BEGIN
INSERT INTO rowcast_feed (org, channel, kind, payload) VALUES (NEW.org,
NEW.channel,
'notify',
coalesce(CASE
  WHEN length(CAST(NEW.whole AS BLOB)) >= 8000 THEN NULL
  WHEN NOT NEW.whole GLOB '*[' || char(1) || '-' || char(31) || ']*' THEN NEW.whole
  ELSE (SELECT json FROM (SELECT (
  WITH RECURSIVE pass (code, json) AS (
    SELECT 1, replace(replace(replace(NEW.whole, char(10), '\n'), char(13), '\r'), char(9), '\t')
    UNION ALL
    SELECT code + 1, replace(json, char(code), printf(char(92) || 'u%04x', code)) FROM pass
    WHERE code < 32 AND json GLOB '*[' || char(1) || '-' || char(31) || ']*')
  SELECT json FROM pass ORDER BY code DESC LIMIT 1) AS json)
    WHERE length(CAST(json AS BLOB)) < 8000) END, CASE
  WHEN length(CAST(NEW.keyed AS BLOB)) >= 8000 THEN NULL
  WHEN NOT NEW.keyed GLOB '*[' || char(1) || '-' || char(31) || ']*' THEN NEW.keyed
  ELSE (SELECT json FROM (SELECT (
  WITH RECURSIVE pass (code, json) AS (
    SELECT 1, replace(replace(replace(NEW.keyed, char(10), '\n'), char(13), '\r'), char(9), '\t')
    UNION ALL
    SELECT code + 1, replace(json, char(code), printf(char(92) || 'u%04x', code)) FROM pass
    WHERE code < 32 AND json GLOB '*[' || char(1) || '-' || char(31) || ']*')
  SELECT json FROM pass ORDER BY code DESC LIMIT 1) AS json)
    WHERE length(CAST(json AS BLOB)) < 8000) END, NEW.bare));
END;

CREATE VIEW rowcast_withdraw AS SELECT NULL AS seq, NULL AS document WHERE 0;

CREATE TRIGGER rowcast_withdraw_insert INSTEAD OF INSERT ON rowcast_withdraw BEGIN
INSERT INTO rowcast_tally_corrections (org, stream, rank, seq, delta)
      SELECT org, coalesce('#' || channel, '@' || recipient_id), rank, seq, -1 FROM rowcast_notifications n WHERE seq = NEW.seq
      ON CONFLICT (org, stream, rank, seq) DO UPDATE SET delta = delta - 1;
UPDATE rowcast_notifications
      SET status = 'withdrawn', document = (
  WITH RECURSIVE pass (code, json) AS (
    SELECT 1, replace(replace(replace(NEW.document, char(10), '\n'), char(13), '\r'), char(9), '\t')
    UNION ALL
    SELECT code + 1, replace(json, char(code), printf(char(92) || 'u%04x', code)) FROM pass
    WHERE code < 32 AND json GLOB '*[' || char(1) || '-' || char(31) || ']*')
  SELECT json FROM pass ORDER BY code DESC LIMIT 1) WHERE seq = NEW.seq;
INSERT INTO rowcast_feed (org, kind, subject, channel, recipient_id, witness_id, rank, payload)
      SELECT org, 'item.updated', id, channel, recipient_id, sender_id, rank, document FROM rowcast_notifications n WHERE seq = NEW.seq;
END;
