// A trigger, so that a publish from any program replaces in its own transaction.
import { quoted, withControlsEscaped } from './text.js';
import { member, procedure, STREAM } from './triggers.js';

/** Put together from its members: searching the text for "status" could hit users' data. */
const WITHDRAWN = `(SELECT '{' || group_concat('"' || key || '":' || CASE
    WHEN key = 'status' THEN '"withdrawn"'
    WHEN key = 'updatedAt' THEN strftime('"%Y-%m-%dT%H:%M:%fZ"', 'now')
    WHEN type = 'text' THEN ${quoted('atom')}
    WHEN type IN ('true', 'false', 'null') THEN type
    ELSE value END, ',') || ',"replacedBy":"' || NEW.subject || '"}'
  FROM json_each(n.document))`;

const OLD = `rowcast_notifications n WHERE seq = NEW.seq`;
const SAME_KEY = `org = NEW.org AND stream = ${STREAM} AND key = ${member('key')}`;

export const REPLACE_BY_KEY = [
  ...procedure(
    'rowcast_withdraw',
    ['seq', 'document'],
    [
      `INSERT INTO rowcast_tally_corrections (org, stream, rank, seq, delta)
      SELECT org, coalesce('#' || channel, '@' || recipient_id), rank, seq, -1 FROM ${OLD}
      ON CONFLICT (org, stream, rank, seq) DO UPDATE SET delta = delta - 1`,
      `UPDATE rowcast_notifications
      SET status = 'withdrawn', document = ${withControlsEscaped('NEW.document')} WHERE seq = NEW.seq`,
      `INSERT INTO rowcast_feed (org, kind, subject, channel, recipient_id, witness_id, rank, payload)
      SELECT org, 'item.updated', id, channel, recipient_id, sender_id, rank, document FROM ${OLD}`,
    ],
  ),

  // The search of the text spares most notifications a reading of their JSON.
  `CREATE TRIGGER rowcast_replace_by_key AFTER INSERT ON rowcast_feed
  WHEN NEW.bulk = 0 AND NEW.kind = 'notification' AND NEW.transient = 0
    AND instr(NEW.payload, '"key":') > 0 AND ${member('key')} IS NOT NULL
  BEGIN
    INSERT INTO rowcast_withdraw (seq, document)
    SELECT seq, ${WITHDRAWN} FROM rowcast_notifications n
    WHERE seq IN (SELECT seq FROM rowcast_open_keys WHERE ${SAME_KEY}) AND status = 'open'
      AND (NEW.replaces_any = 1 OR ${member('sender.id')} IS NULL OR sender_id = ${member('sender.id')});

    DELETE FROM rowcast_open_keys WHERE ${SAME_KEY} AND NOT EXISTS (
      SELECT 1 FROM rowcast_notifications WHERE seq = rowcast_open_keys.seq AND status = 'open');

    INSERT INTO rowcast_open_keys (seq, org, stream, key)
    VALUES (NEW.id, NEW.org, ${STREAM}, ${member('key')});
  END`,
];
