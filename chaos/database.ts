import { execFile } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { type Outsider, PostgresOutsider, SqliteOutsider } from '../libs/testing/outsider.js';
import { type PostgresServer, startPostgres } from '../libs/testing/postgres-server.js';
import type { Dice } from './dice.js';
import type { Replica } from './replica.js';

export const ENGINES = ['sqlite', 'postgres'] as const;
export type Engine = (typeof ENGINES)[number];

/** A throwaway database, and the handles that faults need on it. */
export interface Database {
  env: Record<string, string>;
  server: PostgresServer | null;
  connect(): Outsider;
  /** Makes writes to its files fail, and gives the way to undo that. */
  fillDisk(replicas: Replica[], dice: Dice): Promise<() => Promise<unknown>>;
}

/** The kernel then refuses the process any write past that offset, in any file. */
async function limitFileSize(pid: number, bytes: number | 'unlimited'): Promise<void> {
  // Postgres may run as another user, and a user may always limit its own processes.
  const { uid, gid } = statSync(`/proc/${pid}`);
  await promisify(execFile)('prlimit', [`--pid=${pid}`, `--fsize=${bytes}:`], { uid, gid });
}

export async function withOutsider<T>(
  database: Pick<Database, 'connect'>,
  work: (db: Outsider) => Promise<T>,
): Promise<T> {
  const db = database.connect();
  return work(db).finally(() => db.close());
}

function sqlite(folder: string): Database {
  const path = join(folder, 'rowcast.db');
  return {
    env: { DATABASE_PATH: path },
    server: null,
    connect: () => new SqliteOutsider(path),
    async fillDisk(replicas, dice) {
      // Somewhere inside the log, which is reused from its start, so that a commit is torn there.
      const bytes = Math.floor((statSync(`${path}-wal`).size * dice.between(1, 50)) / 100);
      const limit = (to: number | 'unlimited'): Promise<unknown> =>
        Promise.all(replicas.map(({ pid }) => limitFileSize(pid, to)));
      await limit(bytes);
      return () => limit('unlimited');
    },
  };
}

async function postgres(): Promise<Database> {
  const server = await startPostgres({ fsync: 'on' });
  const url = await server.createDatabase();
  const connect = (): Outsider => new PostgresOutsider(url);
  return {
    env: { DATABASE_URL: url },
    server,
    connect,
    // Postgres panics when it cannot write its log. The processes that replace these have no limit.
    async fillDisk() {
      const [{ pids }] = (await withOutsider({ connect }, (db) =>
        db.query(`
          SELECT array_agg(pid) AS pids FROM pg_stat_activity
          WHERE application_name = 'rowcast' OR backend_type = 'walwriter'`),
      )) as [{ pids: number[] }];
      // The first to meet its limit takes the others down with it.
      const outcomes = await Promise.allSettled(pids.map((pid) => limitFileSize(pid, 0)));
      if (outcomes.every(({ status }) => status === 'rejected')) {
        throw new Error('prlimit could not limit any process of Postgres');
      }
      return () => Promise.resolve();
    },
  };
}

export async function createDatabase(engine: Engine, folder: string): Promise<Database> {
  return engine === 'postgres' ? postgres() : sqlite(folder);
}
