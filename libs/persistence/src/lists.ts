import sql, { type Sql } from 'sql-template-tag';
import { invalidField, type Page, type Paging, type RowcastError } from '#domain';

export const invalidBefore = (): RowcastError =>
  invalidField('before', 'must be the meta.next of an earlier page');

export function readBefore({ before }: Paging): number | undefined {
  if (before === undefined) return undefined;
  if (/^\d{1,15}$/.test(before)) return Number(before);
  throw invalidBefore();
}

/** SQLite compiles a statement again each time it runs if its LIMIT is a bare parameter. */
export const limitTo = (rows: number): Sql => sql`LIMIT CAST(${rows} AS BIGINT)`;

/** A text column, or NULL if it is larger. Neither database loads a text to tell its size. */
export const ifWithin = (column: Sql, bytes: number): Sql =>
  sql`CASE WHEN octet_length(${column}) <= CAST(${Math.floor(bytes)} AS BIGINT) THEN ${column} END`;

/** How many of the first rows fit. One always does, or its reader would never get past it. */
export function countWithin(rows: { bytes: number }[], maxBytes: number): number {
  let total = 0;
  const excess = rows.findIndex(({ bytes }) => (total += bytes) > maxBytes);
  return excess === -1 ? rows.length : Math.max(1, excess);
}

/** Cuts `limit + 1` rows down to a page. */
export function toPage<Row>(
  rows: Row[],
  { limit }: Paging,
  keyOf: (row: Row) => unknown,
): Page<Row> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit), next: last === undefined ? null : String(keyOf(last)) };
}

/** The same, and it ends the page early if more rows would not fit. */
export function toPageWithin<Row extends { bytes: number }>(
  rows: Row[],
  { limit }: Paging,
  maxBytes: number,
  keyOf: (row: Row) => unknown,
): Page<Row> {
  return toPage(rows, { limit: Math.min(limit, countWithin(rows, maxBytes)) }, keyOf);
}

/**
 * A pattern for `lower(column) LIKE pattern ESCAPE '!'`, in which the user's text stays text. It is
 * folded here as the column is, ASCII only: Postgres would fold a parameter by its locale.
 */
export const containing = (text: string): string =>
  `%${text.replace(/[!%_]/g, '!$&').replace(/[A-Z]/g, (letter) => letter.toLowerCase())}%`;

export function chunksOf<T>(items: T[], size: number): T[][] {
  const chunks: T[][] = [];
  for (let at = 0; at < items.length; at += size) chunks.push(items.slice(at, at + size));
  return chunks;
}
