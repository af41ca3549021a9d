import sql from 'sql-template-tag';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createDatabase, type Outsider, type TestDatabase } from '#testing/database';
import { Database } from '../../src/database.js';
import type { Connection } from '../../src/connection.js';
import { SettingEntity } from '../../src/entities.js';
import { migrate } from '../../src/migrate.js';
import { PostgresEngine } from '../../src/postgres/engine.js';

let place: TestDatabase;
let outsider: Outsider;
let database: Database;

beforeAll(async () => {
  place = await createDatabase();
  outsider = place.connect();
  const name = new URL(place.url!).pathname.slice(1);
  await outsider.query(`
    ALTER DATABASE ${name} SET synchronous_commit = off;
    ALTER DATABASE ${name} SET default_transaction_isolation = 'repeatable read'`);
  const engine = await PostgresEngine.open({ ...place.options, databaseUrl: place.url! });
  await migrate(engine);
  database = new Database(engine, place.options);
});
afterAll(async () => {
  await database.close();
  await place.remove();
});

const keep = (tx: Connection, name: string) =>
  tx.manager.insert(SettingEntity, { name, value: '' });
const kept = (name: string) => outsider.query('SELECT FROM rowcast_settings WHERE name = ?', name);

test('after its session is lost, nothing more of a transaction runs, and the next one does', async () => {
  const errors: unknown[] = [];
  const write = database.write('default', async (tx) => {
    await keep(tx, 'lost');
    const [{ pid }] = await tx.query<any>(sql`SELECT pg_backend_pid() AS pid`);
    await outsider.query('SELECT pg_terminate_backend(?, 10000)', pid);
    for (let attempt = 0; attempt < 3; attempt++) {
      await keep(tx, 'lost').catch((error) => errors.push(error));
      await tx
        .query(sql`INSERT INTO rowcast_settings VALUES ('lost', '')`)
        .catch((error) => errors.push(error));
    }
  });
  await write.catch((error) => errors.push(error));
  expect(errors.map((error) => database.engine.outage(error))).toEqual(
    Array(7).fill('The database cannot be reached.'),
  );
  expect(await kept('lost')).toEqual([]);

  await database.write('default', (tx) => keep(tx, 'next'));
  expect(await kept('next')).toHaveLength(1);
});

test('a session that died before TypeORM began to watch it is replaced all the same', async () => {
  const { writing } = database.engine;
  const client = await writing.manager.queryRunner!.connect();
  client.removeAllListeners('error').on('error', () => {});
  await outsider.query('SELECT pg_terminate_backend(?, 10000)', client.processID);

  await expect(database.write('default', (tx) => keep(tx, 'refused'))).rejects.toThrow();
  await database.write('default', (tx) => keep(tx, 'replaced'));
  expect(await kept('replaced')).toHaveLength(1);
});

test('a transaction in which a statement failed is never reported as committed', async () => {
  const write = database.write('default', async (tx) => {
    await keep(tx, 'doomed');
    await tx.query(sql`SELECT 1 / 0`).catch(() => {});
  });
  await expect(write).rejects.toThrow('transaction is aborted');
  expect(await kept('doomed')).toEqual([]);
});

test('a mistake in a statement is not passed off as an outage', async () => {
  const error = await database.query(sql`SELECT nothing`).catch((thrown) => thrown);
  expect([error.code, database.engine.outage(error)]).toEqual(['42703', null]);
});

test("commits are durable and see their predecessors, whatever the database's defaults", async () => {
  const settings = await database.write('default', (tx) =>
    tx.query(
      sql`SELECT current_setting('synchronous_commit') AS commit, current_setting('transaction_isolation') AS level`,
    ),
  );
  expect(settings).toEqual([{ commit: 'on', level: 'read committed' }]);
});

test('whoever inserts into the feed draws no id while an earlier one is uncommitted', async () => {
  const insert = `INSERT INTO rowcast_feed (org, kind) VALUES ('default', 'start') RETURNING id`;
  const [slow, quick] = [place.connect(), place.connect()];
  await slow.query('BEGIN');
  await slow.query(insert);
  const overtaking = quick.query(insert);
  await expect
    .poll(() =>
      outsider.query(
        `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'`,
      ),
    )
    .toHaveLength(1);
  expect(await database.engine.tryBegin()).toBe(false);

  const [{ id: last }] = await slow.query(insert);
  await slow.query('COMMIT');
  expect(await overtaking).toEqual([{ id: last + 1 }]);
});
