import { MAX_TAG_CHARACTERS, MAX_TAGS, DEFAULT_ORG } from '#domain';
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
  SPACES,
} from '../../plain-sql/rules.js';
import { ANNOUNCEMENT, scheduleChecks, scheduledRow } from '../../plain-sql/schedule.js';
import { routine } from './routine.js';
import { stage } from './staging.js';

/** Sorts by bytes and folds only ASCII, as SQLite does, whatever the database's locale. */
const TEXT = 'text COLLATE "C"';

const view = (name: string, columns: string[], body: string): string[] => [
  `CREATE OR REPLACE VIEW ${name} AS
    SELECT ${columns.map((column) => `NULL::${TEXT} AS ${column}`).join(', ')} WHERE false`,
  ...routine(`${name}_insert`, body),
  `CREATE OR REPLACE TRIGGER ${name}_insert INSTEAD OF INSERT ON ${name}
    FOR EACH ROW EXECUTE FUNCTION ${name}_insert()`,
];

const refuse = (checks: Check[]): string =>
  checks
    .map(([condition, message]) => {
      const text = literal(`rowcast: ${message}`);
      return `IF ${condition} THEN RAISE invalid_parameter_value USING MESSAGE = ${text}; END IF;`;
    })
    .join('\n');

const bytes = (text: string): string => `octet_length(${text})`;
const quoted = (text: string): string => `coalesce(to_json(${text})::text, 'null')`;

const SPACE = `U&'${SPACES.map((code) => `\\${code.toString(16).padStart(4, '0')}`).join('')}'`;
const name = (text: string): string => `nullif(btrim(${text}, ${SPACE}), '')`;
const word = (column: string, fallback: string): string =>
  `NEW.${column} := coalesce(lower(${name(`NEW.${column}`)}), '${fallback}');`;

const CLEAN_ADDRESS = `${word('org', DEFAULT_ORG)} NEW.channel := lower(${name('NEW.channel')});`;

const unixMs = (time: string): string => `floor(extract(epoch FROM ${time}) * 1000)::bigint`;
const NOW_MS = unixMs('clock_timestamp()');

/** The time takes the place of the first 48 random bits, and the version becomes 7. */
const UUID_V7 = `overlay(overlay(replace(gen_random_uuid()::text, '-', '') PLACING '7' FROM 13)
  PLACING lpad(to_hex(${NOW_MS}), 12, '0') FROM 1)::uuid`;

/** Only the space between tokens goes. A round trip through jsonb would reorder the keys. */
const MINIFIED_DATA = String.raw`regexp_replace(NEW.data, '("(?:[^"\\]|\\.)*")|[ \t\r\n]+', '\1', 'g')`;

/** jsonb writes 6.02e23 out in full, so a float is known by its value: a float8 prints the same. */
const IS_ROUNDED = `item::numeric NOT IN (item::float8::numeric, item::float8::text::numeric)`;

const TAG = name(`item #>> '{}'`);
const anyTag = (condition: string): string =>
  `EXISTS (SELECT FROM jsonb_array_elements(given_tags) item WHERE ${condition})`;
const TAGS = `(SELECT coalesce(array_to_json(array_agg(tag ORDER BY place))::text, '[]') FROM (
  SELECT ${TAG} AS tag, min(place) AS place
  FROM jsonb_array_elements(given_tags) WITH ORDINALITY given (item, place) GROUP BY 1
  ) cleaned WHERE tag IS NOT NULL)`;

const JSON_CHECKS: Check[] = [
  [`jsonb_array_length(given_tags) > ${MAX_TAGS}`, JSON_PROBLEMS.tagCount],
  [anyTag(`item::text !~ '^("|-?[0-9]+$)'`), JSON_PROBLEMS.tagType],
  [anyTag(`length(${TAG}) > ${MAX_TAG_CHARACTERS}`), JSON_PROBLEMS.tagLength],
  [
    `jsonb_path_exists(given_data, format(
      'strict $.**{%s} ? (@.type() == "object" || @.type() == "array")', ${MAX_DATA_DEPTH})::jsonpath)`,
    JSON_PROBLEMS.depth,
  ],
  [
    `EXISTS (SELECT FROM jsonb_path_query(given_data, 'strict $.** ? (@.type() == "number")') item
      WHERE ${isInexact('item::numeric', IS_ROUNDED)})`,
    JSON_PROBLEMS.number,
  ],
];

const LINKS: LinkSql = {
  isLink: (url) =>
    String.raw`(${url} COLLATE "C" ~* '^(https?://[^/\\?#]|/(?![/\\]))' AND ${url} !~ '[\x01-\x20\x7f]')`,
  isMisshapen: `EXISTS (SELECT FROM jsonb_array_elements(NEW.actions::jsonb) item
    WHERE item <> jsonb_build_object('label', item ->> 'label', 'url', item ->> 'url'))`,
  actions: `SELECT place, ${name(`item ->> 'label'`)} AS label, ${name(`item ->> 'url'`)} AS url
    FROM jsonb_array_elements(NEW.actions::jsonb) WITH ORDINALITY given (item, place)`,
};

const ACTIONS = `(SELECT '[' || string_agg(${actionJson(quoted)}, ',' ORDER BY place) || ']'
  FROM (${LINKS.actions}) action)`;

/** No zone means UTC, whatever the session's is. */
const DUE_AT = String.raw`CASE
  WHEN NEW.send_at ~ '^(\d{10}|\d{13})$' THEN rpad(NEW.send_at, 13, '0')::bigint
  WHEN NEW.send_at ~* '^\d{4}-\d\d-\d\d([t ][\d:.]+)?$' THEN ${unixMs('NEW.send_at::timestamp')}
  WHEN NEW.send_at ~* '^\d{4}-\d\d-\d\d[t ][\d:.]+ ?(z|[-+][\d:]+)$' THEN ${unixMs('NEW.send_at::timestamptz')}
  END`;

const isoText = (time: string): string =>
  `to_char(${time} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;

const documentWith = (times: { createdAt: string; sendAt: string }): string =>
  documentOf(
    { id: 'new_id', recipientId: 'user_id', tags: TAGS, actions: ACTIONS, ...times },
    quoted,
  );

/** Its time is filled in as it is moved into the feed. */
const DOCUMENT = documentWith({ createdAt: `''::text`, sendAt: 'NULL' });

const SCHEDULED = scheduledRow({
  id: 'new_id',
  dueAt: 'due',
  now: NOW_MS,
  document: documentWith({
    createdAt: isoText('clock_timestamp()'),
    sendAt: isoText('to_timestamp(due / 1000.0)'),
  }),
});

const NOTIFY = `DECLARE
  is_first boolean;
BEGIN
  ${CLEAN_ADDRESS}
  NEW.payload := coalesce(NEW.payload, '');
  ${refuse(notifyChecks(bytes))}
  ${stage({ org: 'NEW.org', kind: `'notify'`, channel: 'NEW.channel', payload: 'NEW.payload' })}
  RETURN NEW;
END`;

const PUBLISH = `DECLARE
  new_id text := ${UUID_V7};
  user_id ${TEXT};
  given_tags jsonb;
  given_data jsonb;
  due bigint;
  is_first boolean;
BEGIN
  ${CLEAN_ADDRESS}
  ${word('priority', 'medium')}
  ${word('type', 'info')}
  ${word('dismissible', 'true')}
  NEW.recipient := ${name('NEW.recipient')};
  NEW.source := ${name('NEW.source')};
  NEW.message := coalesce(NEW.message, '');
  IF ${name('NEW.title')} IS NULL THEN NEW.title := NULL; END IF;
  NEW.tags := coalesce(${name('NEW.tags')}, '[]');
  given_tags := CASE WHEN NEW.tags LIKE '[%' THEN NEW.tags::jsonb
    WHEN NEW.tags LIKE '{%}' THEN to_jsonb(NEW.tags::text[]) ELSE jsonb_build_array(NEW.tags) END;
  NEW.data := coalesce(${name('NEW.data')}, '{}');
  IF NEW.data LIKE '{%' THEN
    given_data := NEW.data::jsonb;
    NEW.data := ${MINIFIED_DATA};
  END IF;
  NEW.key := ${name('NEW.key')};
  NEW.url := ${name('NEW.url')};
  NEW.actions := ${name('NEW.actions')};
  ${refuse([...publishChecks(bytes), ...JSON_CHECKS, ...linkChecks(LINKS)])}
  IF NEW.recipient IS NOT NULL THEN user_id := ${RECIPIENT_ID}; END IF;
  NEW.send_at := coalesce(${name('NEW.send_at')}, ${name('NEW.sendat')});
  IF NEW.send_at IS NOT NULL THEN
    due := ${DUE_AT};
    ${refuse(scheduleChecks('due', NOW_MS))}
    IF due > ${NOW_MS} THEN
      INSERT INTO rowcast_outbox (${Object.keys(SCHEDULED).join(', ')})
      VALUES (${Object.values(SCHEDULED).join(', ')});
      ${stage(ANNOUNCEMENT)}
      RETURN NEW;
    END IF;
  END IF;
  ${stage({
    org: 'NEW.org',
    kind: `'notification'`,
    subject: 'new_id',
    channel: 'NEW.channel',
    recipient_id: 'user_id',
    rank: RANK,
    payload: DOCUMENT,
  })}
  RETURN NEW;
END`;

export const VIEWS = [
  ...view('rowcast_notify', NOTIFY_COLUMNS, NOTIFY),
  ...view('rowcast_publish', PUBLISH_COLUMNS, PUBLISH),
];
