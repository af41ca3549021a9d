import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Storage } from '#persistence';
import type { Api } from '#testing/api';
import { createDatabase, type TestDatabase } from '#testing/database';
import { ADMIN, useHub } from '#testing/hub';

const hub = useHub({ replicas: 0 });
const AWKWARD = `"quotes" \\u0041 \\ 'é' 🚚\r\n\ttab`;

let sqlite: TestDatabase;
let admin: Api, user: Api, key: Api;
let first: any, missed: any[], lastTransientId: number;
let before: unknown;

const publishOnce = (api: Api) =>
  api.post('/api/notifications', { channel: 'yard', title: 'Once' }, { 'idempotency-key': 'k' });

async function everythingSeen(replica: { url: string }) {
  const paths = [
    'inbox?limit=5',
    'inbox/count',
    'inbox/preferences',
    'channels',
    'notifications?q=forkl*',
    'notifications?tag=night',
  ];
  const asUser = paths.map((path) => user.on(replica).must('GET', `/api/${path}`));
  const asAdmin = ['users', 'keys', 'audit'].map((it) =>
    admin.on(replica).must('GET', `/api/${it}`),
  );
  return (await Promise.all([...asUser, ...asAdmin])).map(({ data }) => data);
}

async function copy(args: string[], env = {}) {
  const command = hub.run(['migrate-to-postgres', ...args], { DATABASE_PATH: sqlite.path, ...env });
  return { code: await command.exited, output: command.output };
}

async function emptyTarget() {
  const target = await createDatabase();
  onTestFinished(() => target.remove());
  return target;
}

const tablesIn = (target: TestDatabase) =>
  target.connect().query(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);

beforeAll(async () => {
  sqlite = await createDatabase('sqlite');
  const old = await hub.serve({ DATABASE_URL: '', ...sqlite.env });
  hub.operator = await hub.login(ADMIN, old);
  const org = await hub.org();
  [admin, user, key] = [org.admin, await org.user(), await org.key()];
  await org.privateChannel('yard', user, key);
  await user.must('PUT', '/api/inbox/preferences', {
    channels: [{ channel: 'noise', muted: true }],
  });

  first = await key.publish({
    channel: 'yard',
    title: 'Forklift',
    message: AWKWARD,
    tags: ['night'],
  });
  await user.must('POST', `/api/inbox/${first.id}/read`);
  await key.publishMany(2100, () => ({ channel: 'noise' }));
  missed = await key.publishMany(3, () => ({ channel: 'yard', data: { text: AWKWARD } }));
  missed.push((await publishOnce(key)).data);
  await key.publish({ channel: 'noise', transient: true });
  before = await everythingSeen(old);
  await old.stop();

  const db = sqlite.connect();
  [{ id: lastTransientId }] = await db.query(
    'DELETE FROM rowcast_feed WHERE transient = 1 RETURNING id',
  );
});
afterAll(() => sqlite.remove());

test('the copy is the same hub: its data, cursors, tokens, keys and idempotency keys', async () => {
  const { code, output } = await copy([]);
  expect(output).toMatch(/copy +rowcast_notifications +100% +2,105 of 2,105 rows/);
  expect(output).toMatch(/check +rowcast_feed +100%[^]*checked every value/);
  expect(code).toBe(0);

  const replica = await hub.serve();
  expect(await everythingSeen(replica)).toEqual(before);
  expect((await publishOnce(key.on(replica))).data).toEqual(missed.at(-1));

  const socket = await user.on(replica).socket({ channel: 'yard', since: first.cursor });
  const next = await key.on(replica).publish({ channel: 'yard' });
  await socket.hears(next);
  expect(socket.notifications.map(({ id }) => id)).toEqual([...missed, next].map(({ id }) => id));
  expect(parseInt(next.cursor)).toBeGreaterThan(lastTransientId);
  expect((await user.on(replica).get('/api/inbox/count')).data.unread).toBe(5);
  await hub.login(ADMIN, replica);
});

test('a target that holds a hub is refused, and keeps what it has', async () => {
  const target = await emptyTarget();
  await (await Storage.open(target.options)).close();
  expect(await copy([target.url!])).toEqual({
    code: 1,
    output: expect.stringContaining('already holds a hub'),
  });
  expect(await target.connect().query('SELECT kind FROM rowcast_feed')).toEqual([
    { kind: 'start' },
  ]);
});

test('what is written during the copy is not in it, and the command says so', async () => {
  const target = await emptyTarget();
  const db = target.connect();
  // The copy has its snapshot by the time it waits for this name.
  await db.query('BEGIN; CREATE TABLE rowcast_orgs ()');
  const copying = copy([target.url!]);
  const waiting = target.connect();
  await expect
    .poll(
      () =>
        waiting.query(
          `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'transactionid'`,
        ),
      { timeout: 45_000 },
    )
    .toHaveLength(1);
  await sqlite
    .connect()
    .query(`INSERT INTO rowcast_publish (channel, title) VALUES ('late', 'Late')`);
  await db.query('ROLLBACK');

  expect(await copying).toEqual({
    code: 2,
    output: expect.stringContaining('while it ran (feed rows: 1)'),
  });
  expect(await db.query(`SELECT FROM rowcast_notifications WHERE channel = 'late'`)).toEqual([]);
});

test('a value that does not read back the same leaves the target empty', async () => {
  const target = await emptyTarget();
  const db = sqlite.connect();
  await db.query(`INSERT INTO rowcast_settings VALUES ('zz', x'00ff')`);
  onTestFinished(
    async () => void (await db.query(`DELETE FROM rowcast_settings WHERE name = 'zz'`)),
  );
  expect(await copy([target.url!])).toEqual({
    code: 1,
    output: expect.stringContaining(
      'Nothing was copied, because of rowcast_settings: it does not read back',
    ),
  });
  expect(await tablesIn(target)).toEqual([]);
});

test('a wrong source or no target is refused by name, and nothing is created', async () => {
  const target = await emptyTarget();
  const [absent, text] = ['absent.db', 'notes.txt'].map((name) => join(sqlite.folder, name));
  writeFileSync(text, 'Not a database. '.repeat(100));
  const outcomes = await Promise.all([
    copy([target.url!, '--from', absent]),
    copy([target.url!, '--from', text]),
    copy([], { DATABASE_URL: '' }),
  ]);
  expect(outcomes).toEqual([
    { code: 1, output: `rowcast: There is no database at ${absent}.\n` },
    { code: 1, output: `rowcast: ${text} is not a Rowcast database.\n` },
    { code: 1, output: expect.stringContaining('Set DATABASE_URL') },
  ]);
  expect([existsSync(absent), await tablesIn(target)]).toEqual([false, []]);
});
