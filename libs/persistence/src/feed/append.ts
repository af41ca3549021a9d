import { LRUCache } from 'lru-cache';
import sql, { bulk, raw } from 'sql-template-tag';
import type { FeedEntry } from '#domain';
import type { Connection } from '../connection.js';
import { chunksOf } from '../lists.js';
import { bindable, reusable, type Statement } from '../statement.js';
import { CURSOR } from './rows.js';

/** Each row count is a prepared statement of its own, so this bounds how many there are. */
export const ROWS_PER_INSERT = 100;

const COLUMNS: {
  name: string;
  field: Exclude<keyof FeedEntry, 'schedule'>;
  unset: string | false | null;
}[] = [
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

const inserts = new LRUCache<string, (values: unknown[]) => Statement>({ max: 256 });

function insertOf(entries: FeedEntry[]): Statement {
  // Binding is the driver's main cost, so a column that no entry sets is left to its default.
  const columns = COLUMNS.filter(({ field }) =>
    entries.some((entry) => entry[field] != null && entry[field] !== false),
  );
  const values: unknown[] = [];
  for (const entry of entries) {
    for (const { field, unset } of columns) values.push(bindable(entry[field] ?? unset));
  }
  const names = columns.map(({ name }) => name).join();
  const shape = `${entries.length} ${names}`;
  let insert = inserts.get(shape);
  if (!insert) {
    insert = reusable(sql`
      INSERT INTO rowcast_feed (${raw(names)})
      VALUES ${bulk(chunksOf(values, columns.length))} RETURNING ${CURSOR} AS cursor`);
    inserts.set(shape, insert);
  }
  return insert(values);
}

/** Gives each entry's cursor, or null for a transient one. */
export async function appendToFeed(
  tx: Connection,
  entries: FeedEntry[],
): Promise<(string | null)[]> {
  const cursors: (string | null)[] = [];
  for (const chunk of chunksOf(entries, ROWS_PER_INSERT)) {
    const inserted = await tx.query<{ cursor: string }>(insertOf(chunk));
    inserted
      .sort((a, b) => parseInt(a.cursor) - parseInt(b.cursor))
      .forEach(({ cursor }, i) => cursors.push(chunk[i]?.transient ? null : cursor));
  }
  return cursors;
}
