import { realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Observable } from 'rxjs';
import sql, { raw } from 'sql-template-tag';
import type { Work } from '../connection.js';
import type { Engine } from '../engine.js';
import { SqliteConnection, sqliteCode } from './connection.js';
import { sqliteDefinitions } from './definitions.js';
import { CommitHints } from './hints.js';
import { sqliteWatcher } from './plain-sql/watcher.js';
import { LOG_LIMIT_BYTES, LogGuard } from './log-guard.js';
import { sqliteSearch } from './search.js';

/** Slow reads get at most two of these, which leaves two of Node's four worker threads to the rest. */
const QUERY_CONNECTIONS = 5;
const WAL_SWITCH_TIMEOUT_MS = 60_000;

const OUTAGES = new Map([
  ['SQLITE_BUSY', 'The database is busy.'],
  ['SQLITE_PROTOCOL', 'The database is busy.'],
  ['SQLITE_FULL', 'The disk that holds the database is full.'],
  ['SQLITE_IOERR', 'The disk that holds the database is full or failing.'],
  ['SQLITE_READONLY', 'The database cannot be written to.'],
]);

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

async function openWriter(path: string): Promise<SqliteConnection> {
  const db = await SqliteConnection.open(path, 'write');
  await switchToWal(db);
  for (const pragma of [
    sql`PRAGMA synchronous = FULL`,
    sql`PRAGMA temp_store = MEMORY`,
    // Each commit rewrites the last page of every index; a longer log copies each back less often.
    sql`PRAGMA wal_autocheckpoint = 4000`,
    sql`PRAGMA cache_size = -16384`,
    sql`PRAGMA journal_size_limit = ${raw(String(LOG_LIMIT_BYTES))}`,
    // Reading makes the -wal file exist, so that it can be watched.
    sql`PRAGMA schema_version`,
    // SQLite's own wait would hold a worker thread and back off for too long; the Writer retries.
    sql`PRAGMA busy_timeout = 0`,
  ]) {
    await db.query(pragma);
  }
  return db;
}

export class SqliteEngine implements Engine {
  readonly readConnections = QUERY_CONNECTIONS;
  readonly search = sqliteSearch;
  readonly definitions = sqliteDefinitions;
  readonly watcher = sqliteWatcher;
  readonly hints$: Observable<unknown>;
  private readonly borrow = pLimit(QUERY_CONNECTIONS);

  private constructor(
    readonly writing: SqliteConnection,
    readonly tailing: SqliteConnection,
    private readonly idleReaders: SqliteConnection[],
    private readonly hints: CommitHints,
    private readonly log: LogGuard,
  ) {
    this.hints$ = hints.others$;
  }

  static async open(path: string): Promise<SqliteEngine> {
    const writing = await openWriter(path);
    const openReader = (): Promise<SqliteConnection> => SqliteConnection.open(path, 'read');
    const readers = await Promise.all(Array.from({ length: QUERY_CONNECTIONS }, openReader));
    // SQLite keeps its side files beside the target of a link.
    const realPath = realpathSync(path);
    const hints = new CommitHints(realPath);
    const log = new LogGuard(writing, `${realPath}-wal`);
    return new SqliteEngine(writing, await openReader(), readers, hints, log);
  }

  get logBytes(): number {
    return this.log.bytes;
  }

  async tryBegin(): Promise<boolean> {
    if (!(await this.log.allowsWriting())) return false;
    try {
      await this.writing.query(sql`BEGIN IMMEDIATE`);
      return true;
    } catch (error) {
      if (sqliteCode(error) === 'SQLITE_BUSY') return false;
      throw error;
    }
  }

  async commit(): Promise<void> {
    await this.writing.query(sql`COMMIT`);
    this.hints.announce();
  }

  async autocommit<T>(work: Work<T>): Promise<T | null> {
    if (!(await this.log.allowsWriting())) return null;
    const result = await work(this.writing);
    this.hints.announce();
    return result;
  }

  read<T>(work: (db: SqliteConnection) => Promise<T>): Promise<T> {
    return this.borrow(async () => {
      const db = this.idleReaders.pop();
      if (!db) throw new Error('The database is closed.');
      try {
        return await work(db);
      } finally {
        this.idleReaders.push(db);
      }
    });
  }

  outage(error: unknown): string | null {
    return OUTAGES.get(sqliteCode(error) ?? '') ?? null;
  }

  async close(): Promise<void> {
    while (this.borrow.activeCount > 0) await sleep(5);
    // The writer goes last: only it can fold the log into the file.
    for (const db of [...this.idleReaders.splice(0), this.tailing, this.writing]) await db.close();
    this.hints.close();
  }
}
