import { LRUCache } from 'lru-cache';
import type { FeedEntry } from '#domain';
import { bindable, type Statement } from '../statement.js';
import { CURSOR } from './rows.js';

/** A row that names its `request` is given a receipt by a trigger. */
type NewRow = FeedEntry & { request?: string | null };

interface Column {
  name: string;
  field: Exclude<keyof NewRow, 'schedule'>;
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
  { name: 'request', field: 'request', unset: null },
];

/** Those that are bound once if all rows agree. Each more would double the number of statements. */
const OFTEN_SHARED = ['org', 'kind', 'channel'];

interface Options {
  /** Marks the rows to be filed together. */
  isBulk: boolean;
  givesCursors: boolean;
}

/** All that a statement's text depends on. The shared values come first, then each row's own. */
interface Shape extends Options {
  shared: string[];
  own: string[];
  rows: number;
}

const texts = new LRUCache<string, Pick<Statement, 'sql' | 'text'>>({ max: 256 });

/** `mark` starts an engine's numbered placeholders. */
function textOf(mark: string, { shared, own, rows, isBulk, givesCursors }: Shape): string {
  const tuples = Array.from({ length: rows }, (_, row) => [
    ...shared.map((_, at) => `${mark}${at + 1}`),
    ...own.map((_, at) => `${mark}${shared.length + row * own.length + at + 1}`),
    ...(isBulk ? [row === rows - 1 ? rows : -1] : []),
  ]);
  return `
    INSERT INTO rowcast_feed (${[...shared, ...own, ...(isBulk ? ['bulk'] : [])].join()})
    VALUES (${tuples.join('), (')}) ${givesCursors ? `RETURNING ${CURSOR.text} AS cursor` : ''}`;
}

function statementOf(shape: Shape, values: unknown[]): Statement {
  const key = JSON.stringify(shape);
  let known = texts.get(key);
  if (!known) texts.set(key, (known = { sql: textOf('?', shape), text: textOf('$', shape) }));
  return { sql: known.sql, text: known.text, values, hasOnePlan: true };
}

const namesOf = (columns: Column[]): string[] => columns.map(({ name }) => name);

/** Binding is the driver's main cost, so a column that no entry sets is left to its default. */
export function insertOf(entries: NewRow[], { isBulk, givesCursors }: Options): Statement {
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
  const rows = entries.length;
  return statementOf(
    { shared: namesOf(shared), own: namesOf(own), rows, isBulk, givesCursors },
    values,
  );
}
