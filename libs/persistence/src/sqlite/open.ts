import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import sql, { raw } from 'sql-template-tag';
import { messageOf } from '#domain';
import { SqliteConnection, sqliteCode } from './connection.js';
import { createIfMissing, requireWritable } from './files.js';
import { LOG_LIMIT_BYTES } from './log-guard.js';
import { recordLogOwner, requireOwnLog } from './log-owner.js';

const WAL_SWITCH_TIMEOUT_MS = 60_000;

/** For a new file. Twice SQLite's own makes batches a tenth faster; more would slow a lone publish. */
const PAGE_BYTES = 8192;

/** Each commit rewrites the last page of every index; a longer log copies each back less often. */
const CHECKPOINT_BYTES = LOG_LIMIT_BYTES / 2;

/** An application's file may be UTF-16, in which the schema would count and index the wrong bytes. */
async function requireUtf8(db: SqliteConnection): Promise<void> {
  const [row] = await db.query<{ encoding: string }>(sql`PRAGMA encoding`);
  if (row?.encoding === 'UTF-8') return;
  throw new Error(
    `The database has the encoding ${row?.encoding}. Dump it and load it into a new file, which is UTF-8.`,
  );
}

/** The switch needs the file to itself and does not wait, so replicas starting together retry. */
async function switchToWal(db: SqliteConnection): Promise<void> {
  const deadline = performance.now() + WAL_SWITCH_TIMEOUT_MS;
  for (;;) {
    try {
      await requireUtf8(db);
      const [row] = await db.query<{ journal_mode: string }>(sql`PRAGMA journal_mode = WAL`);
      if (row?.journal_mode === 'wal') return;
      throw new Error('The database does not support write-ahead logging, which replicas need.');
    } catch (error) {
      if (sqliteCode(error) !== 'SQLITE_BUSY' || performance.now() > deadline) throw error;
      await sleep(10 + Math.random() * 40);
    }
  }
}

async function prepareForWriting(db: SqliteConnection): Promise<void> {
  await db.query(raw(`PRAGMA page_size = ${PAGE_BYTES}`));
  await switchToWal(db);
  const [page] = await db.query<{ page_size: number }>(sql`PRAGMA page_size`);
  for (const pragma of [
    sql`PRAGMA synchronous = FULL`,
    sql`PRAGMA temp_store = MEMORY`,
    raw(`PRAGMA wal_autocheckpoint = ${CHECKPOINT_BYTES / (page?.page_size ?? PAGE_BYTES)}`),
    sql`PRAGMA cache_size = -16384`,
    sql`PRAGMA journal_size_limit = ${raw(String(LOG_LIMIT_BYTES))}`,
    // Reading makes the -wal file exist, so that it can be watched.
    sql`PRAGMA schema_version`,
    // SQLite's own wait would hold a worker thread and back off for too long; the Writer retries.
    sql`PRAGMA busy_timeout = 0`,
  ]) {
    await db.query(pragma);
  }
}

/** Creates the file if there is none. A failure names the path and the cause. */
export async function openWriter(path: string): Promise<SqliteConnection> {
  let db: SqliteConnection | undefined;
  try {
    if (path === ':memory:') throw new Error('Replicas need a file.');
    await requireOwnLog(existsSync(path) ? realpathSync(path) : resolve(path));
    createIfMissing(path);
    // SQLite keeps its side files beside the target of a link.
    const realPath = realpathSync(path);
    requireWritable(realPath);
    db = await SqliteConnection.open(path, 'write');
    await prepareForWriting(db);
    recordLogOwner(realPath);
    return db;
  } catch (error) {
    await db?.close();
    const cause = messageOf(error);
    throw new Error(`The database ${resolve(path)} cannot be opened. ${cause}`, { cause: error });
  }
}

export async function openReader(path: string): Promise<SqliteConnection> {
  const db = await SqliteConnection.open(path, 'read');
  // SQLite opens the log at the first read, by a name that may be another file's later on.
  await db.query(sql`PRAGMA schema_version`);
  return db;
}
