// A throwaway database of each engine: `env` for the hub, `query` as another program, and `save`.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import sqlite3 from 'sqlite3';
import { postgresOwner, postgresProgram } from '../../libs/testing/postgres-programs.js';

export function openSqlite(path) {
  const db = new sqlite3.Database(path);
  db.configure('busyTimeout', 10_000);
  return { query: promisify(db.all.bind(db)), close: promisify(db.close.bind(db)) };
}

export async function sqlite(folder) {
  const path = join(folder, 'hub.db');
  const db = openSqlite(path);
  return {
    ...db,
    env: { DATABASE_PATH: path },
    // A virtual table, which has no page, keeps its rows in others.
    tables: () => db.query(`SELECT name FROM sqlite_schema WHERE type = 'table' AND rootpage > 0`),
    async save(target) {
      await db.query('PRAGMA wal_checkpoint(TRUNCATE)');
      copyFileSync(path, join(target, 'sqlite.db'));
    },
  };
}

export async function postgres() {
  const owner = postgresOwner();
  const cwd = mkdtempSync(join(tmpdir(), 'rowcast-postgres-'));
  if (owner) chownSync(cwd, owner.uid, owner.gid);
  const run = (name, ...args) =>
    execFileSync(postgresProgram(name), args, { cwd, encoding: 'utf8', ...owner });

  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');

  run('initdb', '-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale=C', '-N');
  const flags = `-h 127.0.0.1 -p ${port} -k '' -F -c timezone=UTC`;
  run('pg_ctl', 'start', '-D', 'data', '-l', 'log', '-o', flags);
  process.once('exit', () => {
    run('pg_ctl', 'stop', '-D', 'data', '-m', 'immediate');
    rmSync(cwd, { recursive: true });
  });

  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const client = new pg.Client(url);
  await client.connect();
  const query = async (sql) => (await client.query(sql)).rows;
  return {
    query,
    close: () => client.end(),
    env: { DATABASE_URL: url },
    tables: () => query(`SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public'`),
    /** With inserts for COPY, and without psql's own commands, any driver can load it. */
    save(target) {
      const dump = run('pg_dump', '--inserts', '--no-owner', url);
      writeFileSync(join(target, 'postgres.sql'), dump.replace(/^\\(un)?restrict .*\n/gm, ''));
    },
  };
}
