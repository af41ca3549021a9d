import { MigrationExecutor } from 'typeorm';
import type { TestDatabase } from '#testing/database';
import { PostgresEngine } from '../src/postgres/engine.js';
import { SqliteEngine } from '../src/sqlite/engine.js';

const FIRST_RELEASE = /^(Accounts|Feed|Notifications|Inbox|PlainSql|Ops)17977000000\d\d$/;

/** Gives a database the schema of the first release, and returns the engine that is open on it. */
export async function openAsReleased({ url, path, options }: TestDatabase) {
  const engine = url
    ? await PostgresEngine.open({ ...options, databaseUrl: url })
    : await SqliteEngine.open(path);
  const { connection, queryRunner } = engine.writing.manager;
  const released = connection.migrations.filter((it) => FIRST_RELEASE.test(it.constructor.name));
  connection.migrations.splice(0, Infinity, ...released);
  await engine.tryBegin();
  const executor = new MigrationExecutor(connection, queryRunner);
  executor.transaction = 'none';
  await executor.executePendingMigrations();
  await engine.commit();
  return engine;
}
