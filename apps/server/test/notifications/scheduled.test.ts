import { expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { type Org, startHub, useHub } from '#testing/hub';
import { insert } from '../plain-sql/support.js';

const hub = useHub({ replicas: 2, env: { MAX_SCHEDULED: '60' } });

const LATER = '2099-01-01T00:00:00.000Z';
const soon = () => new Date(Date.now() + 2000).toISOString();

const schedule = (sender: Api, fields = {}, headers = {}) =>
  sender.post(
    '/api/notifications',
    { channel: 'general', title: 'Later', sendAt: LATER, ...fields },
    headers,
  );

const waiting = (caller: Api) => caller.titles('/api/scheduled?limit=100');
const history = (org: Org) => org.admin.titles('/api/notifications?scope=org&limit=100');

/** Makes them due without a race against the test's own steps. */
async function bringForward(org: Org) {
  const sendAt = soon();
  await hub.database.query(
    'UPDATE rowcast_outbox SET due_at = ? WHERE org = ?',
    ...[Date.parse(sendAt), org.slug],
  );
  await schedule(org.admin, { sendAt, transient: true });
  await expect.poll(() => waiting(org.admin)).toEqual([]);
}

test('nobody else sees it until then, and it is published with its id and sender', async () => {
  const org = await hub.org();
  const [sender, other] = [await org.user(), await org.user()];
  const socket = await other.on(hub.replicas[1]).socket({ channel: '*' });
  const far = await schedule(sender, { channel: 'secret-launch', title: 'Far' });
  expect([far.status, far.data.sendAt]).toEqual([202, LATER]);
  for (const path of ['/api/scheduled', '/api/notifications', '/api/inbox', '/api/channels'])
    expect((await other.get(path)).data).toEqual([]);
  expect((await other.get(`/api/notifications/${far.data.id}`)).status).toBe(404);
  expect((await other.delete(`/api/notifications/${far.data.id}`)).status).toBe(404);
  expect((await sender.get('/api/scheduled')).data).toEqual([far.data]);
  const { admin: stranger } = await hub.org();
  expect((await stranger.delete(`/api/notifications/${far.data.id}`)).status).toBe(404);
  expect([await waiting(org.admin), await waiting(stranger)]).toEqual([['Far'], []]);
  expect(await org.admin.titles('/api/scheduled?scope=mine')).toEqual([]);

  const sendAt = soon();
  const near = await schedule(sender, { sendAt, tags: ['a'] });
  const { data } = await socket.next('notification');
  expect(data).toEqual({ ...near.data, createdAt: expect.any(String) });
  expect(data.createdAt >= sendAt).toBe(true);
  expect((await other.get('/api/notifications?tag=a')).data).toEqual([data]);
  expect((await other.get('/api/inbox/count')).data.unread).toBe(1);
  expect(await waiting(sender)).toEqual(['Far']);
});

test('a batch is stored whole, and two replicas publish each of it once, in order', async () => {
  const org = await hub.org();
  const sendAt = soon();
  const later = Array.from({ length: 50 }, (_, n) => ({ channel: 'a', title: `${n}`, sendAt }));
  const notifications = [...later, { channel: 'a', title: 'Now' }];
  const { status, data } = await org.admin.post('/api/notifications/batch', { notifications });
  expect([status, data.length]).toEqual([202, 51]);
  await expect.poll(() => waiting(org.admin)).toEqual([]);
  expect((await history(org)).reverse()).toEqual(['Now', ...later.map(({ title }) => title)]);
});

test('a past time publishes now, and one that cannot be read is refused by name', async () => {
  const { admin } = await hub.org();
  const past = await schedule(admin, { sendAt: '2020-01-01' });
  expect([past.status, past.data.sendAt]).toEqual([201, undefined]);
  for (const sendAt of ['4070908800', 4070908800000, '2099-01-01', '2099-01-01 02:00+02:00'])
    expect((await schedule(admin, { sendAt })).data.sendAt).toBe(LATER);
  for (const sendAt of ['tomorrow', '2099-02-30', 12, true, []])
    expect((await schedule(admin, { sendAt })).meta.fields).toHaveProperty('sendAt');
});

test('an idempotency key schedules once, also after it was published or cancelled', async () => {
  const org = await hub.org();
  const once = (key: string, sendAt: string, replica = 0) =>
    schedule(org.admin.on(hub.replicas[replica]), { sendAt }, { 'idempotency-key': key });
  const sendAt = soon();
  const [a, b] = await Promise.all([once('a', sendAt), once('a', sendAt, 1)]);
  await expect.poll(() => history(org)).toEqual(['Later']);
  const c = await once('a', sendAt);
  expect([b.data.id, c.data.id, c.status]).toEqual([a.data.id, a.data.id, 202]);

  const { data } = await once('b', LATER);
  await org.admin.must('DELETE', `/api/notifications/${data.id}`);
  expect((await once('b', LATER)).data).toMatchObject({ id: data.id, title: '' });
  expect([await waiting(org.admin), await history(org)]).toEqual([[], ['Later']]);
});

test("the sender's rights are checked again, and a refusal fails in the outbox, where it can be retried", async () => {
  const org = await hub.org();
  const [kept, demoted, shutOut, gone] = await Promise.all([1, 2, 3, 4].map(() => org.user()));
  const key = await org.key();
  await org.privateChannel('vault', kept, shutOut);
  await schedule(kept, { channel: 'vault', title: 'Kept' });
  await schedule(kept, { channel: null, recipient: gone.id });
  await schedule(demoted);
  await schedule(shutOut, { channel: 'vault' });
  await schedule(key);
  await org.admin.must('PATCH', `/api/users/${demoted.id}`, { role: 'viewer' });
  await org.admin.must('DELETE', `/api/channels/vault/members/${shutOut.id}`);
  await org.admin.must('DELETE', `/api/users/${gone.id}`);
  await org.admin.must('DELETE', `/api/keys/${key.id}`);

  await bringForward(org);
  expect(await history(org)).toEqual(['Kept']);
  const { data } = await org.admin.get('/api/outbox?status=failed');
  expect(data.map(({ user, lastError }) => [user, lastError]).reverse()).toEqual([
    [kept.id, 'Its recipient was removed.'],
    [demoted.id, 'Its sender may no longer publish.'],
    [shutOut.id, 'Its sender is not a member of the private channel.'],
    [key.id, 'Its sender was removed.'],
  ]);

  await org.admin.must('PUT', `/api/channels/vault/members/${shutOut.id}`);
  await org.admin.must('POST', `/api/outbox/${data[1].id}/retry`);
  await expect.poll(() => history(org)).toEqual(['Later', 'Kept']);
});

test('its key replaces when it is published, by the rights that its sender has then', async () => {
  const org = await hub.org();
  const demoted = await org.user('admin');
  for (const key of ['a', 'b']) await org.admin.publish({ key, title: `Old ${key}` });
  await schedule(await org.user('admin'), { key: 'a', title: 'New a' });
  await schedule(demoted, { key: 'b', title: 'New b' });
  await org.admin.must('PATCH', `/api/users/${demoted.id}`, { role: 'member' });
  expect(await org.admin.titles('/api/inbox')).toEqual(['Old b', 'Old a']);
  await bringForward(org);
  expect(await org.admin.titles('/api/inbox')).toEqual(['New b', 'New a', 'Old b']);
});

test('it goes with its channel and with its org', async () => {
  const org = await hub.org();
  await org.admin.publish({ channel: 'doomed' });
  await schedule(org.admin, { channel: 'doomed' });
  await schedule(org.admin, { title: 'Elsewhere' });
  await org.admin.must('DELETE', '/api/channels/doomed');
  await expect.poll(() => waiting(org.admin)).toEqual(['Elsewhere']);
  await hub.operator.must('DELETE', `/api/orgs/${org.slug}`);
  await expect
    .poll(() => hub.database.kept().query('SELECT 1 FROM rowcast_outbox WHERE org = ?', org.slug))
    .toEqual([]);
});

test('an org has at most MAX_SCHEDULED, which page soonest first', async () => {
  const org = await hub.org();
  const sendAt = (n: number) => Date.parse(LATER) - (n >> 1) * 1000;
  const stored = await org.admin.publishMany(59, (n) => ({ sendAt: sendAt(n) }));
  const draft = { channel: 'a', title: 'Over' };
  const notifications = [draft, ...[1, 2].map(() => ({ ...draft, sendAt: LATER }))];
  expect((await org.admin.post('/api/notifications/batch', { notifications })).status).toBe(409);
  expect(await history(org)).toEqual([]);

  const listed = [];
  for (let before = ''; before !== null;) {
    const { data, meta } = await org.admin.get(`/api/scheduled?limit=7&before=${before}`);
    listed.push(...data);
    before = meta.next;
  }
  expect(listed).toEqual(stored.toSorted((a, b) => a.sendAt.localeCompare(b.sendAt)));

  const row = { ...draft, org: org.slug, send_at: LATER };
  const db = hub.database.connect();
  await insert(db, 'rowcast_publish', row);
  await expect(insert(db, 'rowcast_publish', row)).rejects.toThrow('MAX_SCHEDULED');
  expect((await schedule((await hub.org()).admin)).status).toBe(202);
});

test('a socket schedules too', async () => {
  const { admin } = await hub.org();
  const socket = await admin.socket({ channel: 'a' });
  socket.send({ type: 'publish', data: { channel: 'a', title: 'Later', sendAt: soon() } });
  const { data } = await socket.next('published');
  expect((await socket.next('notification')).data).toMatchObject({
    id: data.id,
    sendAt: data.sendAt,
  });
});

test('plain SQL schedules with its commit, and reads times as REST does', async () => {
  const org = await hub.org();
  const socket = await org.admin.socket({ channel: 'a' });
  const db = hub.database.connect();
  const publish = (fields: object) =>
    insert(db, 'rowcast_publish', { org: org.slug, channel: 'a', title: 'Later', ...fields });
  if (hub.database.url) await db.query(`SET TimeZone = 'Pacific/Auckland'`);
  await db.query('BEGIN');
  await publish({ title: 'Rolled back', send_at: soon() });
  await db.query('ROLLBACK');
  await publish({ title: 'Past', send_at: '2020-01-01' });
  const sendAt = soon();
  await db.query(
    `INSERT INTO rowcast_publish (org, channel, title, sendAt) VALUES (?, 'a', 'Soon', ?)`,
    ...[org.slug, sendAt],
  );
  expect((await socket.next('notification')).data).not.toHaveProperty('sendAt');
  expect((await socket.next('notification')).data).toMatchObject({
    title: 'Soon',
    sendAt,
    sender: null,
  });

  const times = [
    '4070908800',
    '4070908800000',
    '2099-01-01',
    '2099-01-01 00:00:00',
    '2099-01-01 02:00:00+02',
    '2098-12-31T18:30-05:30',
    LATER,
  ];
  for (const send_at of times) await publish({ send_at });
  const { data: viaRest } = await schedule(org.admin, { channel: 'a' });
  const content = (it: object) => JSON.stringify({ ...it, id: 0, sender: 0, createdAt: 0 });
  const { data } = await org.admin.get('/api/scheduled');
  expect(data.map(content)).toEqual([...times, 'REST'].map(() => content(viaRest)));
  for (const send_at of ['tomorrow', 'now', '12', '10:30', '2099-02-30', '2099-01-01 25:00'])
    await expect(publish({ send_at }), send_at).rejects.toThrow(/send_at|out of range/);
});

test('what fell due while no replica ran is published after a start', async () => {
  const own = await startHub();
  const { id } = await own.operator.publish();
  const { data } = await schedule(own.operator);
  await own.operator.must('POST', `/api/inbox/${id}/snooze`, { until: LATER });
  await own.replicas[0].stop('SIGKILL');
  for (const table of ['rowcast_outbox', 'rowcast_snoozes'])
    await own.database.query(`UPDATE ${table} SET due_at = 1`);
  const operator = own.operator.on(await own.serve());
  await expect
    .poll(async () => (await operator.get('/api/inbox?state=unread')).data.map((it) => it.id))
    .toEqual([data.id, id]);
});
