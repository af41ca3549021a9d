import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import type { FeedPosition } from '#domain';
import { ChangeFeed, Storage } from '#persistence';
import { createDatabase, type Outsider, type TestDatabase } from '#testing/database';
import { PostgresOutsider } from '#testing/outsider';
import { startPostgres } from '#testing/postgres-server';

let database: TestDatabase;
let storage: Storage;
let db: Outsider;
let start: FeedPosition;

beforeEach(async () => {
  database = await createDatabase();
  storage = await Storage.open(database.options);
  db = database.connect();
  start = await storage.feed.head();
});
afterEach(async () => {
  await storage.close();
  await database.remove();
});

const notify = (payload: string) =>
  `INSERT INTO rowcast_notify (channel, payload) VALUES ('a', '${payload}');`;
const notifyMany = (prefix: string, count: number) => `INSERT INTO rowcast_notify (channel, payload)
  SELECT 'a', '${prefix}' || n FROM generate_series(0, ${count - 1}) n;`;
const many = (prefix: string, count: number) => Array.from({ length: count }, (_, n) => prefix + n);
const append = (payload: string, to = storage) =>
  to.feed.append('default', [{ org: 'default', kind: 'notify', channel: 'a', payload }]);

/** Tails the feed. The function that it gives stops, and returns each payload or title. */
async function tail(through = storage, from = start) {
  const heard: string[] = [];
  const feed = new ChangeFeed(through.feed, { pollMs: 100, hints$: through.monitor.hints$ });
  await feed.start(async ({ rows }) => {
    for (const { kind, payload } of rows)
      heard.push(kind === 'notify' ? payload : JSON.parse(payload).title);
  }, from);
  return async () => {
    await feed.sync().finally(() => feed.stop());
    return heard;
  };
}
const readAll = async (...given: Parameters<typeof tail>) => (await tail(...given))();

test.each([
  { seed: 1, isTailed: true },
  { seed: 2, isTailed: true },
  { seed: 3, isTailed: false },
])(
  'a commit that ended before another began is delivered first: %o',
  async ({ seed, isTailed }) => {
    const step = fc.record({
      rows: fc.oneof({ weight: 30, arbitrary: fc.integer({ min: 1, max: 4 }) }, fc.constant(1100)),
      pauseMs: fc.nat(8),
      end: fc.constantFrom('COMMIT', 'COMMIT', 'COMMIT', 'ROLLBACK'),
      level: fc.constantFrom('READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE'),
    });
    const plans = fc.sample(fc.array(step, { minLength: 25, maxLength: 25 }), { seed, numRuns: 8 });
    const replica = await Storage.open(database.options);
    const tails = isTailed ? [await tail(), await tail(replica)] : [];
    const commits: { payloads: string[]; began: number; ended: number }[] = [];
    let clock = 0;
    async function commit(payloads: string[], run: () => Promise<unknown>) {
      const began = clock++;
      await run();
      commits.push({ payloads, began, ended: clock++ });
    }
    await Promise.all(
      plans.map(async (plan, writer) => {
        const app = database.connect();
        for (const [index, { rows, pauseMs, end, level }] of plan.entries()) {
          const name = `${writer}.${index}.`;
          await app.query(`BEGIN ISOLATION LEVEL ${level}; ${notifyMany(name, rows)}`);
          await sleep(pauseMs);
          if (end === 'COMMIT') await commit(many(name, rows), () => app.query(end));
          else await app.query(end);
          if (!isTailed || pauseMs % 2) continue;
          await commit([name], () => append(name, writer % 2 ? storage : replica));
        }
      }),
    );
    const [heard, ...others] = isTailed
      ? await Promise.all(tails.map((it) => it()))
      : [await readAll()];
    await replica.close();

    const places = new Map(heard.map((payload, place) => [payload, place]));
    commits.sort((a, b) => places.get(a.payloads[0])! - places.get(b.payloads[0])!);
    for (const it of [heard, ...others])
      expect(it).toEqual(commits.flatMap(({ payloads }) => payloads));
    const overtaken = commits.filter(({ ended }, place) =>
      commits.slice(0, place).some(({ began }) => began > ended),
    );
    expect(overtaken).toEqual([]);
  },
);

test('a large transaction holds up no publisher, and still arrives whole and first', async () => {
  await db.query(`BEGIN; ${notifyMany('x', 6000)}
    INSERT INTO rowcast_publish (channel, title) VALUES ('a', 'Done'); ${notify('last')} COMMIT`);
  await append('after');
  const [{ count }] = await db.query('SELECT count(*) FROM rowcast_staged');
  expect(count).toBeGreaterThan(4000);
  expect(await db.query('SELECT FROM rowcast_notifications')).toHaveLength(1);
  await db.query(notifyMany('y', 1500));

  // Whoever comes next fills the rest.
  await storage.close();
  storage = await Storage.open(database.options);
  expect(await readAll()).toEqual([
    ...many('x', 6000),
    'Done',
    'last',
    'after',
    ...many('y', 1500),
  ]);
  expect(await db.query('SELECT FROM rowcast_staged')).toEqual([]);
});

test('a tail that starts during a large move starts after all of it', async () => {
  await db.query(notifyMany('x', 4000));
  const { cursor } = await append('after');
  expect((await storage.feed.head()).cursor).toBe(cursor);
  expect(await db.query('SELECT FROM rowcast_staged')).toEqual([]);
});

test('a large transaction of notifications is counted whole, and dated by its commit', async () => {
  await db.query(`INSERT INTO rowcast_publish (channel, title)
    SELECT 'a', 'n' || n FROM generate_series(0, 2499) n`);
  const committedBy = new Date().toISOString();
  await db.query(`INSERT INTO rowcast_publish (channel, title) VALUES ('a', 'Next')`);
  await append('after');
  expect(await readAll()).toEqual([...many('n', 2500), 'Next', 'after']);
  const filed = await db.query(`SELECT running, created_at FROM rowcast_tally
    JOIN rowcast_notifications USING (seq) ORDER BY seq`);
  expect(filed.map(({ running }) => running)).toEqual(
    Array.from({ length: 2501 }, (_, n) => n + 1),
  );
  expect(filed[2499].created_at <= committedBy).toBe(true);
  expect(Date.parse(filed[2499].created_at)).toBeGreaterThan(0);
});

test('a backlog of many steps goes before a new write', async () => {
  await db.query(`DO $$ BEGIN FOR n IN 0..2499 LOOP
    INSERT INTO rowcast_notify (channel, payload) VALUES ('a', 'x' || n); COMMIT; END LOOP; END $$`);
  await append('after');
  expect(await readAll()).toEqual([...many('x', 2500), 'after']);
});

test('savepoints, immediate constraints and resets lose no row and keep its place', async () => {
  await db.query(`BEGIN; SAVEPOINT s; ${notify('undone')} ROLLBACK TO s; ${notify('1')} COMMIT`);
  await db.query(
    `BEGIN; ${notify('2')} SAVEPOINT s; SET CONSTRAINTS ALL IMMEDIATE; ROLLBACK TO s; COMMIT`,
  );
  await db.query(
    `BEGIN; ${notify('4')} SET CONSTRAINTS ALL IMMEDIATE; ${notify('5')} RESET ALL; ${notify('6')}`,
  );
  await database.connect().query(notify('3'));
  await db.query('COMMIT');
  expect(await readAll()).toEqual(['1', '2', '3', '4', '5', '6']);
});

test('a prepared transaction commits, and what is staged survives a crash of Postgres', async () => {
  const server = await startPostgres({ max_prepared_transactions: '2' });
  onTestFinished(() => server.stop());
  const options = { ...database.options, databaseUrl: server.url };
  const app = new PostgresOutsider(server.url);
  await app.query('CREATE TABLE orders (id integer)');
  const before = await Storage.open(options);
  await before.watches.add({ org: 'default', channel: 'a', table: 'orders' });
  const head = await before.feed.head().finally(() => before.close());

  await app.query(`BEGIN; INSERT INTO orders VALUES (1); PREPARE TRANSACTION 'kept'`);
  await app.query(`BEGIN; ${notify('undone')} PREPARE TRANSACTION 'undone'`);
  await app.query(`COMMIT PREPARED 'kept'`);
  await app.query(`ROLLBACK PREPARED 'undone'`);
  await app.query(notify('staged'));
  // When one of its processes is killed, Postgres recovers as from a crash.
  const [{ pid }] = await app.query('SELECT pg_backend_pid() AS pid');
  process.kill(pid, 'SIGKILL');
  await expect(app.query('SELECT pg_sleep(60)')).rejects.toThrow();
  await app.close();

  const after = await vi.waitFor(() => Storage.open(options), { timeout: 45_000, interval: 200 });
  expect(await readAll(after, head).finally(() => after.close())).toEqual([
    '{"table":"orders","op":"insert","row":{"id":1}}',
    'staged',
  ]);
});
