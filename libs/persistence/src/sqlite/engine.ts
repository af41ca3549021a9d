import { realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Observable } from 'rxjs';
import sql, { raw } from 'sql-template-tag';
import type { Connection, Work } from '../connection.js';
import type { Engine } from '../engine.js';
import { type SqliteConnection, sqliteCode } from './connection.js';
import { sqliteDefinitions } from './definitions.js';
import { FileGuard, FILES_LOST, FilesLostError } from './file-guard.js';
import { FILE_AT_END_OF_BULK } from './filing.js';
import { CommitHints } from './hints.js';
import { sqliteWatcher } from './plain-sql/watcher.js';
import { LogGuard } from './log-guard.js';
import { openReader, openWriter } from './open.js';
import { KEEP_RECEIPT } from './receipts.js';
import { sqliteSearch } from './search.js';

/** Slow reads get at most two of these, which leaves two of Node's four worker threads to the rest. */
const QUERY_CONNECTIONS = 5;

const OUTAGES = new Map([
  ['SQLITE_BUSY', 'The database is busy.'],
  ['SQLITE_PROTOCOL', 'The database is busy.'],
  ['SQLITE_FULL', 'The disk that holds the database is full.'],
  ['SQLITE_IOERR', 'The disk that holds the database is full or failing.'],
  ['SQLITE_READONLY', 'The database cannot be written to.'],
  ['SQLITE_CORRUPT', 'The database is damaged.'],
  ['SQLITE_NOTADB', 'The database is damaged.'],
]);

export class SqliteEngine implements Engine {
  readonly readConnections = QUERY_CONNECTIONS;
  readonly beginSnapshot = sql`BEGIN`;
  readonly hasForm = sql`json_type(n.document, '$.form') = 'object'`;
  readonly search = sqliteSearch;
  readonly definitions = sqliteDefinitions;
  readonly watcher = sqliteWatcher;
  readonly tailing: Connection;
  readonly hints$: Observable<unknown>;
  private readonly borrow = pLimit(QUERY_CONNECTIONS);

  private constructor(
    readonly writing: SqliteConnection,
    private readonly tail: SqliteConnection,
    private readonly idleReaders: SqliteConnection[],
    private readonly hints: CommitHints,
    private readonly log: LogGuard,
    private readonly files: FileGuard,
  ) {
    this.tailing = {
      manager: tail.manager,
      query: (statement) => files.unlessLost(() => tail.query(statement)),
    };
    this.hints$ = hints.others$;
  }

  static async open(path: string): Promise<SqliteEngine> {
    const writing = await openWriter(path);
    const files = new FileGuard(path, writing, await openReader(path));
    const readers = await Promise.all(
      Array.from({ length: QUERY_CONNECTIONS }, () => openReader(path)),
    );
    // SQLite keeps its side files beside the target of a link.
    const realPath = realpathSync(path);
    const hints = new CommitHints(realPath);
    const log = new LogGuard(writing, `${realPath}-wal`);
    await files.start();
    return new SqliteEngine(writing, await openReader(path), readers, hints, log, files);
  }

  get logBytes(): number {
    return this.log.bytes;
  }

  async prepareWriting(): Promise<void> {
    await this.writing.query(raw(FILE_AT_END_OF_BULK));
    await this.writing.query(raw(KEEP_RECEIPT));
    this.writing.filesInBulk = true;
  }

  async tryBegin(): Promise<boolean> {
    await this.files.verify();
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
    await this.files.verify();
    await this.writing.query(sql`COMMIT`);
    this.hints.announce();
    await this.files.verify();
  }

  async autocommit<T>(work: Work<T>): Promise<T | null> {
    await this.files.verify();
    if (!(await this.log.allowsWriting())) return null;
    const result = await work(this.writing);
    this.hints.announce();
    await this.files.verify();
    return result;
  }

  read<T>(work: (db: SqliteConnection) => Promise<T>): Promise<T> {
    return this.borrow(async () => {
      const db = this.idleReaders.pop();
      if (!db) throw new Error('The database is closed.');
      try {
        return await this.files.unlessLost(() => work(db));
      } finally {
        this.idleReaders.push(db);
      }
    });
  }

  outage(error: unknown): string | null {
    if (error instanceof FilesLostError) return FILES_LOST;
    return OUTAGES.get(sqliteCode(error) ?? '') ?? null;
  }

  async close(): Promise<void> {
    while (this.borrow.activeCount > 0) await sleep(5);
    for (const db of [...this.idleReaders.splice(0), this.tail]) await db.close();
    await this.files.closeWith(this.writing);
    this.hints.close();
  }
}
