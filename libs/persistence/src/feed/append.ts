import { LRUCache } from 'lru-cache';
import type { FeedEntry } from '#domain';
import type { Connection } from '../connection.js';
import { chunksOf } from '../lists.js';
import { bindable, type Statement } from '../statement.js';
import { CURSOR } from './rows.js';

/** Each row count is a prepared statement of its own, so this bounds how many there are. */
export const ROWS_PER_INSERT = 100;

interface Column {
  name: string;
  field: Exclude<keyof FeedEntry, 'schedule'>;
  unset: string | false | null;
}

const COLUMNS: Column[] = [
  { name: 'org', field: 'org', unset: null },
  { name: 'kind', field: 'kind', unset: null },
  { name: 'subject', field: 'subject', unset: null },
  { name: 'channel', field: 'channel', unset: null },
  { name: 'recipient_id', field: 'recipientId', unset: null },
  { name: 'witness_id', field: 'witnessId', unset: null },
  { name: 'rank', field: 'rank', unset: null },
  { name: 'transient', field: 'transient', unset: false },
  { name: 'origin', field: 'origin', unset: null },
  { name: 'payload', field: 'payload', unset: '' },
  { name: 'replaces_any', field: 'replacesAny', unset: false },
];

/** Fewer rows are filed sooner one by one. */
const SMALLEST_BULK = 8;

/** Those that are bound once if all rows agree. Each more would double the number of statements. */
const OFTEN_SHARED = ['org', 'kind', 'channel'];

const inserts = new LRUCache<string, Omit<Statement, 'values'>>({ max: 256 });

const namesOf = (columns: Column[]): string[] => columns.map(({ name }) => name);

/** A key is left to the trigger that replaces, which needs every earlier row to be filed. */
const mayBeInBulk = ({ kind, transient, payload = '' }: FeedEntry): boolean =>
  kind === 'notification' && !transient && !payload.includes('"key":');

/** The shared values come first, then each row's own. `mark` starts an engine's placeholders. */
function textOf(
  mark: string,
  shared: string[],
  own: string[],
  rows: number,
  isBulk: boolean,
): string {
  const tuples = Array.from({ length: rows }, (_, row) => [
    ...shared.map((_, at) => `${mark}${at + 1}`),
    ...own.map((_, at) => `${mark}${shared.length + row * own.length + at + 1}`),
    ...(isBulk ? [row === rows - 1 ? rows : -1] : []),
  ]);
  return `
    INSERT INTO rowcast_feed (${[...shared, ...own, ...(isBulk ? ['bulk'] : [])].join()})
    VALUES (${tuples.join('), (')}) RETURNING ${CURSOR.text} AS cursor`;
}

/** Binding is the driver's main cost, so a column that no entry sets is left to its default. */
function insertOf(entries: FeedEntry[], isBulk: boolean): Statement {
  const [first] = entries;
  const shared: Column[] = [];
  const own: Column[] = [];
  for (const column of COLUMNS) {
    const { name, field } = column;
    if (entries.every((entry) => entry[field] == null || entry[field] === false)) continue;
    const isShared =
      OFTEN_SHARED.includes(name) && entries.every((entry) => entry[field] === first?.[field]);
    (isShared ? shared : own).push(column);
  }
  const values = shared.map(({ field, unset }) => bindable(first?.[field] ?? unset));
  for (const entry of entries) {
    for (const { field, unset } of own) values.push(bindable(entry[field] ?? unset));
  }
  const shape = [namesOf(shared), namesOf(own), entries.length, isBulk] as const;
  const key = shape.join(' ');
  let insert = inserts.get(key);
  if (!insert)
    inserts.set(key, (insert = { sql: textOf('?', ...shape), text: textOf('$', ...shape) }));
  return { sql: insert.sql, text: insert.text, values, hasOnePlan: true };
}

/** Gives each entry's cursor, or null for a transient one. */
export async function appendToFeed(
  tx: Connection,
  entries: FeedEntry[],
): Promise<(string | null)[]> {
  const cursors: (string | null)[] = [];
  for (const chunk of chunksOf(entries, ROWS_PER_INSERT)) {
    const isBulk = !!tx.filesInBulk && chunk.length >= SMALLEST_BULK && chunk.every(mayBeInBulk);
    const inserted = await tx.query<{ cursor: string }>(insertOf(chunk, isBulk));
    inserted
      .sort((a, b) => parseInt(a.cursor) - parseInt(b.cursor))
      .forEach(({ cursor }, i) => cursors.push(chunk[i]?.transient ? null : cursor));
  }
  return cursors;
}
