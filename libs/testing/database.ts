import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inject } from 'vitest';
import { type Outsider, PostgresOutsider, SqliteOutsider } from './outsider.js';
import {
  copyMigratedDatabase,
  createPostgresDatabase,
  dropPostgresDatabase,
} from './postgres-databases.js';

export type { Outsider };

export type Engine = 'sqlite' | 'postgres';

// The browser tests use this file too, and run outside Vitest.
const POSTGRES_SERVER = process.env.VITEST ? inject('postgresUrl') : undefined;

/** The engine of the Vitest project that is running this file. */
export const ENGINE: Engine = POSTGRES_SERVER ? 'postgres' : 'sqlite';

/**
 * An empty database, and a folder of its own, which is also the hub's working directory. On Postgres,
 * where migrating is slow, `migrated` gives a copy of one that has the schema and no data.
 */
export async function createDatabase(engine = ENGINE, { migrated = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'rowcast-test-'));
  const path = join(folder, 'data', 'rowcast.db');
  const create = migrated ? copyMigratedDatabase : createPostgresDatabase;
  const url = engine === 'postgres' ? await create(POSTGRES_SERVER) : null;
  const outsiders: Outsider[] = [];
  let kept: Outsider | undefined;
  const open = () => (url ? new PostgresOutsider(url) : new SqliteOutsider(path));
  return {
    folder,
    path,
    url,
    env: (url ? { DATABASE_URL: url } : { DATABASE_PATH: path }) as Record<string, string>,
    /** For `Storage.open`. */
    options: {
      databasePath: path,
      databaseUrl: url,
      databaseTimeoutMs: 15_000,
      writeTimeoutMs: 10_000,
      maxQueuedWrites: 20_000,
    },
    connect() {
      outsiders.push(open());
      return outsiders.at(-1)!;
    },
    /** One connection that stays open, for polling: opening one costs more than a query. */
    kept() {
      if (!kept) outsiders.push((kept = open()));
      return kept;
    },
    /** Runs one statement, and leaves no connection open. */
    query(sql: string, ...parameters: unknown[]) {
      const db = open();
      return db.query(sql, ...parameters).finally(() => db.close());
    },
    async remove() {
      for (const outsider of outsiders) await outsider.close();
      if (url) await dropPostgresDatabase(url);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export type TestDatabase = Awaited<ReturnType<typeof createDatabase>>;
