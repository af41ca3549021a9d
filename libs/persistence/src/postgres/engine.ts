import { setTimeout as sleep } from 'node:timers/promises';
import { filter, type Observable, ReplaySubject, takeUntil } from 'rxjs';
import sql from 'sql-template-tag';
import type { DataSource } from 'typeorm';
import type { Connection } from '../connection.js';
import type { Engine } from '../engine.js';
import type { PostgresOptions, Target } from './client.js';
import { openPool, PostgresConnection } from './connection.js';
import { postgresDefinitions } from './definitions.js';
import { feedCommits } from './hints.js';
import { type Elsewhere, locate } from './locate.js';
import { LOCK_NOT_AVAILABLE, postgresOutage, sqlState } from './outages.js';
import { postgresStaging } from './plain-sql/moving.js';
import { postgresWatcher } from './plain-sql/watcher.js';
import { postgresSearch } from './search.js';
import { TAKE_WRITE_LOCK } from './write-lock.js';

const QUERY_CONNECTIONS = 6;

const LOCK_FOR_WRITE = `
  SET LOCAL lock_timeout = '250ms'; SELECT ${TAKE_WRITE_LOCK}; SET LOCAL lock_timeout = 0`;

/**
 * First waits for the applications' transactions that have published, and keeps new ones out. It
 * locks in the order that they do, and gives up long before Postgres would look for a deadlock.
 */
const LOCK_FOR_UPGRADE = `
  SET LOCAL lock_timeout = '100ms';
  DO $$ DECLARE entrance regclass; BEGIN
    FOREACH entrance IN ARRAY ARRAY[
      to_regclass('rowcast_publish'), to_regclass('rowcast_notify'), to_regclass('rowcast_staged')]
    LOOP
      IF entrance IS NOT NULL THEN EXECUTE format('LOCK TABLE %s', entrance); END IF;
    END LOOP;
  END $$;
  SELECT ${TAKE_WRITE_LOCK}; SET LOCAL lock_timeout = 0`;
const UPGRADE_PAUSE_MS = 400;

/** In a transaction that has failed, a bare COMMIT would roll back and report no error. */
const COMMIT = sql`SELECT; COMMIT`;

export class PostgresEngine implements Engine {
  readonly readConnections = QUERY_CONNECTIONS;
  readonly beginSnapshot = sql`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY`;
  readonly hasForm = sql`json_typeof(n.document::json -> 'form') = 'object'`;
  readonly search = postgresSearch;
  readonly definitions = postgresDefinitions;
  readonly staging = postgresStaging;
  readonly watcher = postgresWatcher;
  readonly tailing: Connection;
  readonly hints$: Observable<unknown>;
  private readonly closed$ = new ReplaySubject<void>();

  private constructor(
    readonly target: Target,
    private readonly queries: DataSource,
    /** The Writer's connection and the feed's, which never wait behind queries. */
    private readonly reserved: DataSource,
    public writing: PostgresConnection,
  ) {
    this.tailing = {
      manager: reserved.manager,
      query: (statement) => borrow(reserved, (db) => db.query(statement)),
    };
    this.hints$ = feedCommits(target).pipe(
      filter((processId) => processId !== this.writing.processId),
      takeUntil(this.closed$),
    );
  }

  static async open(
    options: PostgresOptions,
    elsewhere: Elsewhere = 'add',
  ): Promise<PostgresEngine> {
    const target = await locate(options, elsewhere);
    const queries = await openPool(target, QUERY_CONNECTIONS);
    let reserved: DataSource | undefined;
    try {
      reserved = await openPool(target, 2);
      const writing = await PostgresConnection.borrow(reserved);
      return new PostgresEngine(target, queries, reserved, writing);
    } catch (error) {
      await Promise.all([queries.destroy(), reserved?.destroy()]);
      throw error;
    }
  }

  tryBegin(): Promise<boolean> {
    return this.begin(LOCK_FOR_WRITE);
  }

  async tryBeginUpgrade(): Promise<boolean> {
    if (await this.begin(LOCK_FOR_UPGRADE)) return true;
    // Applications queued behind that attempt, and now get their turn.
    await sleep(UPGRADE_PAUSE_MS);
    return false;
  }

  private async begin(locks: string): Promise<boolean> {
    // Only here, between transactions, is a lost connection replaced.
    if (this.writing.isLost) this.writing = await PostgresConnection.borrow(this.reserved);
    try {
      await this.writing.begin(locks);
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
    return await db.read(work);
  } finally {
    await db.release();
  }
}
