import { createHash } from 'node:crypto';
import sql, { empty, join, raw, type Sql } from 'sql-template-tag';
import type { Connection } from '../../connection.js';
import { identifier } from '../../plain-sql/rules.js';

const PAGE_ROWS = 2000;
const PAGE_BYTES = 4 * 1024 * 1024;

/** The search index and the block counts are built anew, the target records its own schema, and watched tables stay. */
const NOT_COPIED = /^rowcast_(search(_\w+)?|block_\w+|migrations|definitions|watches)$/;

export type Row = Record<string, unknown>;

export interface HubTable {
  name: string;
  columns: string[];
  textColumns: string[];
  key: string[];
}

export const named = (...names: string[]): Sql => raw(names.map(identifier).join(', '));

/** The hub's tables in a SQLite file, each after those that it refers to. */
export async function tablesOf(sqlite: Connection): Promise<HubTable[]> {
  const found = await sqlite.query<{ name: string }>(sql`
    SELECT name FROM sqlite_schema t WHERE type = 'table' AND name GLOB 'rowcast_*'
    ORDER BY (SELECT count(*) FROM pragma_foreign_key_list(t.name)), rowid`);
  const tables: HubTable[] = [];
  for (const { name } of found.filter((table) => !NOT_COPIED.test(table.name))) {
    const columns = await sqlite.query<{ name: string; type: string; pk: number }>(
      sql`SELECT name, type, pk FROM pragma_table_info(${name}) ORDER BY pk, cid`,
    );
    tables.push({
      name,
      columns: columns.map((column) => column.name),
      textColumns: columns.filter(({ type }) => type === 'TEXT').map((column) => column.name),
      key: columns.filter(({ pk }) => pk > 0).map((column) => column.name),
    });
  }
  return tables;
}

/** All rows in the order of their key, on either engine, in pages of a bounded size. */
export async function* pagesOf(db: Connection, table: HubTable): AsyncGenerator<Row[]> {
  const key = named(...table.key);
  const lengths = table.textColumns.map((name) => sql`coalesce(octet_length(${named(name)}), 0)`);
  for (let rest = empty; ;) {
    const from = sql`FROM ${named(table.name)} ${rest} ORDER BY ${key}`;
    const sizes = await db.query<{ bytes: number }>(
      sql`SELECT ${join([sql`0`, ...lengths], ' + ')} AS bytes ${from} LIMIT ${PAGE_ROWS}`,
    );
    let total = 0;
    const fitting = sizes.filter(({ bytes }) => (total += bytes) <= PAGE_BYTES).length;
    const rows = await db.query<Row>(
      sql`SELECT ${named(...table.columns)} ${from} LIMIT ${Math.max(1, fitting)}`,
    );
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    rest = sql`WHERE (${key}) > (${join(table.key.map((name) => last[name]))})`;
  }
}

/** A digest of every value of a table, which does not depend on how it was cut into pages. */
export class Checksum {
  rows = 0;
  private readonly hash = createHash('sha256');

  add(page: Row[]): void {
    this.rows += page.length;
    for (const row of page) this.hash.update(JSON.stringify(row));
  }

  equals(other: Checksum): boolean {
    return this.hash.digest().equals(other.hash.digest());
  }
}
