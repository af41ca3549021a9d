import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Storage } from '#persistence';
import { EnvReader } from '../../src/platform/settings/env-reader.js';
import { Settings } from '../../src/platform/settings/settings.js';
import type { Api } from '#testing/api';
import type { Outsider } from '#testing/database';
import { ADMIN, type Replica, useHub } from '#testing/hub';
import { createPostgresDatabase, dropPostgresDatabase } from '#testing/postgres-databases';
import { Relay } from './relay.js';

// With polling slowed to a minute, whatever crosses from one replica to the other was hinted.
const hub = useHub({ env: { FEED_POLL_MS: '60000', WRITE_TIMEOUT_MS: '30000' } });
const relay = new Relay();
let relayed: Replica;
let near: Api, far: Api;
let db: Outsider;

const LONG = { timeout: 40_000 };
const DRAFT = { channel: 'general', title: 'Hello' };
const publishStatus = async (api: Api) => (await api.post('/api/notifications', DRAFT)).status;

const sessions = (condition: string) =>
  db.query(`SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND ${condition}`);

beforeAll(async () => {
  await relay.start(hub.database.url!);
  relayed = await hub.serve({
    DATABASE_URL: `${relay.url}?application_name=relayed`,
    DATABASE_TIMEOUT_MS: '2000',
  });
  near = await hub.login(ADMIN);
  far = near.on(relayed);
  db = hub.database.connect();
});
afterAll(() => relay.stop());

test('with the database out of reach requests get 503, and afterwards no socket has missed anything', async () => {
  const socket = await far.socket({ channel: 'general' });
  relay.cut();
  const meanwhile = await near.publish();
  const refused = [
    await far.post('/api/notifications', DRAFT),
    await far.post('/api/channels', { name: 'yard' }),
    await far.get('/api/inbox'),
    await far.get('/api/users'),
    await far.post('/api/auth/login', ADMIN),
    await far.get('/ready'),
  ];
  expect(refused.map(({ status, headers }) => [status, headers.get('retry-after')])).toEqual(
    refused.map(() => [503, '1']),
  );
  expect((await far.get('/health')).status).toBe(200);

  relay.mend();
  await socket.hears(meanwhile);
  await socket.hears(await far.publish());
  expect(relayed.output).not.toMatch(/Unexpected error|postgres:postgres|"password"/);
});

test('a listener that is cut listens again', async () => {
  const socket = await far.socket({ channel: 'general' });
  const listener = `application_name = 'relayed' AND query IN ('', 'LISTEN rowcast_feed') AND state = 'idle'`;
  await expect.poll(() => sessions(listener)).toHaveLength(1);
  const [{ pid }] = await sessions(listener);
  await db.query('SELECT pg_terminate_backend(?, 10000)', pid);
  await socket.hears(await near.publish());
  await socket.hears(await near.publish());
});

test('connections that fall silent are given up and replaced', async () => {
  const socket = await far.socket({ channel: 'general' });
  relay.silence();
  const meanwhile = await near.publish();
  const statuses = new Set<number>();
  await expect.poll(async () => statuses.add(await publishStatus(far)).has(201), LONG).toBe(true);
  expect([...statuses].filter((status) => status !== 503)).toEqual([201]);
  await socket.hears(meanwhile);
  await socket.hears(await near.publish());
});

test('a replica that freezes with the write lock is thrown off, and its write is not kept', async () => {
  const [frozen] = hub.replicas;
  const blocker = hub.database.connect();
  await blocker.query('BEGIN; LOCK TABLE rowcast_tags');
  const interrupted = near.post('/api/notifications', { channel: 'frozen', title: 'Never' });
  await expect.poll(() => sessions(`wait_event = 'relation'`)).toHaveLength(1);
  frozen.child.kill('SIGSTOP');
  await blocker.query('COMMIT');

  await expect.poll(() => publishStatus(far), LONG).toBe(201);
  frozen.child.kill('SIGCONT');
  expect((await interrupted).status).toBe(503);
  expect((await near.get('/api/notifications?channel=frozen')).data).toEqual([]);
  expect(await publishStatus(near)).toBe(201);
});

test('a start that cannot use the database says why, and never shows the password', async () => {
  const withPassword = (text: string) => hub.database.url!.replace(':postgres@', `:${text}@`);
  const rowcast = hub.run(['serve'], { DATABASE_URL: withPassword('s3cret') });
  expect([await rowcast.exited, rowcast.output]).toEqual([
    1,
    'rowcast: Cannot connect to Postgres: password authentication failed for user "postgres"\n',
  ]);

  const read = (DATABASE_URL: string) => new Settings(new EnvReader({ DATABASE_URL })).databaseUrl;
  for (const url of [
    'mysql://u:s3cret@h/d',
    ...['12/s3cret', '1#s3cret', '1?s3cret'].map(withPassword),
  ]) {
    expect(() => read(url)).toThrow(/^DATABASE_URL must be (?!.*s3cret)/);
  }
  for (const url of [withPassword('a%2Fb'), 'postgresql://u:p@/d?host=/run/postgresql']) {
    expect(read(url)).toBe(url);
  }
});

test('a database that cannot hold all of Unicode is refused', async () => {
  const databaseUrl = await createPostgresDatabase(hub.database.url!, `ENCODING 'LATIN1'`);
  onTestFinished(() => dropPostgresDatabase(databaseUrl));
  await expect(Storage.open({ ...hub.database.options, databaseUrl })).rejects.toThrow(
    'has the encoding LATIN1',
  );
});
