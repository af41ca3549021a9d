import sql, { raw } from 'sql-template-tag';
import type { Definitions } from '../engine.js';
import { identifier } from '../plain-sql/rules.js';
import { REPLACE_BY_KEY } from './plain-sql/replace-by-key.js';
import { member, STREAM } from './plain-sql/triggers.js';
import { VIEWS } from './plain-sql/views.js';
import { WATCH_TEMPLATE } from './plain-sql/watcher.js';

/** Publishing is one insert into the feed, whoever does it. This files it in the history. */
const FILE_NOTIFICATION = `CREATE TRIGGER rowcast_file_notification AFTER INSERT ON rowcast_feed
WHEN NEW.kind = 'notification' AND NEW.transient = 0
BEGIN
  INSERT INTO rowcast_notifications (
    seq, id, org, channel, recipient_id, sender_id, rank, type, status, source, dismissible,
    created_at, document)
  VALUES (
    NEW.id, NEW.subject, NEW.org, NEW.channel, NEW.recipient_id,
    ${member('sender.id')}, NEW.rank, ${member('type')},
    'open', ${member('source')}, ${member('dismissible')},
    ${member('createdAt')}, NEW.payload);

  INSERT INTO rowcast_tags (org, tag, seq)
  SELECT NEW.org, value, NEW.id FROM json_each(NEW.payload, '$.tags');

  INSERT INTO rowcast_channels (org, name, notification_count, created_at)
  SELECT NEW.org, NEW.channel, 1, strftime('%Y-%m-%dT%H:%M:%fZ', 'now')
  WHERE NEW.channel IS NOT NULL
  ON CONFLICT (org, name) DO UPDATE SET notification_count = notification_count + 1;

  INSERT INTO rowcast_tally (org, stream, rank, seq, running)
  VALUES (NEW.org, ${STREAM}, NEW.rank, NEW.id, 1 + coalesce((
    SELECT running FROM rowcast_tally
    WHERE org = NEW.org AND stream = ${STREAM} AND rank = NEW.rank
    ORDER BY seq DESC LIMIT 1), 0));
END`;

const STATEMENTS = [FILE_NOTIFICATION, ...REPLACE_BY_KEY, ...VIEWS];

export const sqliteDefinitions: Definitions = {
  text: [...STATEMENTS, WATCH_TEMPLATE].join(';\n'),

  async install(tx) {
    // An application's own views and triggers refer to ours by name, so they outlive the drop.
    const installed = await tx.query<{ type: string; name: string }>(sql`
      SELECT type, name FROM sqlite_schema
      WHERE type IN ('trigger', 'view') AND name GLOB 'rowcast_*' AND tbl_name GLOB 'rowcast_*'
      ORDER BY type`);
    for (const { type, name } of installed) await tx.query(raw(`DROP ${type} ${identifier(name)}`));
    for (const statement of STATEMENTS) await tx.query(raw(statement));
  },
};
