import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useHub } from '#testing/hub';
import { setUp, withWatches } from './support.js';

const EXAMPLE = new URL('../../../../examples/plain-sql/orders.postgres.sql', import.meta.url);

const hub = useHub();

test('the example delivers what it commits', async () => {
  const socket = await hub.operator.socket({ channels: ['orders', 'purchasing', 'marker'] });
  await hub.database.connect().query(readFileSync(EXAMPLE, 'utf8'));
  await socket.hears(await hub.operator.publish({ channel: 'marker' }));
  expect(socket.ofType('notify')).toMatchObject([{ channel: 'orders', payload: '1' }]);
  expect(socket.notifications.slice(0, -1)).toMatchObject([
    { title: 'Large order', message: '250 pallets', priority: 'high', tags: ['orders'] },
  ]);
});

test('a long transaction holds up nobody, and arrives when it commits: last', async () => {
  const { org, db, notify, publish, watch, heard } = await setUp(hub);
  await db.query('CREATE TABLE jobs (id integer)');
  await watch('jobs');
  await db.query('BEGIN; SET CONSTRAINTS ALL IMMEDIATE');
  await notify({ payload: 'began first' });
  await publish({ channel: 'orders', title: 'Slow' });
  await db.query('INSERT INTO jobs VALUES (1)');

  await publish({ channel: 'orders', title: 'Quick' }, hub.database.connect());
  const byRest = await org.admin.publish({ channel: 'orders', title: 'REST' });
  expect(await heard()).toEqual(['Quick', 'REST']);
  await expect(watch('jobs')).rejects.toThrow('An open transaction is using');

  await db.query('COMMIT');
  expect(await heard()).toEqual(['began first', 'Slow', expect.stringContaining('"table":"jobs"')]);
  const [newest] = (await org.admin.get('/api/notifications?channel=orders')).data;
  expect([newest.title, newest.createdAt > byRest.createdAt]).toEqual(['Slow', true]);
  expect(await db.query('SELECT * FROM rowcast_staged')).toEqual([]);
});

test('transactions that commit at once each arrive whole and in order', async () => {
  const { notify, heard } = await setUp(hub);
  const rounds = Array.from({ length: 15 }, (_, round) => round);
  const writers = ['a', 'b', 'c', 'd'];
  await Promise.all(
    writers.map(async (writer) => {
      const db = hub.database.connect();
      for (const round of rounds) {
        await db.query('BEGIN');
        for (const end of '()') await notify({ payload: `${writer}${round}${end}` }, db);
        await db.query('COMMIT');
      }
    }),
  );
  const all = (await heard()).join('');
  for (const writer of writers) {
    const whole = all.match(new RegExp(`(${writer}\\d+)\\(\\1\\)`, 'g'));
    expect(whole).toEqual(rounds.map((round) => `${writer}${round}(${writer}${round})`));
  }
});

test.each(['REPEATABLE READ', 'SERIALIZABLE'])(
  'under %s nothing conflicts, and notifications are counted right',
  async (level) => {
    const { org, db, notify, publish, heard } = await setUp(hub);
    const other = hub.database.connect();
    for (const it of [db, other]) await it.query(`BEGIN ISOLATION LEVEL ${level}`);
    for (const payload of ['a', 'b']) for (const it of [db, other]) await notify({ payload }, it);
    for (const it of [db, other]) await it.query('COMMIT');
    expect(await heard()).toEqual(['a', 'b', 'a', 'b']);

    const user = await org.user();
    for (const address of [{ channel: 'orders' }, { recipient: user.id }]) {
      await db.query(`BEGIN ISOLATION LEVEL ${level}`);
      await publish({ ...address, title: 'Ours' });
      await org.admin.publish(address);
      await db.query('COMMIT');
    }
    expect((await user.get('/api/inbox/count')).data.unread).toBe(4);
  },
);

test('a role needs only INSERT on a view, and nothing for a watched table in its own schema', async () => {
  const { db, notify, publish, watch, heard } = await setUp(hub);
  const role = `app_${randomBytes(4).toString('hex')}`;
  await db.query(`CREATE ROLE ${role}; CREATE SCHEMA shop AUTHORIZATION ${role};
    GRANT INSERT ON rowcast_publish TO ${role}; SET ROLE ${role};
    CREATE TABLE shop.carts (id integer PRIMARY KEY, items jsonb, note text)`);
  await watch('shop.carts');

  await publish({ channel: 'orders', title: 'Allowed' });
  await expect(notify({})).rejects.toThrow('permission denied');
  await db.query(`SET search_path = shop; INSERT INTO carts VALUES (1, '[2]', '')`);
  // Its watch still names the column, which must not fail the write.
  await db.query('ALTER TABLE carts DROP COLUMN note; DELETE FROM carts');
  expect(await heard()).toEqual([
    'Allowed',
    '{"table":"shop.carts","op":"insert","row":{"id":1,"items":[2],"note":""}}',
    '{"table":"shop.carts","op":"delete","row":{"id":1},"truncated":true}',
  ]);
});

test('a deferred foreign key to a locked row makes no deadlock, and stalls no publisher', async () => {
  const { db: a, watch, heard } = await setUp(hub);
  const [b, observer] = [hub.database.connect(), hub.database.connect()];
  await a.query(`CREATE TABLE products (id integer PRIMARY KEY); INSERT INTO products VALUES (1);
    CREATE TABLE sales (id text PRIMARY KEY);
    CREATE TABLE lines (product integer REFERENCES products DEFERRABLE INITIALLY DEFERRED)`);
  await watch('sales');
  await a.query(`BEGIN; SELECT FROM products FOR UPDATE; INSERT INTO sales VALUES ('a')`);
  const waiting = b.query(
    `BEGIN; INSERT INTO sales VALUES ('b'); INSERT INTO lines VALUES (1); COMMIT`,
  );
  await expect
    .poll(() =>
      observer.query(`SELECT FROM pg_stat_activity
        WHERE datname = current_database() AND wait_event = 'transactionid'`),
    )
    .toHaveLength(1);
  expect(await heard()).toEqual([]);
  await a.query('COMMIT');
  await waiting;
  expect((await heard()).map((change) => JSON.parse(change).row.id).sort()).toEqual(['a', 'b']);
});

test('an application commits while another holds the write lock, whatever its lock_timeout', async () => {
  const { db, publish, watch, heard } = await setUp(hub);
  await db.query('CREATE TABLE shifts (id integer)');
  await watch('shifts');
  const holder = hub.database.connect();
  await holder.takeWriteLock();
  await db.query(`BEGIN; SET LOCAL lock_timeout = '1ms'; INSERT INTO shifts VALUES (1)`);
  await publish({ channel: 'orders', title: 'Unhindered' });
  await db.query('COMMIT');
  await holder.query('ROLLBACK');
  expect(await heard()).toEqual([expect.stringContaining('"shifts"'), 'Unhindered']);
});

test('a request that starts after a commit sees its rows, and a new subscriber is past them', async () => {
  const { org, db, notify, publish } = await setUp(hub);
  // With this lock taken, as by another committing transaction, no hint is sent.
  const other = hub.database.connect();
  await other.query(`BEGIN; SELECT pg_advisory_xact_lock(x'726f7763617375'::bigint)`);
  for (let round = 1; round <= 10; round++) {
    await publish({ channel: 'orders', title: `Round ${round}` }, db);
    expect((await org.admin.get('/api/notifications?channel=orders')).data).toHaveLength(round);
  }
  const socket = await org.admin.socket({ channel: 'marker' });
  await notify({ payload: 'before' });
  await socket.subscribe({ channel: 'orders' });
  await socket.hears(await org.admin.publish({ channel: 'marker' }));
  expect(socket.ofType('notify')).toEqual([]);
  await other.query('ROLLBACK');
});

test("a watch outlasts a change of a column's type, and unwatch leaves no function", async () => {
  const { db, watch, heard } = await setUp(hub);
  await db.query('CREATE TABLE meters ("$body$" integer)');
  await watch('meters');
  await db.query('INSERT INTO meters VALUES (1)');
  await db.query(`ALTER TABLE meters ALTER "$body$" TYPE text; INSERT INTO meters VALUES ('two')`);
  expect((await heard()).map((it) => JSON.parse(it).row)).toEqual([
    { $body$: 1 },
    { $body$: 'two' },
  ]);

  const functions = () => db.query(`SELECT FROM pg_proc WHERE prosrc LIKE '%changed."$body$"%'`);
  expect(await functions()).toHaveLength(1);
  await withWatches(hub, (it) => it.remove('meters'));
  expect(await functions()).toEqual([]);
});
