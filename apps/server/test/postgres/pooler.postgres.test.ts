import sql from 'sql-template-tag';
import { describe, expect, onTestFinished, test } from 'vitest';
import { diagnose, Storage } from '#persistence';
import { createDatabase } from '#testing/database';
import { ADMIN, startHub } from '#testing/hub';
import { PostgresOutsider } from '#testing/outsider';
import { Database } from '../../../../libs/persistence/src/database.js';
import { migrate } from '../../../../libs/persistence/src/migrate.js';
import { PostgresEngine } from '../../../../libs/persistence/src/postgres/engine.js';
import { hasPgBouncer, POOL_SIZE, throughPgBouncer } from './pgbouncer.js';

const IN_HUB = '?options=-c%20search_path%3Dhub';

async function useDatabase() {
  const database = await createDatabase();
  onTestFinished(() => database.remove());
  return database;
}

/** Holds every session of the pool at once, and lists what was left on any of them. */
async function leftOnSessions(url: string) {
  const clients = Array.from({ length: POOL_SIZE }, () => new PostgresOutsider(url));
  const left = [];
  for (const db of clients) {
    await db.query('BEGIN');
    left.push(
      ...(await db.query(`
        SELECT name FROM pg_settings WHERE source = 'session' AND setting <> reset_val
          AND name <> 'application_name'
        UNION ALL SELECT pg_listening_channels()
        UNION ALL SELECT name FROM pg_prepared_statements
        UNION ALL SELECT locktype FROM pg_locks WHERE pid = pg_backend_pid() AND locktype = 'advisory'`)),
    );
  }
  for (const db of clients) await db.query('COMMIT').finally(() => db.close());
  return left;
}

describe.runIf(hasPgBouncer())('through PgBouncer', () => {
  test('two replicas migrate a schema, publish and deliver, and leave nothing on a session', async () => {
    const hub = await startHub({ replicas: 0 });
    const url = await throughPgBouncer(hub.database.url!);
    const app = new PostgresOutsider(url);
    onTestFinished(() => app.close());
    await app.query('CREATE SCHEMA hub; CREATE TABLE orders (id integer PRIMARY KEY)');
    const env = { DATABASE_URL: url + IN_HUB };
    const [first, second] = await Promise.all([hub.serve(env), hub.serve(env)]);
    const admin = await hub.login(ADMIN, first);
    const socket = await admin.on(second).socket({ channel: '*' });
    const watch = hub.run(['watch', 'orders', '--channel=rows'], { DATABASE_URL: url });
    expect(await watch.exited, watch.output).toBe(0);

    await app.query(`BEGIN; INSERT INTO orders VALUES (7);
      INSERT INTO hub.rowcast_publish (channel, title) VALUES ('dock', 'Staged truck'); COMMIT`);
    const published = await Promise.all(Array.from({ length: 20 }, () => admin.publish()));
    for (const notification of published) await socket.hears(notification);
    expect(socket.frames.flatMap((it) => it.payload ?? it.data?.title ?? []).slice(0, 2)).toEqual([
      '{"table":"orders","op":"insert","row":{"id":7}}',
      'Staged truck',
    ]);
    const searches = Array.from({ length: 12 }, () => admin.titles('/api/notifications?q=truck'));
    expect(await Promise.all(searches)).toEqual(Array(12).fill(['Staged truck']));

    expect(await leftOnSessions(url)).toEqual([]);
    expect(await app.query(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`)).toEqual([
      { tablename: 'orders' },
    ]);
    expect([...first.logs, ...second.logs].filter(({ err }) => err)).toEqual([]);
  });

  test('reads and writes have our settings, and a read ends when its caller leaves', async () => {
    const place = await useDatabase();
    const databaseUrl = await throughPgBouncer(place.url!);
    const engine = await PostgresEngine.open({ databaseUrl, databaseTimeoutMs: 50_000 });
    await migrate(engine);
    const database = new Database(engine, place.options);
    onTestFinished(() => database.close());
    const timeout = sql`SHOW statement_timeout`;
    expect([
      await database.query(timeout),
      await engine.tailing.query(timeout),
      await database.write('default', (tx) => tx.query(timeout)),
    ]).toEqual(Array(3).fill([{ statement_timeout: '50s' }]));

    const sleepers = () =>
      place.query(
        `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'`,
      );
    const caller = new AbortController();
    const read = database.readFor({ org: 'default', signal: caller.signal }, (db) =>
      db.query(sql`SELECT pg_sleep(45)`),
    );
    await expect.poll(sleepers).toHaveLength(1);
    caller.abort();
    await expect(read).rejects.toThrow('has left');
    await expect.poll(sleepers).toHaveLength(0);

    await expect(database.query(sql`SELECT 1 / 0`)).rejects.toThrow('division by zero');
    expect(await database.query(sql`SELECT 1 AS n`)).toEqual([{ n: 1 }]);
    expect(await leftOnSessions(databaseUrl)).toEqual([]);
  });

  test('doctor sees the pooler, and settings that were left on its sessions', async () => {
    const place = await useDatabase();
    const databaseUrl = await throughPgBouncer(place.url!);
    const pooler = async () =>
      (await diagnose({ ...place.options, databaseUrl })).find(({ check }) => check === 'pooler');
    expect(await pooler()).toMatchObject({ level: 'ok', text: expect.stringContaining('Behind') });
    const clients = Array.from({ length: POOL_SIZE }, () => new PostgresOutsider(databaseUrl));
    for (const db of clients)
      await db.query('BEGIN; SET idle_in_transaction_session_timeout = 5000');
    for (const db of clients) await db.query('COMMIT').finally(() => db.close());
    expect(await pooler()).toMatchObject({ level: 'problem' });
  });

  test('pool_mode=session keeps the hints', async () => {
    const place = await useDatabase();
    const databaseUrl = `${await throughPgBouncer(place.url!, 'session')}?pool_mode=session`;
    const storage = await Storage.open({ ...place.options, databaseUrl });
    onTestFinished(() => storage.close());
    let hints = 0;
    storage.monitor.hints$.subscribe(() => (hints += 1));
    await expect.poll(() => hints).toBe(1);
    await place.query(`INSERT INTO rowcast_notify (channel) VALUES ('orders')`);
    await expect.poll(() => hints).toBeGreaterThan(1);
  });
});

test('a direct read is one statement, in no transaction of ours', async () => {
  const place = await useDatabase();
  const engine = await PostgresEngine.open({ ...place.options, databaseUrl: place.url! });
  onTestFinished(() => engine.close());
  const [session] = await engine.read((db) =>
    db.query<any>(sql`SELECT pg_backend_pid() AS pid, now() = statement_timestamp() AS alone`),
  );
  expect(session.alone).toBe(true);
  expect(
    await place.query('SELECT query FROM pg_stat_activity WHERE pid = ?', session.pid),
  ).toEqual([{ query: expect.stringContaining('AS alone') }]);
});
