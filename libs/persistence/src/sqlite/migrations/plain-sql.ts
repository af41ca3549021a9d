import { SqlMigration } from '../../sql-migration.js';

/** Its views, triggers and functions are replaced by those of ../definitions.ts: read them there. */
export class PlainSql1797700000005 extends SqlMigration {
  protected readonly statements = [
    `CREATE VIEW rowcast_notify_check AS SELECT NULL AS channel, NULL AS payload, NULL AS org WHERE 0`,
    `CREATE TRIGGER rowcast_notify_check_insert INSTEAD OF INSERT ON rowcast_notify_check BEGIN
SELECT RAISE(ABORT, 'rowcast: channel is required') WHERE NEW.channel IS NULL;
SELECT RAISE(ABORT, 'rowcast: org is not the slug of an org') WHERE NOT EXISTS (SELECT 1 FROM rowcast_orgs WHERE slug = NEW.org);
SELECT RAISE(ABORT, 'rowcast: channel must be 1 to 63 bytes long') WHERE length(CAST(NEW.channel AS BLOB)) > 63;
SELECT RAISE(ABORT, 'rowcast: channel cannot be the reserved "*" or "@inbox"') WHERE NEW.channel IN ('*', '@inbox');
SELECT RAISE(ABORT, 'rowcast: payload must be shorter than 8000 bytes') WHERE length(CAST(NEW.payload AS BLOB)) >= 8000;
INSERT INTO rowcast_feed (org, channel, kind, payload) VALUES (NEW.org,
NEW.channel,
'notify',
NEW.payload);
END`,

    `CREATE VIEW rowcast_notify AS SELECT NULL AS channel, NULL AS payload, NULL AS org WHERE 0`,
    `CREATE TRIGGER rowcast_notify_insert INSTEAD OF INSERT ON rowcast_notify BEGIN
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
END`,

    `CREATE VIEW rowcast_publish_append AS SELECT NULL AS org, NULL AS channel, NULL AS id, NULL AS recipient, NULL AS title, NULL AS message, NULL AS priority, NULL AS type, NULL AS source, NULL AS dismissible, NULL AS tags, NULL AS data WHERE 0`,
    String.raw`CREATE TRIGGER rowcast_publish_append_insert INSTEAD OF INSERT ON rowcast_publish_append BEGIN
INSERT INTO rowcast_feed (org, channel, kind, subject, recipient_id, rank, payload) VALUES (NEW.org,
NEW.channel,
'notification',
NEW.id,
NEW.recipient,
CASE NEW.priority WHEN 'low' THEN 0 WHEN 'medium' THEN 1 WHEN 'high' THEN 2 WHEN 'critical' THEN 3 END,
(
  WITH RECURSIVE pass (code, json) AS (
    SELECT 1, replace(replace(replace('{' || '"id":' || coalesce('"' || replace(replace(NEW.id, '\', '\\'), '"', '\"') || '"', 'null') || ',' ||
'"channel":' || coalesce('"' || replace(replace(NEW.channel, '\', '\\'), '"', '\"') || '"', 'null') || ',' ||
'"recipient":' || coalesce('"' || replace(replace(NEW.recipient, '\', '\\'), '"', '\"') || '"', 'null') || ',' ||
'"recipientEmail":' || coalesce('"' || replace(replace((SELECT email FROM rowcast_users WHERE id = NEW.recipient), '\', '\\'), '"', '\"') || '"', 'null') || ',' ||
'"title":' || coalesce('"' || replace(replace(NEW.title, '\', '\\'), '"', '\"') || '"', 'null') || ',' ||
'"message":' || coalesce('"' || replace(replace(NEW.message, '\', '\\'), '"', '\"') || '"', 'null') || ',' ||
'"priority":' || coalesce('"' || replace(replace(NEW.priority, '\', '\\'), '"', '\"') || '"', 'null') || ',' ||
'"type":' || coalesce('"' || replace(replace(NEW.type, '\', '\\'), '"', '\"') || '"', 'null') || ',' ||
'"source":' || coalesce('"' || replace(replace(NEW.source, '\', '\\'), '"', '\"') || '"', 'null') || ',' ||
'"tags":' || NEW.tags || ',' ||
'"data":' || NEW.data || ',' ||
'"dismissible":' || CASE WHEN NEW.dismissible IN ('true', '1') THEN 'true' ELSE 'false' END || ',' ||
'"transient":' || 'false' || ',' ||
'"form":' || 'null' || ',' ||
'"status":' || '"open"' || ',' ||
'"response":' || 'null' || ',' ||
'"sender":' || 'null' || ',' ||
'"createdAt":' || coalesce('"' || replace(replace(strftime('%Y-%m-%dT%H:%M:%fZ', 'now'), '\', '\\'), '"', '\"') || '"', 'null') || ',' ||
'"updatedAt":' || 'null' || '}', char(10), '\n'), char(13), '\r'), char(9), '\t')
    UNION ALL
    SELECT code + 1, replace(json, char(code), printf(char(92) || 'u%04x', code)) FROM pass
    WHERE code < 32 AND json GLOB '*[' || char(1) || '-' || char(31) || ']*')
  SELECT json FROM pass ORDER BY code DESC LIMIT 1));
END`,

    `CREATE VIEW rowcast_publish_check AS SELECT NULL AS org, NULL AS channel, NULL AS id, NULL AS recipient, NULL AS title, NULL AS message, NULL AS priority, NULL AS type, NULL AS source, NULL AS dismissible, NULL AS tags, NULL AS data WHERE 0`,
    String.raw`CREATE TRIGGER rowcast_publish_check_insert INSTEAD OF INSERT ON rowcast_publish_check BEGIN
SELECT RAISE(ABORT, 'rowcast: channel or recipient is required, and only one of them') WHERE (NEW.channel IS NULL) = (NEW.recipient IS NULL);
SELECT RAISE(ABORT, 'rowcast: org is not the slug of an org') WHERE NOT EXISTS (SELECT 1 FROM rowcast_orgs WHERE slug = NEW.org);
SELECT RAISE(ABORT, 'rowcast: channel must be 1 to 63 bytes long') WHERE length(CAST(NEW.channel AS BLOB)) > 63;
SELECT RAISE(ABORT, 'rowcast: channel cannot be the reserved "*" or "@inbox"') WHERE NEW.channel IN ('*', '@inbox');
SELECT RAISE(ABORT, 'rowcast: recipient is not the id, email or external id of a user') WHERE NEW.recipient IS NOT NULL AND coalesce((SELECT id FROM rowcast_users WHERE org = NEW.org AND id = NEW.recipient),
  (SELECT id FROM rowcast_users WHERE org = NEW.org AND email = lower(NEW.recipient)), (SELECT id FROM rowcast_users WHERE org = NEW.org AND external_id = NEW.recipient)) IS NULL;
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
SELECT RAISE(ABORT, 'rowcast: data must be UTF-8 text without the NUL character') WHERE instr(replace(NEW.data, '\\', ''), '\u0000') > 0 OR EXISTS (
    SELECT 1 FROM json_tree(NEW.data) WHERE (instr(coalesce(key, '') || coalesce(atom, ''), char(0)) > 0
  OR replace(replace(replace(coalesce(key, '') || coalesce(atom, ''), char(65533), ''), char(65534), ''), char(65535), '')
    GLOB '*' || char(65533) || '*'));
SELECT RAISE(ABORT, 'rowcast: data holds a number too large to keep exactly; send it as a string') WHERE EXISTS (SELECT 1 FROM json_tree(NEW.data)
      WHERE type IN ('integer', 'real') AND (
  (atom NOT BETWEEN -9007199254740991 AND 9007199254740991
    AND atom > -1e21 AND atom < 1e21)
  OR atom NOT BETWEEN -1.7976931348623157e+308 AND 1.7976931348623157e+308));
INSERT INTO rowcast_publish_append (org, channel, id, recipient, title, message, priority, type, source, dismissible, tags, data) VALUES (NEW.org,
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
NEW.data);
END`,

    `CREATE VIEW rowcast_publish AS SELECT NULL AS channel, NULL AS title, NULL AS message, NULL AS priority, NULL AS recipient, NULL AS type, NULL AS source, NULL AS tags, NULL AS data, NULL AS dismissible, NULL AS org WHERE 0`,
    String.raw`CREATE TRIGGER rowcast_publish_insert INSTEAD OF INSERT ON rowcast_publish BEGIN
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
INSERT INTO rowcast_publish_check (org, channel, id, recipient, title, message, priority, type, source, dismissible, tags, data) VALUES (coalesce(lower(nullif(trim(CAST(NEW.org AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), '')), 'default'),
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
    ELSE coalesce(nullif(trim(CAST(NEW.data AS TEXT), char(9,10,11,12,13,32,160,5760,8192,8193,8194,8195,8196,8197,8198,8199,8200,8201,8202,8232,8233,8239,8287,12288,65279)), ''), '{}') END);
END`,

    `CREATE VIEW rowcast_row_changed AS SELECT NULL AS org, NULL AS channel, NULL AS whole, NULL AS keyed, NULL AS bare WHERE 0`,
    String.raw`CREATE TRIGGER rowcast_row_changed_insert INSTEAD OF INSERT ON rowcast_row_changed BEGIN
INSERT INTO rowcast_feed (org, channel, kind, payload) VALUES (NEW.org,
NEW.channel,
'notify',
coalesce((SELECT json FROM (SELECT (
  WITH RECURSIVE pass (code, json) AS (
    SELECT 1, replace(replace(replace(NEW.whole, char(10), '\n'), char(13), '\r'), char(9), '\t')
    UNION ALL
    SELECT code + 1, replace(json, char(code), printf(char(92) || 'u%04x', code)) FROM pass
    WHERE code < 32 AND json GLOB '*[' || char(1) || '-' || char(31) || ']*')
  SELECT json FROM pass ORDER BY code DESC LIMIT 1) AS json)
    WHERE length(CAST(json AS BLOB)) < 8000), (SELECT json FROM (SELECT (
  WITH RECURSIVE pass (code, json) AS (
    SELECT 1, replace(replace(replace(NEW.keyed, char(10), '\n'), char(13), '\r'), char(9), '\t')
    UNION ALL
    SELECT code + 1, replace(json, char(code), printf(char(92) || 'u%04x', code)) FROM pass
    WHERE code < 32 AND json GLOB '*[' || char(1) || '-' || char(31) || ']*')
  SELECT json FROM pass ORDER BY code DESC LIMIT 1) AS json)
    WHERE length(CAST(json AS BLOB)) < 8000), NEW.bare));
END`,

    `CREATE TABLE rowcast_listeners (
      org TEXT NOT NULL,
      name TEXT NOT NULL,
      channel TEXT NOT NULL,
      cursor TEXT NOT NULL,
      PRIMARY KEY (org, name, channel)
    ) WITHOUT ROWID`,
  ];
}
