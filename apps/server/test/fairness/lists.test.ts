import { expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { useHub } from '#testing/hub';
import { pagesOf } from './pages.js';

const hub = useHub({ env: { MAX_CHANNELS: '8', MAX_PAGE_BYTES: '16KiB' } });

const TOO_MANY = 'An org may have at most 8 channels (MAX_CHANNELS). Use one that exists.';

const publishTo = (caller: Api, channel: string) =>
  caller.post('/api/notifications', { channel, title: 'Hello' });

const namesAt = async (caller: Api, path: string) =>
  (await pagesOf(caller, path)).map((page) => page.map(({ name }: any) => name));

test('racing publishes make no more channels than the limit, and every other way is refused too', async () => {
  const { admin } = await hub.org();
  const raced = await Promise.all(Array.from({ length: 12 }, (_, n) => publishTo(admin, `c${n}`)));
  const [{ data: existing }, ...others] = raced.filter(({ status }) => status === 201);
  expect(others).toHaveLength(7);

  const draft = { channel: 'new', title: 'Hello' };
  const notifications = [{ ...draft, channel: existing.channel }, draft];
  for (const { status, body } of [
    await admin.post('/api/notifications', draft),
    await admin.post('/api/notifications/batch', { notifications }),
    await admin.post('/api/channels', { name: 'new' }),
  ])
    expect([status, body.error]).toEqual([409, TOO_MANY]);
  const socket = await admin.socket();
  socket.send({ type: 'publish', data: draft });
  expect(JSON.stringify(await socket.next('error'))).toContain(TOO_MANY);
  expect((await admin.get('/api/notifications')).data).toHaveLength(8);

  // What creates no channel is not limited, and neither is another org.
  await admin.publish({ channel: existing.channel });
  await admin.publish({ channel: 'new', transient: true });
  await admin.publish({ recipient: admin.id });
  await hub.operator.publish({ channel: 'new' });
  expect((await admin.get('/api/channels')).data).toHaveLength(8);
});

test('an org that is above the limit keeps its channels, and gets them all unasked', async () => {
  const { admin, slug } = await hub.org();
  for (const name of 'abcdefghij') {
    await hub.database.query(
      `INSERT INTO rowcast_channels (org, name, created_at) VALUES (?, ?, '2026-01-01T00:00:00.000Z')`,
      slug,
      name,
    );
  }
  expect((await publishTo(admin, 'j')).status).toBe(201);
  expect((await publishTo(admin, 'k')).status).toBe(409);
  expect(await namesAt(admin, '/api/channels?')).toEqual([[...'abcdefghij']]);
});

test('channels are paged, searched and cut at the byte budget', async () => {
  const { admin } = await hub.org();
  const names = ['a%', 'b', 'dock1', 'dock2', 'dock3', 'e', 'f'];
  for (const name of names)
    await admin.must('POST', '/api/channels', { name, description: '車'.repeat(1000) });
  expect(await namesAt(admin, '/api/channels?')).toEqual([names.slice(0, 5), names.slice(5)]);
  expect(await namesAt(admin, '/api/channels?q=OCK&limit=2')).toEqual([
    ['dock1', 'dock2'],
    ['dock3'],
  ]);
  expect(await namesAt(admin, '/api/channels?q=%25')).toEqual([['a%']]);
});

test('keys and members come whole, or in pages', async () => {
  const org = await hub.org();
  await org.privateChannel('a', await org.key(), await org.key(), await org.key());
  for (const path of ['/api/keys', '/api/channels/a/members']) {
    const { data: whole } = await org.admin.must('GET', path);
    expect(whole.length).toBeGreaterThan(2);
    expect(await pagesOf(org.admin, `${path}?limit=1`)).toEqual(whole.map((it: any) => [it]));
  }
});

test('orgs come whole, or in pages', async () => {
  await hub.org();
  const { data: whole } = await hub.operator.must('GET', '/api/orgs');
  expect(await pagesOf(hub.operator, '/api/orgs?limit=1')).toEqual(whole.map((it: any) => [it]));
});

test('plain SQL obeys the limit on channels', async () => {
  const { admin, slug } = await hub.org();
  await admin.publishMany(8, (n) => ({ channel: `c${n}` }));
  const insert = (channel: string) =>
    hub.database.query(
      `INSERT INTO rowcast_publish (org, channel, title) VALUES (?, ?, 'Hi')`,
      slug,
      channel,
    );
  await expect(insert('new')).rejects.toThrow('MAX_CHANNELS');
  await insert('c0');
});
