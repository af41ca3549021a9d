import { afterAll, beforeAll, expect, test } from 'vitest';
import { Storage } from '#persistence';
import { createDatabase, type Outsider, type TestDatabase } from '#testing/database';

/** Each engine keeps its search index in its own way, and only Postgres stages plain SQL. */
const NOT_SHARED = /^rowcast_(search(_words)?(_(data|idx|config|content))?|staged\w*|migrations)$/;

let databases: TestDatabase[];
let sqlite: Outsider;
let postgres: Outsider;

beforeAll(async () => {
  databases = [await createDatabase('sqlite'), await createDatabase('postgres')];
  for (const { options } of databases) await (await Storage.open(options)).close();
  [sqlite, postgres] = databases.map((database) => database.connect());
});
afterAll(() => Promise.all(databases.map((database) => database.remove())));

const lines = (rows: any[]) =>
  rows
    .filter(({ owner }) => !NOT_SHARED.test(owner))
    .map((row) => Object.values(row).join(' '))
    .sort();

const SQLITE_TABLES = `(SELECT name FROM sqlite_schema WHERE type = 'table' AND name GLOB 'rowcast_*') t`;

test('both engines have the same tables, with the same columns', async () => {
  const inSqlite = await sqlite.query(`
    SELECT t.name AS owner, c.name, lower(c.type) AS type,
      iif(c."notnull" OR c.pk, 'required', 'optional') AS need
    FROM ${SQLITE_TABLES}, pragma_table_info(t.name) c`);
  const inPostgres = await postgres.query(`
    SELECT table_name AS owner, column_name, replace(data_type, 'bigint', 'integer') AS type,
      CASE is_nullable WHEN 'NO' THEN 'required' ELSE 'optional' END AS need
    FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
    WHERE table_schema = 'public' AND table_type = 'BASE TABLE'`);
  expect(lines(inSqlite)).toContain('rowcast_feed mark integer required');
  expect(lines(inPostgres)).toEqual(lines(inSqlite));
});

test('Postgres has each index that SQLite has, and the same ones are unique', async () => {
  const inSqlite = await sqlite.query(`
    SELECT t.name AS owner, i.name, i."unique"
    FROM ${SQLITE_TABLES}, pragma_index_list(t.name) i WHERE i.origin = 'c'`);
  const inPostgres = await postgres.query(`
    SELECT tablename AS owner, indexname, (indexdef LIKE 'CREATE UNIQUE%')::integer
    FROM pg_indexes WHERE schemaname = 'public'`);
  expect(lines(inSqlite)).toContain('rowcast_keys rowcast_keys_by_hash 1');
  expect(lines(inSqlite).filter((index) => !lines(inPostgres).includes(index))).toEqual([]);
});

test('no text column of Postgres follows the locale', async () => {
  const localised = await postgres.query(`
    SELECT table_name AS owner, column_name
    FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
    WHERE table_schema = 'public' AND table_type = 'BASE TABLE'
      AND data_type = 'text' AND collation_name IS DISTINCT FROM 'C'`);
  expect(lines(localised)).toEqual([]);
});
