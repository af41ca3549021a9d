import type { Sql } from 'sql-template-tag';

/** Its text with SQLite's placeholders and with Postgres's, and the values for them. */
export type Statement = Pick<Sql, 'sql' | 'text' | 'values'>;

/** For a hot statement: puts its text together once, and leaves the values to each use. */
export function reusable({ sql, text }: Sql): (values: unknown[]) => Statement {
  return (values) => ({ sql, text, values });
}

/** Text binds several times faster than a number, and the column's type turns it back. */
export const bindable = (value: string | number | boolean | null): string | null =>
  value === null || typeof value === 'string' ? value : String(Number(value));
