// Publishing is one insert into the feed, whoever does it. Triggers file it in the history.
import { member, procedure, STREAM } from './plain-sql/triggers.js';

const NOTIFICATIONS = `rowcast_notifications (
  seq, id, org, channel, recipient_id, sender_id, rank, type, status, source, dismissible,
  created_at, document)`;

const NOW = `strftime('%Y-%m-%dT%H:%M:%fZ', 'now')`;

const FILE_ONE = `CREATE TRIGGER rowcast_file_notification AFTER INSERT ON rowcast_feed
WHEN NEW.bulk = 0 AND NEW.kind = 'notification' AND NEW.transient = 0
BEGIN
  INSERT INTO ${NOTIFICATIONS}
  VALUES (
    NEW.id, NEW.subject, NEW.org, NEW.channel, NEW.recipient_id,
    ${member('sender.id')}, NEW.rank, ${member('type')},
    'open', ${member('source')}, ${member('dismissible')},
    ${member('createdAt')}, NEW.payload);

  INSERT INTO rowcast_tags (org, tag, seq)
  SELECT NEW.org, value, NEW.id FROM json_each(NEW.payload, '$.tags');

  INSERT INTO rowcast_channels (org, name, notification_count, created_at)
  SELECT NEW.org, NEW.channel, 1, ${NOW}
  WHERE NEW.channel IS NOT NULL
  ON CONFLICT (org, name) DO UPDATE SET notification_count = notification_count + 1;

  INSERT INTO rowcast_tally (org, stream, rank, seq, running)
  VALUES (NEW.org, ${STREAM}, NEW.rank, NEW.id, 1 + coalesce((
    SELECT running FROM rowcast_tally
    WHERE org = NEW.org AND stream = ${STREAM} AND rank = NEW.rank
    ORDER BY seq DESC LIMIT 1), 0));
END`;

const IN_BULK = `f.id BETWEEN NEW.first_id AND NEW.last_id`;
const extracted = (path: string): string => `json_extract(payload, '$.${path}')`;

/** The same for a range of rows, at about half the cost. Other programs never compile it. */
const FILE_MANY = procedure(
  'rowcast_file_in_bulk',
  ['first_id', 'last_id'],
  [
    `INSERT INTO ${NOTIFICATIONS}
    SELECT id, subject, org, channel, recipient_id, ${extracted('sender.id')}, rank,
      ${extracted('type')}, 'open', ${extracted('source')}, ${extracted('dismissible')},
      ${extracted('createdAt')}, payload
    FROM rowcast_feed f WHERE ${IN_BULK}`,

    `INSERT INTO rowcast_tags (org, tag, seq)
    SELECT org, value, f.id FROM rowcast_feed f, json_each(payload, '$.tags') WHERE ${IN_BULK}`,

    `INSERT INTO rowcast_channels (org, name, notification_count, created_at)
    SELECT org, channel, count(*), ${NOW} FROM rowcast_feed f
    WHERE ${IN_BULK} AND channel IS NOT NULL GROUP BY org, channel
    ON CONFLICT (org, name)
    DO UPDATE SET notification_count = notification_count + excluded.notification_count`,

    `INSERT INTO rowcast_tally (org, stream, rank, seq, running)
    SELECT org, stream, rank, id,
      row_number() OVER (PARTITION BY org, stream, rank ORDER BY id) + coalesce((
        SELECT running FROM rowcast_tally t
        WHERE t.org = fresh.org AND t.stream = fresh.stream AND t.rank = fresh.rank
          AND t.seq < NEW.first_id
        ORDER BY t.seq DESC LIMIT 1), 0)
    FROM (
      SELECT id, org, coalesce('#' || channel, '@' || recipient_id) AS stream, rank
      FROM rowcast_feed f WHERE ${IN_BULK}) fresh`,
  ],
);

export const FILING = [FILE_ONE, ...FILE_MANY];

/**
 * SQLite has no trigger for a whole statement. So the last row of a bulk says how many there were.
 * It is temporary, since any program that inserts into the feed would otherwise compile it.
 */
export const FILE_AT_END_OF_BULK = `
  CREATE TEMP TRIGGER rowcast_end_of_bulk AFTER INSERT ON main.rowcast_feed WHEN NEW.bulk > 0
  BEGIN
    INSERT INTO rowcast_file_in_bulk VALUES (NEW.id - NEW.bulk + 1, NEW.id);
  END`;
