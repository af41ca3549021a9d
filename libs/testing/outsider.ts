import pg from 'pg';
import sqlite3 from 'sqlite3';

/** A connection of the test's own, as another program would have. */
export interface Outsider {
  /** Parameters are written `?` on both engines. */
  query(sql: string, ...parameters: unknown[]): Promise<any[]>;
  /** Begins a transaction that keeps every other writer out until COMMIT or ROLLBACK. */
  takeWriteLock(): Promise<unknown>;
  close(): Promise<unknown>;
}

export class SqliteOutsider implements Outsider {
  private readonly db;

  constructor(path: string) {
    this.db = new sqlite3.Database(path);
    this.db.configure('busyTimeout', 10_000);
  }

  query(sql: string, ...parameters: unknown[]) {
    return new Promise<any[]>((resolve, reject) => {
      this.db.all(sql, parameters, (error, rows) => (error ? reject(error) : resolve(rows)));
    });
  }

  takeWriteLock() {
    return this.query('BEGIN IMMEDIATE');
  }

  close() {
    return new Promise((resolve) => this.db.close(resolve));
  }
}

export class PostgresOutsider implements Outsider {
  private readonly client;
  private readonly connected;

  constructor(url: string) {
    this.client = new pg.Client(url).on('error', () => {});
    this.client.setTypeParser(pg.types.builtins.INT8, Number);
    this.client.setTypeParser(pg.types.builtins.NUMERIC, Number);
    this.connected = this.client.connect();
    this.connected.catch(() => {});
  }

  async query(sql: string, ...parameters: unknown[]) {
    await this.connected;
    let count = 0;
    const text = parameters.length > 0 ? sql.replaceAll('?', () => `$${++count}`) : sql;
    return (await this.client.query(text, parameters)).rows;
  }

  /** The key is spelled as docs/postgres.md gives it. */
  takeWriteLock() {
    return this.query(`BEGIN; SELECT pg_advisory_xact_lock(x'726f7763617374'::bigint)`);
  }

  close() {
    return this.client.end();
  }
}
