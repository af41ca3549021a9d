import { raw } from 'sql-template-tag';
import type { Definitions } from '../engine.js';
import { IS_WITHDRAWAL, UNCOUNT } from '../inbox/blocks.js';
import { HINT_CHANNEL } from './hints.js';
import { MOVING } from './plain-sql/moving.js';
import { SEARCH_PATH } from './plain-sql/routine.js';
import { ROW_CHANGED, watchRoutine } from './plain-sql/row-changed.js';
import { STAGING } from './plain-sql/staging.js';
import { VIEWS } from './plain-sql/views.js';
import { REPLACE_BY_KEY } from './replace-by-key.js';
import { TAKE_WRITE_LOCK } from './write-lock.js';

/** It runs before any id is drawn, so ids are in commit order whoever inserts. */
const ENTER_FEED = [
  `CREATE OR REPLACE FUNCTION rowcast_enter_feed() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    PERFORM ${TAKE_WRITE_LOCK}, pg_notify('${HINT_CHANNEL}', '');
    RETURN NULL;
  END $$`,
  `CREATE OR REPLACE TRIGGER rowcast_enter_feed BEFORE INSERT ON rowcast_feed
    FOR EACH STATEMENT EXECUTE FUNCTION rowcast_enter_feed()`,
];

/** Publishing is one insert into the feed, whoever does it. This files it in the history. */
const FILE_NOTIFICATIONS = [
  `CREATE OR REPLACE FUNCTION rowcast_file_notifications() RETURNS trigger
  LANGUAGE plpgsql SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off AS $$
  BEGIN
    WITH fresh AS MATERIALIZED (
      SELECT *, payload::jsonb AS fields, coalesce('#' || channel, '@' || recipient_id) AS stream
      FROM appended WHERE kind = 'notification' AND transient = 0
    ), filed AS (
      INSERT INTO rowcast_notifications (
        seq, id, org, channel, recipient_id, sender_id, rank, type, status, source, dismissible,
        created_at, document)
      SELECT id, subject, org, channel, recipient_id, fields #>> '{sender,id}', rank,
        fields ->> 'type', 'open', fields ->> 'source', (fields ->> 'dismissible')::boolean::integer,
        fields ->> 'createdAt', payload
      FROM fresh
    ), tagged AS (
      INSERT INTO rowcast_tags (org, tag, seq)
      SELECT org, jsonb_array_elements_text(fields -> 'tags'), id FROM fresh
    ), counted AS (
      INSERT INTO rowcast_channels AS c (org, name, notification_count, created_at)
      SELECT org, channel, count(*), min(fields ->> 'createdAt') FROM fresh
      WHERE channel IS NOT NULL GROUP BY org, channel
      ON CONFLICT (org, name)
      DO UPDATE SET notification_count = c.notification_count + excluded.notification_count
    )
    INSERT INTO rowcast_tally (org, stream, rank, seq, running)
    SELECT org, stream, rank, id,
      row_number() OVER (PARTITION BY org, stream, rank ORDER BY id) + coalesce((
        SELECT running FROM rowcast_tally t
        WHERE t.org = fresh.org AND t.stream = fresh.stream AND t.rank = fresh.rank
        ORDER BY t.seq DESC LIMIT 1), 0)
    FROM fresh;
    RETURN NULL;
  END $$`,
  `CREATE OR REPLACE TRIGGER rowcast_file_notifications AFTER INSERT ON rowcast_feed
    REFERENCING NEW TABLE AS appended
    FOR EACH STATEMENT EXECUTE FUNCTION rowcast_file_notifications()`,
];

const UNCOUNT_WITHDRAWN = [
  `CREATE OR REPLACE FUNCTION rowcast_uncount_withdrawn() RETURNS trigger
  LANGUAGE plpgsql SET search_path FROM CURRENT AS $$ BEGIN ${UNCOUNT}; RETURN NULL; END $$`,
  `CREATE OR REPLACE TRIGGER rowcast_uncount_withdrawn AFTER UPDATE OF status ON rowcast_notifications
    FOR EACH ROW WHEN (${IS_WITHDRAWAL}) EXECUTE FUNCTION rowcast_uncount_withdrawn()`,
];

/** Views and functions are replaced, never dropped, which keeps users' grants and views on them. */
const STATEMENTS = [
  SEARCH_PATH,
  ...ENTER_FEED,
  ...FILE_NOTIFICATIONS,
  ...UNCOUNT_WITHDRAWN,
  ...REPLACE_BY_KEY,
  ...STAGING,
  ...MOVING,
  ...VIEWS,
  ...ROW_CHANGED,
];

export const postgresDefinitions: Definitions = {
  text: [...STATEMENTS, ...watchRoutine('rowcast_watch', ['c'])].join(';\n'),

  async install(tx) {
    for (const statement of STATEMENTS) await tx.query(raw(statement));
  },
};
