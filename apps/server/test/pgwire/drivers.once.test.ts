import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import knex from 'knex';
import postgres from 'postgres';
import { DataSource } from 'typeorm';
import { describe, expect, onTestFinished, test } from 'vitest';
import { useHub } from '#testing/hub';
import { canRun, hasPython, PYTHON } from '#testing/programs';
import { connect, PG_ENV, pgUrl } from './clients.js';

const hub = useHub({ env: PG_ENV });
const PROGRAMS = `${import.meta.dirname}/programs`;
const JARS = ['postgresql', 'HikariCP', 'slf4j-api'].map((name) => `/usr/share/java/${name}.jar`);

async function outputOf(command: string, ...args: string[]) {
  const options = { env: { PATH: process.env.PATH }, timeout: 50_000 };
  return (await promisify(execFile)(command, args, options)).stdout.trim();
}

/** The driver must hear its own notify, and so must a WebSocket. */
async function expectRoundTrip(drive: (url: string) => Promise<string>) {
  const org = await hub.org();
  const socket = await org.admin.socket({ channel: 'jobs' });
  expect(await drive(await pgUrl(hub.replicas[0], await org.key()))).toBe('42');
  expect((await socket.next('notify')).payload).toBe('42');
  await socket.close();
}

/** An ORM listens on a node-postgres connection that it lends. */
async function listenOn(client, notify: () => PromiseLike<unknown>) {
  await client.query('LISTEN jobs');
  const [[{ payload }]] = await Promise.all([once(client, 'notification'), notify()]);
  return payload;
}

describe('with default options, it connects, listens and notifies', () => {
  test('postgres.js', () =>
    expectRoundTrip(async (url) => {
      const sql = postgres(url);
      onTestFinished(() => sql.end());
      const heard = [];
      await sql.listen('jobs', (payload) => heard.push(payload));
      expect(await sql`SELECT ${7}::int AS n, ${true}::bool AS b`).toEqual([{ n: 7, b: true }]);
      await sql.notify('jobs', '42');
      await expect.poll(() => heard).toHaveLength(1);
      return heard[0];
    }));

  test('TypeORM', () =>
    expectRoundTrip(async (url) => {
      const source = await new DataSource({ type: 'postgres', url }).initialize();
      onTestFinished(() => source.destroy());
      return listenOn(await source.createQueryRunner().connect(), () =>
        source.transaction((manager) => manager.query('SELECT pg_notify($1, $2)', ['jobs', 42])),
      );
    }));

  test('Knex', () =>
    expectRoundTrip(async (connection) => {
      const db = knex({ client: 'pg', connection });
      const client = await db.client.acquireConnection();
      onTestFinished(() => db.client.releaseConnection(client).then(() => db.destroy()));
      return listenOn(client, () => db.raw('SELECT pg_notify(?, ?)', ['jobs', 42]));
    }));

  for (const [name, ...modules] of [
    ['asyncpg_pool', 'asyncpg'],
    ['psycopg2_pool', 'psycopg2'],
    ['psycopg3_pool', 'psycopg', 'psycopg_pool'],
    ['sqlalchemy_psycopg2', 'sqlalchemy', 'psycopg2'],
    ['sqlalchemy_asyncpg', 'sqlalchemy', 'asyncpg', 'greenlet'],
    ['django', 'django', 'psycopg2'],
  ]) {
    test.runIf(hasPython(...modules))(name, () =>
      expectRoundTrip((url) => outputOf(PYTHON, `${PROGRAMS}/drivers.py`, name, url)),
    );
  }

  test.runIf(canRun('A JDK', 'javac', '-version') && canRun('HikariCP with pgJDBC', 'ls', ...JARS))(
    'HikariCP with pgJDBC',
    () =>
      expectRoundTrip((url) => {
        const { host, password } = new URL(url);
        const program = [`${PROGRAMS}/Pool.java`, `jdbc:postgresql://${host}/rowcast`, password];
        return outputOf('java', '-XX:TieredStopAtLevel=1', '-cp', JARS.join(':'), ...program);
      }),
  );
});

test.each([
  ['SELECT version()', [{ version: expect.stringMatching(/^PostgreSQL 17\.0 /) }]],
  ['SHOW SERVER_VERSION_NUM', [{ server_version_num: '170000' }]],
  ['SELECT current_user, current_database() db', [{ current_user: 'rowcast', db: 'rowcast' }]],
  ["SELECT current_setting('app.tenant', true) AS tenant", [{ tenant: null }]],
  ['SELECT 1+1 AS result', [{ result: 2 }]],
  ["SELECT t.oid FROM pg_type t WHERE typname = 'jsonb'", [{ oid: 3802 }]],
  ['SELECT * FROM information_schema.sequences', []],
  [
    `WITH ranges AS (SELECT r.rngtypid FROM pg_range r LEFT JOIN pg_type t ON t.oid = r.rngtypid)
     SELECT typname, ARRAY[1, 2] FROM pg_type, ranges WHERE typtype IN ('b', 'e') ORDER BY 1, 2`,
    [],
  ],
])('%s', async (sql, rows) => {
  const client = await connect(hub.replicas[0], hub.operator);
  expect((await client.query(sql)).rows).toEqual(rows);
});

test.each([
  ['SELECT 2147483647 + 1', [], '22003'],
  ['SELECT $1::smallint', [40_000], '22003'],
  ['SELECT $1::int', ['seven'], '22P02'],
  ["SELECT pg_notify('a', $1::int)", [1], '42883'],
  ['SHOW nothing', [], '42704'],
])('%s with %j is error %s', async (sql, values, code) => {
  const client = await connect(hub.replicas[0], hub.operator);
  expect(await client.refusal(sql, values)).toBe(code);
});

test("nothing that writes, locks or reads a user's table is taken for done", async () => {
  const client = await connect(hub.replicas[0], hub.operator);
  for (const sql of [
    'SELECT * FROM pg_jobs',
    'SELECT * FROM public.pg_type',
    'SELECT * FROM pg_type, orders',
    'SELECT * FROM pg_type t JOIN pg_enum e ON t.oid = ANY(ARRAY[1, 2]), "orders"',
    'SELECT * FROM (pg_type CROSS JOIN orders)',
    'SELECT * FROM pg_type, my_orders()',
    'SELECT (SELECT count(*) FROM orders) FROM pg_type',
    'SELECT oid FROM pg_type WHERE true UNION SELECT id FROM orders',
    'SELECT oid FROM pg_type UNION TABLE orders',
    'SELECT * INTO copy FROM pg_type',
    'WITH orders AS (SELECT * FROM orders) SELECT * FROM pg_type, orders',
    'WITH gone AS (DELETE FROM orders RETURNING id) SELECT * FROM pg_type',
    'INSERT INTO orders SELECT oid FROM pg_type',
    "SELECT pg_notify('a', typname) FROM pg_type",
    'SELECT pg_advisory_lock(1)',
    "SELECT set_config('role', 'viewer', false)",
  ]) {
    expect(await client.refusal(sql), sql).toBe('0A000');
  }
});
