import { statSync } from 'node:fs';
import sql, { type Sql } from 'sql-template-tag';
import { messageOf } from '#domain';
import type { Connection } from '../../connection.js';
import { isCurrent, upgrade } from '../../migrate.js';
import { SqliteConnection, sqliteCode } from '../../sqlite/connection.js';
import type { PostgresOptions } from '../client.js';
import { PostgresEngine } from '../engine.js';
import { Checksum, type HubTable, named, pagesOf, tablesOf } from './tables.js';

export interface CopyProgress {
  step: 'copy' | 'check' | 'index';
  table: string;
  done: number;
  total: number;
}

export interface CopyResult {
  tables: number;
  rows: number;
  /** Rows that the source's feed gained after the snapshot: something is still writing to it. */
  missedFeedRows: number;
  /** Application tables whose triggers publish into the source. They are not the hub's to move. */
  watchedTables: string[];
}

type Report = (progress: CopyProgress) => void;

async function numberFrom(db: Connection, query: Sql): Promise<number> {
  const [row] = await db.query<{ n: number | null }>(query);
  return row?.n ?? 0;
}

async function requireHub(source: Connection, path: string): Promise<void> {
  const feeds = await numberFrom(
    source,
    sql`SELECT count(*) AS n FROM sqlite_schema WHERE name = 'rowcast_feed'`,
  ).catch((error: unknown) => {
    if (sqliteCode(error) === 'SQLITE_NOTADB') return 0;
    throw error;
  });
  if (feeds === 0) throw new Error(`${path} is not a Rowcast database.`);
  if (!(await isCurrent(source))) {
    throw new Error(`${path} is from an older Rowcast. Serve it once with this one, then copy it.`);
  }
}

/** Takes the write lock and makes the schema. Nothing shows until the transaction commits. */
async function prepareTarget(target: PostgresEngine): Promise<void> {
  const isLocked = await target.tryBegin();
  const tx = target.writing;
  if (await numberFrom(tx, sql`SELECT count(to_regclass('rowcast_feed')) AS n`)) {
    throw new Error('The Postgres database already holds a hub. Copy into one that does not.');
  }
  if (!isLocked) throw new Error('Another process is setting up a hub in the Postgres database.');
  await tx.query(sql`SET LOCAL idle_in_transaction_session_timeout = 0`);
  await upgrade(target);
}

async function copyTable(
  source: Connection,
  tx: Connection,
  table: HubTable,
  report: Report,
): Promise<number> {
  const [name, columns] = [named(table.name), named(...table.columns)];
  const total = await numberFrom(source, sql`SELECT count(*) AS n FROM ${name}`);
  // What the migrations seeded goes, and what triggers would derive is copied as it is.
  await tx.query(sql`ALTER TABLE ${name} DISABLE TRIGGER USER`);
  await tx.query(sql`DELETE FROM ${name}`);
  const [sent, stored] = [new Checksum(), new Checksum()];
  for await (const page of pagesOf(source, table)) {
    await tx.query(sql`
      INSERT INTO ${name} (${columns})
      SELECT ${columns} FROM json_populate_recordset(NULL::${name}, ${JSON.stringify(page)})`);
    sent.add(page);
    report({ step: 'copy', table: table.name, done: sent.rows, total });
  }
  await tx.query(sql`ALTER TABLE ${name} ENABLE TRIGGER USER`);
  await tx.query(sql`ANALYZE ${name}`);

  for await (const page of pagesOf(tx, table)) {
    stored.add(page);
    report({ step: 'check', table: table.name, done: stored.rows, total });
  }
  if (stored.rows !== total || !stored.equals(sent)) {
    throw new Error('it does not read back from Postgres as it was sent');
  }
  return total;
}

/** SQLite may have given out ids beyond the rows that are left, and none may be given out twice. */
async function continueSequences(source: Connection, tx: Connection, table: string): Promise<void> {
  const lastId = await numberFrom(
    source,
    sql`SELECT seq AS n FROM sqlite_sequence WHERE name = ${table}`,
  );
  const serials = await tx.query<{ name: string }>(sql`
    SELECT attname AS name FROM pg_attribute
    WHERE attrelid = ${table}::regclass AND attidentity <> ''`);
  for (const { name } of serials) {
    await tx.query(sql`
      SELECT setval(
        pg_get_serial_sequence(${table}, ${name}), greatest(max(${named(name)}), ${lastId}) + 1, false)
      FROM ${named(table)}`);
  }
}

async function buildSearchIndex(target: PostgresEngine, report: Report): Promise<void> {
  const { search, writing: tx } = target;
  for (let { indexed, newest } = await search.progress(tx); indexed < newest;) {
    await search.advance(tx);
    ({ indexed, newest } = await search.progress(tx));
    report({ step: 'index', table: 'rowcast_search', done: indexed, total: newest });
  }
  await tx.query(sql`ANALYZE rowcast_search`);
}

async function copy(
  source: Connection,
  target: PostgresEngine,
  report: Report,
): Promise<CopyResult> {
  await source.query(sql`BEGIN`);
  const head = await numberFrom(source, sql`SELECT max(id) AS n FROM rowcast_feed`);
  await prepareTarget(target);

  const tables = await tablesOf(source);
  let rows = 0;
  for (const table of tables) {
    rows += await copyTable(source, target.writing, table, report).catch((cause: unknown) => {
      const reason = messageOf(cause);
      throw new Error(`Nothing was copied, because of ${table.name}: ${reason}`, { cause });
    });
    await continueSequences(source, target.writing, table.name);
  }
  await buildSearchIndex(target, report);
  await target.commit();

  await source.query(sql`COMMIT`);
  const watched = await source.query<{ name: string }>(sql`
    SELECT DISTINCT tbl_name AS name FROM sqlite_schema
    WHERE type = 'trigger' AND name GLOB 'rowcast_watch_*' ORDER BY 1`);
  return {
    tables: tables.length,
    rows,
    missedFeedRows: await numberFrom(
      source,
      sql`SELECT count(*) AS n FROM rowcast_feed WHERE id > ${head}`,
    ),
    watchedTables: watched.map(({ name }) => name),
  };
}

/** Copies one snapshot of a SQLite hub, which is only read, in one transaction: all of it or none. */
export async function copyHubToPostgres(
  path: string,
  options: PostgresOptions,
  report: Report,
): Promise<CopyResult> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new Error(`There is no database at ${path}.`);
  }
  const source = await SqliteConnection.open(path, 'read');
  let target: PostgresEngine | undefined;
  try {
    await requireHub(source, path);
    target = await PostgresEngine.open(options);
    return await copy(source, target, report);
  } finally {
    await target?.close();
    await source.close();
  }
}
