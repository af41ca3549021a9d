import { setTimeout as sleep } from 'node:timers/promises';
import { filter, type Observable, ReplaySubject, takeUntil } from 'rxjs';
import sql, { raw, type Sql } from 'sql-template-tag';
import type { DataSource } from 'typeorm';
import type { Connection } from '../connection.js';
import type { Engine } from '../engine.js';
import type { PostgresOptions } from './client.js';
import { openPool, PostgresConnection } from './connection.js';
import { postgresDefinitions } from './definitions.js';
import { feedCommits } from './hints.js';
import { LOCK_NOT_AVAILABLE, postgresOutage, sqlState } from './outages.js';
import { postgresStaging } from './plain-sql/moving.js';
import { postgresWatcher } from './plain-sql/watcher.js';
import { postgresSearch } from './search.js';
import { TAKE_WRITE_LOCK } from './write-lock.js';

const QUERY_CONNECTIONS = 6;

/** At a stricter level, the snapshot would date from before the wait for the lock. */
const BEGIN = raw(`
  BEGIN ISOLATION LEVEL READ COMMITTED;
  SET LOCAL lock_timeout = '250ms'; SELECT ${TAKE_WRITE_LOCK}; SET LOCAL lock_timeout = 0`);

/**
 * First waits for the applications' transactions that have published, and keeps new ones out. It
 * locks in the order that they do, and gives up long before Postgres would look for a deadlock.
 */
const BEGIN_UPGRADE = raw(`
  BEGIN ISOLATION LEVEL READ COMMITTED;
  SET LOCAL lock_timeout = '100ms';
  DO $$ DECLARE entrance regclass; BEGIN
    FOREACH entrance IN ARRAY ARRAY[
      to_regclass('rowcast_publish'), to_regclass('rowcast_notify'), to_regclass('rowcast_staged')]
    LOOP
      IF entrance IS NOT NULL THEN EXECUTE format('LOCK TABLE %s', entrance); END IF;
    END LOOP;
  END $$;
  SELECT ${TAKE_WRITE_LOCK}; SET LOCAL lock_timeout = 0`);
const UPGRADE_PAUSE_MS = 400;

/** In a transaction that has failed, a bare COMMIT would roll back and report no error. */
const COMMIT = sql`SELECT; COMMIT`;

async function requireUtf8(db: Connection): Promise<void> {
  const [row] = await db.query<{ server_encoding: string }>(sql`SHOW server_encoding`);
  if (row?.server_encoding === 'UTF8') return;
  throw new Error(
    `The Postgres database has the encoding ${row?.server_encoding}. Create one with ENCODING 'UTF8'.`,
  );
}

export class PostgresEngine implements Engine {
  readonly readConnections = QUERY_CONNECTIONS;
  readonly search = postgresSearch;
  readonly definitions = postgresDefinitions;
  readonly staging = postgresStaging;
  readonly watcher = postgresWatcher;
  readonly tailing: Connection;
  readonly hints$: Observable<unknown>;
  private readonly closed$ = new ReplaySubject<void>();

  private constructor(
    options: PostgresOptions,
    private readonly queries: DataSource,
    /** The Writer's connection and the feed's, which never wait behind queries. */
    private readonly reserved: DataSource,
    public writing: PostgresConnection,
  ) {
    this.tailing = {
      manager: reserved.manager,
      query: (statement) => borrow(reserved, (db) => db.query(statement)),
    };
    this.hints$ = feedCommits(options).pipe(
      filter((processId) => processId !== this.writing.processId),
      takeUntil(this.closed$),
    );
  }

  static async open(options: PostgresOptions): Promise<PostgresEngine> {
    const queries = await openPool(options, QUERY_CONNECTIONS);
    let reserved: DataSource | undefined;
    try {
      await borrow(queries, requireUtf8);
      reserved = await openPool(options, 2);
      const writing = await PostgresConnection.borrow(reserved);
      return new PostgresEngine(options, queries, reserved, writing);
    } catch (error) {
      await Promise.all([queries.destroy(), reserved?.destroy()]);
      throw error;
    }
  }

  tryBegin(): Promise<boolean> {
    return this.begin(BEGIN);
  }

  async tryBeginUpgrade(): Promise<boolean> {
    if (await this.begin(BEGIN_UPGRADE)) return true;
    // Applications queued behind that attempt, and now get their turn.
    await sleep(UPGRADE_PAUSE_MS);
    return false;
  }

  private async begin(statement: Sql): Promise<boolean> {
    // Only here, between transactions, is a lost connection replaced.
    if (this.writing.isLost) this.writing = await PostgresConnection.borrow(this.reserved);
    try {
      await this.writing.query(statement);
      return true;
    } catch (error) {
      // TypeORM lets go of a session when it dies, but misses one that died while it was handed over.
      await this.writing.query(sql`ROLLBACK`).catch(() => this.writing.release());
      if (sqlState(error) === LOCK_NOT_AVAILABLE) return false;
      throw error;
    }
  }

  async commit(): Promise<void> {
    await this.writing.query(COMMIT);
  }

  read<T>(work: (db: PostgresConnection) => Promise<T>): Promise<T> {
    return borrow(this.queries, work);
  }

  outage(error: unknown): string | null {
    return postgresOutage(error);
  }

  async close(): Promise<void> {
    this.closed$.next();
    await Promise.all([this.queries.destroy(), this.reserved.destroy()]);
  }
}

async function borrow<T>(
  pool: DataSource,
  work: (db: PostgresConnection) => Promise<T>,
): Promise<T> {
  const db = await PostgresConnection.borrow(pool);
  try {
    return await work(db);
  } finally {
    await db.release();
  }
}
