// What the views of both engines share, so that they clean and refuse alike, and as REST does.
import {
  MAX_SOURCE_CHARACTERS,
  MAX_TAG_CHARACTERS,
  MAX_TAGS,
  ALL_TOPIC,
  type ContentLimits,
  DEFAULT_LIMITS,
  INBOX_TOPIC,
  MAX_CHANNEL_BYTES,
  MAX_KEY_CHARACTERS,
  NOTIFICATION_TYPES,
  type Notification,
  NOTIFY_PAYLOAD_BYTES,
  PRIORITIES,
} from '#domain';

// A new column goes last: Postgres can add to a view only there, and inserts may go by position.
export const NOTIFY_COLUMNS = ['channel', 'payload', 'org'];
// `sendat` is what SQL makes of the field's own name, and means the same as `send_at`.
export const PUBLISH_COLUMNS = [
  ...['channel', 'title', 'message', 'priority', 'recipient', 'type', 'source', 'tags', 'data'],
  ...['dismissible', 'org', 'url', 'actions', 'key', 'send_at', 'sendat'],
];

/** The code points that JavaScript's trim() removes. */
export const SPACES = [
  ...[9, 10, 11, 12, 13, 32, 160, 5760, 8192, 8193, 8194, 8195, 8196, 8197, 8198, 8199, 8200],
  ...[8201, 8202, 8232, 8233, 8239, 8287, 12288, 65279],
];

/** For the text of views and triggers, which can have no bound parameters. */
export const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;
export const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;
export const literals = (texts: readonly string[]): string => texts.map(literal).join(', ');

/** The default holds until a hub starts on the database and stores its own. */
export const limit = (name: keyof ContentLimits): string => `coalesce(
  (SELECT CAST(value AS INTEGER) FROM rowcast_settings WHERE name = '${name}'),
  ${DEFAULT_LIMITS[name]})`;

export const MAX_DATA_DEPTH = limit('maxDataDepth');

/** A condition on the cleaned row `NEW`, and what to say when it holds. */
export type Check = [condition: string, message: string];

/** Gives the SQL for the size of a text in bytes. */
type Measure = (text: string) => string;

const addressChecks = (bytes: Measure): Check[] => [
  [`NOT EXISTS (SELECT 1 FROM rowcast_orgs WHERE slug = NEW.org)`, 'org is not the slug of an org'],
  [
    `${bytes('NEW.channel')} > ${MAX_CHANNEL_BYTES}`,
    `channel must be 1 to ${MAX_CHANNEL_BYTES} bytes long`,
  ],
  [
    `NEW.channel IN (${literals([ALL_TOPIC, INBOX_TOPIC])})`,
    `channel cannot be the reserved "${ALL_TOPIC}" or "${INBOX_TOPIC}"`,
  ],
];

export const notifyChecks = (bytes: Measure): Check[] => [
  ['NEW.channel IS NULL', 'channel is required'],
  ...addressChecks(bytes),
  [
    `${bytes('NEW.payload')} >= ${NOTIFY_PAYLOAD_BYTES}`,
    `payload must be shorter than ${NOTIFY_PAYLOAD_BYTES} bytes`,
  ],
];

export const publishChecks = (bytes: Measure): Check[] => [
  [
    '(NEW.channel IS NULL) = (NEW.recipient IS NULL)',
    'channel or recipient is required, and only one of them',
  ],
  ...addressChecks(bytes),
  [
    `NEW.recipient IS NOT NULL AND ${RECIPIENT_ID} IS NULL`,
    'recipient is not the id, email or external id of a user',
  ],
  [
    `(CASE WHEN NEW.channel IS NULL
      OR EXISTS (SELECT 1 FROM rowcast_channels WHERE org = NEW.org AND name = NEW.channel) THEN 0
      ELSE (SELECT count(*) FROM rowcast_channels WHERE org = NEW.org) END) >= ${limit('maxChannels')}`,
    'channel is new, and the org has as many as MAX_CHANNELS allows',
  ],
  ['NEW.title IS NULL', 'title is required'],
  [
    `length(NEW.title) > ${limit('maxTitleCharacters')}`,
    'title is longer than MAX_TITLE_CHARACTERS allows',
  ],
  [
    `${bytes('NEW.message')} > ${limit('maxMessageBytes')}`,
    'message is larger than MAX_MESSAGE_BYTES allows',
  ],
  [
    `NEW.priority NOT IN (${literals(PRIORITIES)})`,
    `priority must be one of: ${PRIORITIES.join(', ')}`,
  ],
  [
    `NEW.type NOT IN (${literals(NOTIFICATION_TYPES)})`,
    `type must be one of: ${NOTIFICATION_TYPES.join(', ')}`,
  ],
  [
    `length(NEW.source) > ${MAX_SOURCE_CHARACTERS}`,
    `source must be at most ${MAX_SOURCE_CHARACTERS} characters`,
  ],
  [
    `length(NEW.key) > ${MAX_KEY_CHARACTERS}`,
    `key must be at most ${MAX_KEY_CHARACTERS} characters`,
  ],
  [`NEW.dismissible NOT IN ('true', 'false', '1', '0')`, 'dismissible must be true or false'],
  [`substr(NEW.data, 1, 1) <> '{'`, 'data must be a JSON object'],
  [`${bytes('NEW.data')} > ${limit('maxDataBytes')}`, 'data is larger than MAX_DATA_BYTES allows'],
];

/** Checks whose conditions walk JSON, which each engine does in its own way. */
export const JSON_PROBLEMS = {
  tagCount: `tags must have at most ${MAX_TAGS} items`,
  tagType: 'tags must be a JSON array of text',
  tagLength: `tags must be at most ${MAX_TAG_CHARACTERS} characters each`,
  depth: 'data is nested deeper than MAX_DATA_DEPTH allows',
  number: 'data holds a number too large to keep exactly; send it as a string',
};

/** The same rule as REST's. From 1e21 up a number passes as a float, unless it `isRounded`. */
export const isInexact = (number: string, isRounded: string): string => `(CASE
  WHEN ${number} BETWEEN -${Number.MAX_SAFE_INTEGER} AND ${Number.MAX_SAFE_INTEGER} THEN false
  WHEN ${number} > -1e21 AND ${number} < 1e21 THEN true
  WHEN ${number} NOT BETWEEN -${Number.MAX_VALUE} AND ${Number.MAX_VALUE} THEN true
  ELSE ${isRounded} END)`;

const userWhere = (condition: string): string =>
  `(SELECT id FROM rowcast_users WHERE org = NEW.org AND ${condition})`;

export const RECIPIENT_ID = `coalesce(${userWhere('id = NEW.recipient')},
  ${userWhere('email = lower(NEW.recipient)')}, ${userWhere('external_id = NEW.recipient')})`;

export const RANK = `CASE NEW.priority ${PRIORITIES.map((name, rank) => `WHEN '${name}' THEN ${rank}`).join(' ')} END`;

/**
 * The SQL that writes the cleaned row `NEW` as the document that REST would store. `quote` turns a
 * text, or NULL, into JSON; `tags`, `data` and `actions` are JSON already.
 */
export function documentOf(
  given: Record<'id' | 'createdAt' | 'sendAt' | 'recipientId' | 'tags' | 'actions', string>,
  quote: (text: string) => string,
): string {
  const members: Record<
    Exclude<keyof Notification, 'replacedBy'>,
    string | { optional: string }
  > = {
    id: quote(given.id),
    channel: quote('NEW.channel'),
    recipient: quote(given.recipientId),
    recipientEmail: quote(`(SELECT email FROM rowcast_users WHERE id = ${given.recipientId})`),
    title: quote('NEW.title'),
    message: quote('NEW.message'),
    priority: quote('NEW.priority'),
    type: quote('NEW.type'),
    source: quote('NEW.source'),
    tags: given.tags,
    data: 'NEW.data',
    url: { optional: `nullif(${quote('NEW.url')}, 'null')` },
    actions: { optional: given.actions },
    key: { optional: `nullif(${quote('NEW.key')}, 'null')` },
    sendAt: { optional: `'"' || ${given.sendAt} || '"'` },
    dismissible: `CASE WHEN NEW.dismissible IN ('true', '1') THEN 'true' ELSE 'false' END`,
    transient: `'false'`,
    form: `'null'`,
    status: `'"open"'`,
    response: `'null'`,
    sender: `'null'`,
    createdAt: quote(given.createdAt),
    updatedAt: `'null'`,
  };
  const pairs = Object.entries(members).map(([name, json], index) => {
    const start = `'${index === 0 ? '{' : ','}"${name}":'`;
    return typeof json === 'string'
      ? `${start} || ${json}`
      : `coalesce(${start} || ${json.optional}, '')`;
  });
  return `${pairs.join(' ||\n')} || '}'`;
}
