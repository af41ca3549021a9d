// The sqlite3 driver is no longer maintained, so this is the only file that knows of it.
import { types } from 'node:util';
import { LRUCache } from 'lru-cache';
import sqlite3, { type Database, type Statement as Prepared } from 'sqlite3';
import { DataSource, type EntityManager } from 'typeorm';
import type { ReadConnection } from '../connection.js';
import { SCHEMA_OPTIONS } from '../migrate.js';
import type { Statement } from '../statement.js';
import { MIGRATIONS } from './migrations/index.js';

const CACHED_STATEMENTS = 256;

/** A statement keeps a copy of its last parameters, so one that was given much is not kept. */
const CACHED_PARAMETER_LENGTH = 256 * 1024;

/** The primary result code, such as SQLITE_BUSY, whether or not TypeORM wrapped the error. */
export function sqliteCode(error: unknown): string | null {
  // Under Jest, the driver's errors are not instances of the test's Error.
  const code = types.isNativeError(error) && 'code' in error ? String(error.code) : '';
  return code.startsWith('SQLITE_') ? code : null;
}

export const isDamage = (error: unknown): boolean =>
  ['SQLITE_CORRUPT', 'SQLITE_NOTADB'].includes(sqliteCode(error) ?? '');

/** The driver's types leave its backups out. */
interface Backup {
  step(pages: number, done: (error: Error | null) => void): void;
  finish(done: () => void): void;
}
type BacksUp = Database & { backup(path: string, opened: (error: Error | null) => void): Backup };

const READ_FLAGS = sqlite3.OPEN_READONLY | sqlite3.OPEN_FULLMUTEX | sqlite3.OPEN_URI;

/**
 * A TypeORM data source has one SQLite connection, so each of ours is a data source of its own.
 * Its user keeps one statement in flight: two would share a snapshot, and neither would see news.
 */
export class SqliteConnection implements ReadConnection {
  readonly manager: EntityManager;
  filesInBulk = false;
  private readonly handle: Database;

  // TypeORM prepares on every call, and preparing a statement compiles all the triggers it fires.
  private readonly statements = new LRUCache<string, Prepared>({
    max: CACHED_STATEMENTS,
    dispose: (statement) => statement.finalize(),
  });

  private constructor(private readonly source: DataSource) {
    this.manager = source.manager;
    this.handle = (source.driver as unknown as { databaseConnection: Database }).databaseConnection;
  }

  static async open(path: string, mode: 'write' | 'read'): Promise<SqliteConnection> {
    const source = new DataSource({
      ...SCHEMA_OPTIONS,
      type: 'sqlite',
      database: path,
      migrations: MIGRATIONS,
      flags: mode === 'read' ? READ_FLAGS : undefined,
      // TypeORM always asks for verbose mode, which captures a stack trace on every call.
      driver: { verbose: () => sqlite3 },
    });
    return new SqliteConnection(await source.initialize());
  }

  query<Row>({ sql: text, values }: Statement): Promise<Row[]> {
    const known = this.statements.get(text);
    if (known) return this.run(known, text, values);
    return this.prepare(text).then((statement) => this.run(statement, text, values));
  }

  interrupt(): Promise<void> {
    this.handle.interrupt();
    return Promise.resolve();
  }

  /** Copies one moment of the database as it is, without interpreting its schema. */
  copyPagesTo(path: string): Promise<void> {
    return new Promise((resolve, reject) => {
      const backup = (this.handle as BacksUp).backup(path, (refusal) => {
        if (refusal) reject(refusal);
        else backup.step(-1, (error) => backup.finish(() => (error ? reject(error) : resolve())));
      });
    });
  }

  async close(): Promise<void> {
    this.statements.clear();
    await this.source.destroy();
  }

  private run<Row>(statement: Prepared, text: string, values: unknown[]): Promise<Row[]> {
    return new Promise((resolve, reject) => {
      statement.all<Row>(values, (error, rows) => {
        // A statement that met a lock counts as running until it is reset.
        if (error) statement.reset(() => reject(error));
        else resolve(rows);
        if (lengthOf(values) > CACHED_PARAMETER_LENGTH) this.statements.delete(text);
      });
    });
  }

  private prepare(text: string): Promise<Prepared> {
    return new Promise((resolve, reject) => {
      const statement = this.handle.prepare(text, (error) => {
        if (error) {
          reject(error);
          return;
        }
        this.statements.set(text, statement);
        resolve(statement);
      });
    });
  }
}

function lengthOf(values: unknown[]): number {
  let length = 0;
  for (const value of values) if (typeof value === 'string') length += value.length;
  return length;
}
