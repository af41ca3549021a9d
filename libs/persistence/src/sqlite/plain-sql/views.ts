import { MAX_TAG_CHARACTERS, MAX_TAGS, DEFAULT_ORG, NOTIFY_PAYLOAD_BYTES } from '#domain';
import { actionJson, linkChecks, type LinkSql } from '../../plain-sql/links.js';
import {
  documentOf,
  isInexact,
  JSON_PROBLEMS,
  literal,
  MAX_DATA_DEPTH,
  NOTIFY_COLUMNS,
  notifyChecks,
  PUBLISH_COLUMNS,
  publishChecks,
  RANK,
  RECIPIENT_ID,
  type Check,
} from '../../plain-sql/rules.js';
import { ANNOUNCEMENT, scheduleChecks, scheduledRow } from '../../plain-sql/schedule.js';
import { procedure } from './triggers.js';
import {
  asText,
  bytes,
  hasControls,
  isNotText,
  quoted,
  trimmed,
  withControlsEscaped,
} from './text.js';

const insert = (table: string, row: Record<string, string>): string =>
  `INSERT INTO ${table} (${Object.keys(row).join(', ')}) VALUES (${Object.values(row).join(',\n')})`;

const insertIf = (condition: string, table: string, row: Record<string, string>): string =>
  `INSERT INTO ${table} (${Object.keys(row).join(', ')})
  SELECT ${Object.values(row).join(', ')} WHERE ${condition}`;

/** Unlike a constraint, RAISE is not silenced by the caller's OR IGNORE. */
const refuse = ([condition, message]: Check): string =>
  `SELECT RAISE(ABORT, ${literal(`rowcast: ${message}`)}) WHERE ${condition}`;

const NOT_TEXT = 'must be UTF-8 text without the NUL character';
const given = (column: string): string => asText(`NEW.${column}`);
const requireText = (column: string): string =>
  refuse([isNotText(given(column)), `${column} ${NOT_TEXT}`]);

const name = (column: string): string => `nullif(${trimmed(given(column))}, '')`;
const word = (column: string, fallback: string): string =>
  `coalesce(lower(${name(column)}), '${fallback}')`;

const ADDRESS = { org: word('org', DEFAULT_ORG), channel: `lower(${name('channel')})` };

const unixMs = (time: string): string =>
  `CAST(round((julianday(${time}) - 2440587.5) * 86400000) AS INTEGER)`;
const NOW_MS = unixMs(`'now'`);
const UUID_V7 = `printf('%08x-%04x-7%03x-%04x-%012x', ${NOW_MS} >> 16, ${NOW_MS} & 0xFFFF,
  random() & 0xFFF, 0x8000 | (random() & 0x3FFF), random() & 0xFFFFFFFFFFFF)`;

const CLEANED = {
  ...ADDRESS,
  id: UUID_V7,
  recipient: name('recipient'),
  title: `CASE WHEN ${name('title')} IS NOT NULL THEN ${given('title')} END`,
  message: `coalesce(${given('message')}, '')`,
  priority: word('priority', 'medium'),
  type: word('type', 'info'),
  source: name('source'),
  dismissible: word('dismissible', 'true'),
  // A lone tag is a list of one.
  tags: `CASE WHEN substr(${name('tags')}, 1, 1) = '[' THEN ${name('tags')}
    ELSE '[' || ${withControlsEscaped(quoted(`coalesce(${given('tags')}, '')`))} || ']' END`,
  // The root of the tree is the object without its white space.
  data: `CASE WHEN substr(${name('data')}, 1, 1) = '{'
    THEN (SELECT value FROM json_tree(${name('data')}) LIMIT 1)
    ELSE coalesce(${name('data')}, '{}') END`,
  key: name('key'),
  url: name('url'),
  actions: `coalesce(${name('actions')}, '[]')`,
  send_at: `coalesce(${name('send_at')}, ${name('sendat')})`,
};

/** SQLite by itself would read a number as a Julian day, and 31 February as a day in March. */
const DUE_AT = `CASE WHEN NEW.send_at IS NULL THEN NULL
  WHEN NEW.send_at NOT GLOB '*[^0-9]*' AND length(NEW.send_at) IN (10, 13)
    THEN CAST(substr(NEW.send_at || '000', 1, 13) AS INTEGER)
  WHEN NEW.send_at GLOB '[0-9][0-9][0-9][0-9]-*'
    AND date(substr(NEW.send_at, 1, 10), '+0 days') = substr(NEW.send_at, 1, 10)
    THEN ${unixMs(`upper(NEW.send_at) || CASE WHEN NEW.send_at GLOB '*:*[-+][0-9][0-9]' THEN ':00' ELSE '' END`)}
  END`;

const TAG = trimmed(asText('atom'));
const TAGS = `'[' || coalesce((SELECT group_concat(${quoted('tag')}, ',') FROM (
  SELECT ${TAG} AS tag FROM json_each(NEW.tags) GROUP BY tag HAVING tag <> '' ORDER BY min(key)
  )), '') || ']'`;

const anyTag = (condition: string): string =>
  `EXISTS (SELECT 1 FROM json_each(NEW.tags) WHERE ${condition})`;

/** Whether its escapes spell NUL or half a surrogate pair. Some versions cut a string at NUL. */
const escapesNonText = (json: string): string =>
  `instr(replace(${json}, '\\\\', ''), '\\u0000') > 0 OR EXISTS (
    SELECT 1 FROM json_tree(${json}) WHERE ${isNotText(`coalesce(key, '') || coalesce(atom, '')`)})`;

/** The first 15 digits of the number `node`, which any float keeps, and zeros for the others. */
const SCIENTIFIC = `printf('%.14e', abs(node.atom))`;
const KEPT = `printf('%s%.*c',
  replace(substr(${SCIENTIFIC}, 1, 16), '.', ''), substr(${SCIENTIFIC}, 18) - 14, '0')`;

/** SQLite has rounded `atom` too, so each integer of that value must stand in the text as KEPT. */
const IS_ROUNDED = `type = 'integer'
  AND (length(NEW.data) - length(replace(NEW.data, ${KEPT}, ''))) / length(${KEPT}) < (
    SELECT count(*) FROM json_tree(NEW.data) WHERE type = 'integer' AND abs(atom + 0.0) = abs(node.atom))`;

const JSON_CHECKS: Check[] = [
  [anyTag(`key >= ${MAX_TAGS}`), JSON_PROBLEMS.tagCount],
  [anyTag(`type NOT IN ('text', 'integer')`), JSON_PROBLEMS.tagType],
  [anyTag(`length(${TAG}) > ${MAX_TAG_CHARACTERS}`), JSON_PROBLEMS.tagLength],
  [escapesNonText('NEW.tags'), `tags ${NOT_TEXT}`],
  [
    `EXISTS (WITH RECURSIVE level (depth, body) AS (
      SELECT 1, NEW.data
      UNION ALL
      SELECT depth + 1, child.value FROM level, json_each(body) child
      WHERE child.type IN ('object', 'array') AND depth <= ${MAX_DATA_DEPTH})
    SELECT 1 FROM level WHERE depth > ${MAX_DATA_DEPTH})`,
    JSON_PROBLEMS.depth,
  ],
  [escapesNonText('NEW.actions'), `actions ${NOT_TEXT}`],
  [escapesNonText('NEW.data'), `data ${NOT_TEXT}`],
  [
    `EXISTS (SELECT 1 FROM json_tree(NEW.data) node
      WHERE type IN ('integer', 'real') AND ${isInexact('atom', IS_ROUNDED)})`,
    JSON_PROBLEMS.number,
  ],
];

const ofAction = (member: string): string =>
  `(SELECT nullif(${trimmed('atom')}, '') FROM json_each(item.value, '$.${member}')) AS ${member}`;

const LINKS: LinkSql = {
  isLink: (url) => String.raw`(${url} NOT GLOB '*[' || char(1, 45, 32, 127) || ']*' AND (
    lower(${url}) GLOB 'http://[^/\?#]*' OR lower(${url}) GLOB 'https://[^/\?#]*'
    OR ${url} || ' ' GLOB '/[^/\]*'))`,
  isMisshapen: `EXISTS (SELECT 1 FROM json_tree(NEW.actions) WHERE parent IS NOT NULL
    AND NOT CASE path WHEN '$' THEN type = 'object' ELSE type = 'text' AND key IN ('label', 'url') END)`,
  actions: `SELECT key + 1 AS place, ${ofAction('label')}, ${ofAction('url')} FROM json_each(NEW.actions) item`,
};

const ACTIONS = `'[' || (SELECT group_concat(${actionJson(quoted)}, ',') FROM (${LINKS.actions})) || ']'`;

const DOCUMENT = documentOf(
  {
    id: 'NEW.id',
    createdAt: `strftime('%Y-%m-%dT%H:%M:%fZ', 'now')`,
    sendAt: `strftime('%Y-%m-%dT%H:%M:%fZ', NEW.send_at / 1000.0, 'unixepoch')`,
    recipientId: 'NEW.recipient',
    tags: 'NEW.tags',
    actions: 'NEW.actions',
  },
  quoted,
);

const passedOn = (columns: string[]): Record<string, string> =>
  Object.fromEntries(columns.map((column) => [column, `NEW.${column}`]));

const notifyRow = (payload: string): string =>
  insert('rowcast_feed', { ...passedOn(['org', 'channel']), kind: `'notify'`, payload });

/** Few rows hold a control character, and to escape them costs more than all else in a watch. */
const ifItFits = (json: string): string => `CASE
  WHEN ${bytes(json)} >= ${NOTIFY_PAYLOAD_BYTES} THEN NULL
  WHEN NOT ${hasControls(json)} THEN ${json}
  ELSE (SELECT json FROM (SELECT ${withControlsEscaped(json)} AS json)
    WHERE ${bytes('json')} < ${NOTIFY_PAYLOAD_BYTES}) END`;

const DRAFT_COLUMNS = Object.keys(CLEANED);
const ROUTING_COLUMNS = ['id', 'org', 'channel', 'recipient', 'priority', 'send_at'];

export const VIEWS = [
  ...procedure('rowcast_notify_check', NOTIFY_COLUMNS, [
    ...notifyChecks(bytes).map(refuse),
    notifyRow('NEW.payload'),
  ]),
  ...procedure('rowcast_notify', NOTIFY_COLUMNS, [
    ...NOTIFY_COLUMNS.map(requireText),
    insert('rowcast_notify_check', { ...ADDRESS, payload: `coalesce(${given('payload')}, '')` }),
  ]),

  ...procedure(
    'rowcast_publish_store',
    [...ROUTING_COLUMNS, 'document'],
    [
      insertIf('NEW.send_at IS NULL', 'rowcast_feed', {
        ...passedOn(['org', 'channel']),
        kind: `'notification'`,
        subject: 'NEW.id',
        recipient_id: 'NEW.recipient',
        rank: RANK,
        payload: 'NEW.document',
      }),
      insertIf(
        'NEW.send_at IS NOT NULL',
        'rowcast_outbox',
        scheduledRow({ id: 'NEW.id', dueAt: 'NEW.send_at', now: NOW_MS, document: 'NEW.document' }),
      ),
      insertIf('NEW.send_at IS NOT NULL', 'rowcast_feed', ANNOUNCEMENT),
    ],
  ),
  ...procedure('rowcast_publish_append', DRAFT_COLUMNS, [
    insert('rowcast_publish_store', {
      ...passedOn(ROUTING_COLUMNS),
      document: withControlsEscaped(DOCUMENT),
    }),
  ]),
  ...procedure('rowcast_publish_check', DRAFT_COLUMNS, [
    ...[...publishChecks(bytes), ...JSON_CHECKS, ...linkChecks(LINKS)].map(refuse),
    ...scheduleChecks(DUE_AT, NOW_MS).map(refuse),
    insert('rowcast_publish_append', {
      ...passedOn(DRAFT_COLUMNS),
      recipient: RECIPIENT_ID,
      tags: TAGS,
      actions: ACTIONS,
      send_at: `CASE WHEN ${DUE_AT} > ${NOW_MS} THEN ${DUE_AT} END`,
    }),
  ]),
  ...procedure('rowcast_publish', PUBLISH_COLUMNS, [
    ...PUBLISH_COLUMNS.map(requireText),
    insert('rowcast_publish_check', CLEANED),
  ]),

  // For watched tables. It refuses nothing, and sends the first of three payloads that fits.
  ...procedure(
    'rowcast_row_changed',
    ['org', 'channel', 'whole', 'keyed', 'bare'],
    [notifyRow(`coalesce(${ifItFits('NEW.whole')}, ${ifItFits('NEW.keyed')}, NEW.bare)`)],
  ),
];
