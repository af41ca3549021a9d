import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import pg from 'pg';
import createSubscriber from 'pg-listen';
import { serialize } from 'pg-protocol';
import { describe, expect, onTestFinished, test } from 'vitest';
import { useHub } from '#testing/hub';
import { connect, connectRaw, PG_ENV, pgUrl } from './clients.js';
import { errorCodes, RawClient } from './raw-client.js';

const hub = useHub({
  env: {
    ...PG_ENV,
    PG_TRANSACTION_BYTES: '64KiB',
    MAX_BODY_BYTES: '128KiB',
    MAX_SUBSCRIPTIONS: '4',
  },
});

async function fresh() {
  const org = await hub.org();
  const [replica] = hub.replicas;
  const key = await org.key();
  const url = await pgUrl(replica, key);
  return { key, url, open: () => connect(replica, key), raw: () => connectRaw(replica, key) };
}

describe('node-postgres', () => {
  test('hears notifies and notifications from REST, and is heard on a WebSocket', async () => {
    const { key, open } = await fresh();
    const client = await open();
    const socket = await key.socket({ channel: 'replies' });
    await client.query('LISTEN orders');

    await key.must('POST', '/api/notify', { channel: 'orders', payload: '42' });
    const { cursor, ...published } = await key.publish({ channel: 'orders', title: 'Late 🚚' });
    await key.must('PATCH', `/api/notifications/${published.id}`, { title: 'Not sent again' });
    await expect.poll(() => client.heard).toHaveLength(2);
    const [bare, [channel, json], ...rest] = await client.settled();
    expect([bare, channel, JSON.parse(json), rest]).toEqual([
      ['orders', '42'],
      'orders',
      published,
      [],
    ]);

    await client.query({
      name: 'send',
      text: 'SELECT pg_notify($1, $2)',
      values: ['replies', 'ok'],
    });
    const reply = await socket.next('notify');
    expect(reply).toMatchObject({ channel: 'replies', payload: 'ok' });
    expect(reply.cursor).not.toBe(cursor);
  });

  test('each listener gets its own spelling of what is one channel', async () => {
    const { open } = await fresh();
    const [first, second] = [await open(), await open()];
    await first.query('LISTEN "newOrder"; LISTEN "NEWORDER"');
    await second.query('LISTEN NewOrder');
    await second.query(`SELECT pg_notify('NewORDER', '1'), pg_notify('neworder', '1')`);
    expect(await first.settled()).toEqual([['newOrder', '1']]);
    expect(await second.settled()).toEqual([['neworder', '1']]);
    expect(await first.channels()).toEqual(['newOrder']);
    await first.query('UNLISTEN neworder');
    expect(await first.channels()).toEqual([]);
  });

  test('a pool sends, and the pid tells who did', async () => {
    const { url, raw } = await fresh();
    const listener = await raw();
    await listener.query('LISTEN jobs');
    const pool = new pg.Pool({ connectionString: url, max: 4 });
    onTestFinished(() => pool.end());
    const sql = `SELECT pg_backend_pid() AS pid, $1::text AS job, pg_notify('jobs', $1)`;
    const results = await Promise.all(
      Array.from({ length: 40 }, (_, job) => pool.query(sql, [job])),
    );
    await listener.query('');
    expect(listener.notifications.map((it) => `${it.processId} ${it.payload}`).sort()).toEqual(
      results.map(({ rows: [{ pid, job }] }) => `${pid} ${job}`).sort(),
    );
  });

  test('any other statement is 0A000, and the connection goes on', async () => {
    const client = await connect(hub.replicas[0], hub.operator);
    await client.query('LISTEN a');
    for (const sql of [
      'SELECT * FROM rowcast_feed',
      'CREATE TABLE t (id int)',
      "NOTIFY a, 'undone'; SHOW ALL",
      "SET client_encoding = 'LATIN1'",
      'SET standard_conforming_strings TO off',
    ]) {
      expect(await client.refusal(sql), sql).toBe('0A000');
    }
    expect(await client.refusal('DELETE FROM t WHERE id = $1', [1])).toBe('0A000');
    expect(await client.refusal("NOTIFY a, 'kept'; COMMIT; VACUUM")).toBe('0A000');
    expect(await client.settled()).toEqual([['a', 'kept']]);
  });

  test('an open transaction blocks nobody, and is dropped with its connection', async () => {
    const { key, open } = await fresh();
    const [listener, sender] = [await open(), await open()];
    await listener.query('LISTEN a');
    await sender.query("BEGIN; NOTIFY a, 'never'");
    await key.must('POST', '/api/notify', { channel: 'a', payload: 'meanwhile' });
    await sender.end();
    expect(await listener.settled()).toEqual([['a', 'meanwhile']]);
  });
});

test('pg-listen works unchanged', async () => {
  const { url } = await fresh();
  const subscriber = createSubscriber({ connectionString: url }, { paranoidChecking: 20 });
  const events = [];
  subscriber.notifications.on('my-Channel', (payload) => events.push(payload));
  subscriber.events.on('error', (error) => events.push(error));
  subscriber.events.on('reconnect', () => events.push('reconnect'));
  await subscriber.connect();
  onTestFinished(() => subscriber.close());

  const message = { text: `it's "quoted" \\ and\n😀` };
  await subscriber.listenTo('my-Channel');
  await subscriber.notify('my-Channel', message);
  await subscriber.unlisten('my-Channel');
  await subscriber.notify('my-Channel', 'unheard');
  await subscriber.listenTo('my-Channel');
  await subscriber.notify('my-Channel');
  await subscriber.unlistenAll();
  await subscriber.notify('my-Channel', 'unheard');
  expect(events).toEqual([message, undefined]);
});

// Reported as skipped where psql is missing. CI installs it, and must run this.
const canRunPsql = process.env.CI || !spawnSync('psql', ['--version']).error;

test.runIf(canRunPsql)('psql works unchanged', async () => {
  const { url } = await fresh();
  const commands = [
    'LISTEN "Dock-4"',
    '\\dt',
    'BEGIN',
    `NOTIFY "dock-4", 'Truck 7 é'`,
    'SELECT * FROM orders',
    'SELECT * FROM pg_listening_channels()',
    'COMMIT',
  ];
  const { stdout, stderr } = await promisify(execFile)(
    'psql',
    [
      url,
      '-XAt',
      '-v',
      'ON_ERROR_ROLLBACK=on',
      '-v',
      'VERBOSITY=sqlstate',
      ...commands.flatMap((it) => ['-c', it]),
    ],
    { env: { PATH: process.env.PATH, LC_ALL: 'C' } },
  );
  expect(stderr).toBe('ERROR:  0A000\n'.repeat(2));
  expect(stdout.replace(/PID \d+/, 'PID n').split('\n')).toEqual([
    ...['LISTEN', 'BEGIN', 'NOTIFY', 'Dock-4', 'COMMIT'],
    'Asynchronous notification "Dock-4" with payload "Truck 7 é" received from server process with PID n.',
    '',
  ]);
});

describe('bounds', () => {
  test('a transaction is bounded, and gets back what a savepoint undoes', async () => {
    const client = await connect(hub.replicas[0], hub.operator);
    const notify = (n) => `NOTIFY a, '${String(n).padEnd(7000)}'`;
    const eight = [1, 2, 3, 4, 5, 6, 7, 8].map(notify).join(';');
    await client.query(`LISTEN a; COMMIT; BEGIN; SAVEPOINT s; ${eight}; ${eight}`);
    await expect(client.query(notify(9))).rejects.toMatchObject({
      code: '54000',
      message: expect.stringContaining('PG_TRANSACTION_BYTES'),
    });
    await client.query(`ROLLBACK TO s; ${eight}; COMMIT`);
    expect(await client.settled()).toHaveLength(8);
    expect(await client.refusal(`BEGIN; ${'SAVEPOINT s;'.repeat(200)}`)).toBe('54000');
  });

  test('so are prepared statements, messages, rows and channels, and the connection goes on', async () => {
    const client = await connectRaw(hub.replicas[0], hub.operator);
    const refusals = async (...messages) => errorCodes(await client.exchange(...messages));
    const prepare = (_, n) => serialize.parse({ name: `s${n}`, text: 'SELECT 1' });
    expect(await refusals(...Array.from({ length: 200 }, prepare), serialize.sync())).toEqual([
      '54000',
    ]);
    expect(await refusals(serialize.query('DEALLOCATE ALL'))).toEqual([]);

    const huge = `SELECT '${'x'.repeat(1_000_000)}'`;
    expect(await refusals(serialize.query(huge))).toEqual(['54000']);
    expect(
      await refusals(serialize.parse({ text: huge }), serialize.bind(), serialize.sync()),
    ).toEqual(['54000']);
    const wide = [
      serialize.parse({ text: 'SELECT $1, $1, $1, $1' }),
      serialize.bind({ values: ['x'.repeat(40_000)] }),
      serialize.execute(),
    ];
    expect(await refusals(...wide, serialize.sync())).toEqual(['54000']);

    const listens = [...'abcde'].map((it) => `LISTEN ${it}`);
    expect(await refusals(serialize.query(listens.join(';')))).toEqual(['54000']);
    expect(await refusals(serialize.query(listens.slice(1).join(';')))).toEqual([]);
  });
});

describe('the protocol', () => {
  const packet = (...numbers) => Buffer.from(Int32Array.from(numbers).buffer).swap32();
  const message = (type, bytes) =>
    Buffer.concat([Buffer.from(type), packet(bytes.length + 4), Buffer.from(bytes, 'latin1')]);

  test.each([
    ['text that is not UTF-8', message('Q', "NOTIFY a, '\xe9'\0"), '22021'],
    ['an unterminated string', message('Q', 'SELECT 1'), '08P01'],
    ['a short Bind', Buffer.concat([message('B', '\0\0\0\0\0\x09'), serialize.sync()]), '08P01'],
    ['a function call', message('F', ''), '0A000'],
  ])('%s is an error that the connection survives', async (_, bytes, code) => {
    const client = await connectRaw(hub.replicas[0], hub.operator);
    expect(errorCodes(await client.exchange(bytes))).toEqual([code]);
    expect(await client.query('SELECT 1')).toContainEqual(
      expect.objectContaining({ fields: ['1'] }),
    );
  });

  test.each([
    ['an unknown message type', message('?', '')],
    ['a negative length', Buffer.concat([Buffer.from('Q'), packet(-1)])],
  ])('%s ends the connection', async (_, bytes) => {
    const client = await connectRaw(hub.replicas[0], hub.operator);
    expect(await client.exchange(bytes)).toMatchObject([{ severity: 'FATAL', code: '08P01' }]);
    expect(client.closed).toBe(true);
  });

  test.each([
    ['an HTTP request', Buffer.from('GET / HTTP/1.1\r\n\r\n'), ['08P01']],
    ['protocol 2', packet(8, 2 << 16), ['0A000']],
    ['a cancel request', serialize.cancel(1, 2), []],
    [
      'a legacy encoding',
      Buffer.concat([packet(32, 3 << 16), Buffer.from('client_encoding\0LATIN1\0\0')]),
      ['0A000'],
    ],
    [
      'a query before the password',
      Buffer.concat([serialize.startup({}), serialize.query('LISTEN a')]),
      ['08P01'],
    ],
    [
      'a huge password',
      Buffer.concat([serialize.startup({}), Buffer.from('p'), packet(1 << 30)]),
      ['08P01'],
    ],
  ])('%s is turned away at the door', async (_, bytes, codes) => {
    const client = await RawClient.open(await pgUrl(hub.replicas[0], hub.operator));
    expect(errorCodes(await client.exchange(bytes))).toEqual(codes);
    expect(client.closed).toBe(true);
  });

  test('what is sent a byte at a time, or just before a half-close, is run and answered', async () => {
    const { open, raw } = await fresh();
    const [listener, sender] = [await open(), await raw()];
    await listener.query('LISTEN a');
    for (const byte of serialize.query("NOTIFY a, 'é'")) {
      await new Promise((resolve) => sender.socket.write(Buffer.of(byte), resolve));
    }
    sender.socket.end(serialize.query("NOTIFY a, 'last'"));
    const replies = await sender.until('the end');
    expect(replies.filter((it) => it.text === 'NOTIFY')).toHaveLength(2);
    expect(await listener.settled()).toEqual([
      ['a', 'é'],
      ['a', 'last'],
    ]);
  });
});
