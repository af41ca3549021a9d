import type { Sql } from 'sql-template-tag';

/** Its text with SQLite's placeholders and with Postgres's, and the values for them. */
export interface Statement extends Pick<Sql, 'sql' | 'text' | 'values'> {
  readonly hasOnePlan?: boolean;
}

/** Lets Postgres keep a hot statement's plan. Only for one that has the same best plan for any values. */
export const withOnePlan = ({ sql, text, values }: Statement): Statement => ({
  sql,
  text,
  values,
  hasOnePlan: true,
});

/** For a hot statement with one plan: puts its text together once, and leaves the values to each use. */
export function reusable({ sql, text }: Sql): (values: unknown[]) => Statement {
  return (values) => ({ sql, text, values, hasOnePlan: true });
}

/** Text binds several times faster than a number, and the column's type turns it back. */
export const bindable = (value: string | number | boolean | null): string | null =>
  value === null || typeof value === 'string' ? value : String(Number(value));
