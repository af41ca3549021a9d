import { expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { useHub } from '#testing/hub';

// The shortest retention sets the pace of pruning. A short one for transients could beat their delivery.
const hub = useHub({ replicas: [{}, { AUDIT_RETENTION: '1s' }] });

const unread = async (api: Api) => (await api.must('GET', '/api/inbox/count')).data.unread;
const events = (socket) => socket.ofType('event').map(({ kind, id }) => [kind, id]);

test('a direct notification reaches its recipient alone, and is in the sent list of its sender', async () => {
  const org = await hub.org();
  const [sender, recipient, other] = [await org.user(), await org.user('viewer'), await org.user()];
  const sockets = await Promise.all(
    [sender, recipient, other, org.admin].map((it) =>
      it.on(hub.replicas[1]).socket({ channel: '*' }),
    ),
  );
  const direct = await sender.publish({ recipient: recipient.account.email, title: 'direct' });
  const last = await sender.publish({ title: 'all' });
  for (const socket of sockets) await socket.hears(last);

  expect(sockets.map((socket) => socket.titles)).toEqual([
    ['all'],
    ['direct', 'all'],
    ['all'],
    ['all'],
  ]);
  expect(await recipient.titles('/api/inbox')).toEqual(['all', 'direct']);
  expect(await sender.titles('/api/inbox')).toEqual(['all']);
  expect(await sender.titles('/api/notifications?sent=true')).toEqual(['all', 'direct']);
  expect(await other.titles('/api/notifications')).toEqual(['all']);
  expect(await org.admin.titles('/api/notifications?scope=org')).toEqual(['all', 'direct']);
  expect((await other.get(`/api/notifications/${direct.id}`)).status).toBe(404);
  expect((await other.post(`/api/inbox/${direct.id}/read`)).status).toBe(404);
  expect((await sender.post(`/api/inbox/${direct.id}/read`)).status).toBe(404);
});

test('a transient notification reaches every replica, leaves no trace, and spoils no cursor', async () => {
  const { admin } = await hub.org();
  const since = (await admin.publish({ title: 'before' })).cursor;
  const sockets = await Promise.all(hub.replicas.map((it) => admin.on(it).socket({ inbox: true })));
  const transient = await admin.publish({ channel: 'typing', transient: true });
  for (const socket of sockets) await socket.hears(transient);
  const replay = await admin.socket({ channel: '*', since });
  await sockets[1].close();

  expect(await admin.titles('/api/notifications')).toEqual(['before']);
  expect(await unread(admin)).toBe(1);
  expect((await admin.get(`/api/notifications/${transient.id}`)).status).toBe(404);
  expect((await admin.get('/api/channels')).data.map(({ name }) => name)).toEqual(['general']);
  const db = hub.database.connect();
  await db.query('UPDATE rowcast_feed SET created_at = created_at - 60000');
  await expect
    .poll(() => db.query(`SELECT id FROM rowcast_feed WHERE subject = '${transient.id}'`))
    .toEqual([]);

  const after = await admin.publish({ title: 'after' });
  const resumed = await Promise.all(
    [sockets[1].cursor, transient.cursor].map((it) => admin.socket({ inbox: true, since: it })),
  );
  for (const socket of [replay, ...resumed]) {
    await socket.hears(after);
    expect([socket.titles, socket.ofType('reset')]).toEqual([['after'], []]);
  }
});

test('publishing to a channel, and reading all, write no row for each user or item', async () => {
  const org = await hub.org();
  const [user] = [await org.user(), await org.user()];
  await org.admin.publishMany(300);
  expect(await unread(user)).toBe(300);
  await user.must('POST', '/api/inbox/bulk', { action: 'read', all: true });
  expect([await unread(user), await unread(org.admin), await unread(await org.user())]).toEqual([
    0, 300, 0,
  ]);
  expect(
    await hub.database
      .connect()
      .query(`SELECT seq FROM rowcast_item_states WHERE org = '${org.slug}'`),
  ).toEqual([]);
});

test("each change tells that user's own connections once, and can be replayed", async () => {
  const org = await hub.org();
  const user = await org.user('viewer');
  const [{ id }, second] = await org.admin.publishMany(2);
  const [mine, theirs] = [
    await user.on(hub.replicas[1]).socket({ inbox: true }),
    await org.admin.socket({ channel: '*' }),
  ];
  const since = mine.cursor;
  for (const action of [
    'ack',
    'read',
    'read',
    'unread',
    'dismiss',
    'restore',
    'archive',
    'restore',
  ]) {
    await user.must('POST', `/api/inbox/${id}/${action}`);
  }
  const bulk = await user.post('/api/inbox/bulk', {
    action: 'read',
    ids: [id, second.id, 'unknown'],
  });
  expect(bulk.data).toEqual({ updated: 2, skipped: ['unknown'] });
  await user.must('POST', '/api/inbox/bulk', { action: 'archive', all: true });
  const last = await org.admin.publish();
  const replayed = await user.socket({ inbox: true, since });
  for (const socket of [mine, theirs, replayed]) await socket.hears(last);

  const kinds = ['viewed', 'viewed', 'dismissed', 'dismissed', 'archived', 'archived'];
  expect(events(mine)).toEqual([
    ...kinds.map((kind) => [`item.${kind}`, id]),
    ['bulk.updated', user.id],
    ['bulk.updated', user.id],
  ]);
  expect(mine.ofType('event')[0].data).toEqual({
    delivered: true,
    read: true,
    dismissed: false,
    archived: false,
  });
  expect(replayed.ofType('event')).toEqual(mine.ofType('event'));
  expect(events(theirs)).toEqual([]);
});

test('what is not dismissible stays, singly and in bulk', async () => {
  const { admin } = await hub.org();
  const [sticky, plain] = [
    await admin.publish({ title: 'sticky', dismissible: false }),
    await admin.publish(),
  ];
  expect((await admin.post(`/api/inbox/${sticky.id}/dismiss`)).status).toBe(409);
  const bulk = await admin.post('/api/inbox/bulk', {
    action: 'dismiss',
    ids: [sticky.id, plain.id],
  });
  expect(bulk.data).toEqual({ updated: 1, skipped: [sticky.id] });
  await admin.must('POST', '/api/inbox/bulk', { action: 'dismiss', all: true });
  expect([await admin.titles('/api/inbox'), await unread(admin)]).toEqual([['sticky'], 1]);
});

test.each([
  ['/api/inbox/bulk', { action: 'read' }, 'ids'],
  ['/api/inbox/bulk', { action: 'read', ids: ['a'], all: true }, 'ids'],
  ['/api/inbox/bulk', { action: 'burn', all: true }, 'action'],
  ['/api/inbox/a/burn', undefined, 'action'],
])('POST %s %j is refused by name', async (path, body, field) => {
  expect(Object.keys((await hub.operator.post(path, body)).meta.fields)).toEqual([field]);
});

test('preferences filter an open inbox subscription on another replica, but not critical or named channels', async () => {
  const { admin } = await hub.org();
  const elsewhere = admin.on(hub.replicas[1]);
  const [inbox, named] = [
    await elsewhere.socket({ inbox: true }),
    await elsewhere.socket({ channels: ['noise', 'picky'] }),
  ];
  const saved = await admin.put('/api/inbox/preferences', {
    channels: [
      { channel: 'Noise', muted: true },
      { channel: 'picky', minPriority: 'high' },
    ],
  });
  expect(saved.data.channels).toEqual([
    { channel: 'noise', muted: true, minPriority: 'low' },
    { channel: 'picky', muted: false, minPriority: 'high' },
  ]);
  expect((await elsewhere.get('/api/inbox/preferences')).data).toEqual(saved.data);

  const sent = ['noise high', 'picky medium', 'picky high', 'noise critical'];
  const published = await admin.publishMany(4, (index) => ({
    title: sent[index],
    channel: sent[index].split(' ')[0],
    priority: sent[index].split(' ')[1],
  }));
  for (const socket of [inbox, named]) await socket.hears(published[3]);
  expect([inbox.titles, named.titles]).toEqual([sent.slice(2), sent]);
  expect(await admin.titles('/api/inbox')).toEqual(sent.slice(2).reverse());
});

test('two tabs that race on two replicas, and ask again on each event, end with the same badge', async () => {
  const { admin } = await hub.org();
  const items = await admin.publishMany(10);
  const tabs = [];
  for (const api of hub.replicas.map((it) => admin.on(it))) {
    const tab = {
      api,
      socket: await api.socket({ inbox: true }),
      badge: -1,
      asking: Promise.resolve(),
    };
    tab.socket.on(
      'frame',
      () => (tab.asking = tab.asking.then(async () => void (tab.badge = await unread(api)))),
    );
    tabs.push(tab);
  }
  await Promise.all(
    items.flatMap(({ id }, index) =>
      tabs.map(({ api }, tab) =>
        api.post(`/api/inbox/${id}/${(index + tab) % 3 ? 'read' : 'unread'}`),
      ),
    ),
  );
  const last = await admin.publish();
  for (const tab of tabs) await tab.socket.hears(last).then(() => tab.asking);
  const { length } = await admin.titles('/api/inbox?state=unread');
  expect(tabs.map(({ badge }) => badge)).toEqual([length, length]);
});

test('delivery adds up sockets over replicas, and users who acknowledged and read', async () => {
  const org = await hub.org();
  const [acks, reads, readsAll] = [await org.user(), await org.user(), await org.user()];
  const sockets = [
    await acks.socket({ inbox: true }),
    await acks.on(hub.replicas[1]).socket({ channel: 'general', inbox: true }),
  ];
  await reads.on(hub.replicas[1]).socket({ channel: '*' });
  await readsAll.socket({ channel: 'other' });
  const { id } = await org.admin.publish();
  const delivery = async () => (await org.admin.get(`/api/notifications/${id}/delivery`)).data;
  await expect.poll(delivery).toEqual({ sockets: 3, delivered: 0, read: 0 });

  for (const socket of sockets) socket.send({ type: 'ack', ids: [id] });
  await reads.must('POST', `/api/inbox/${id}/read`);
  await readsAll.must('POST', '/api/inbox/bulk', { action: 'read', all: true });
  // It predates this user, who therefore has it as read without ever having read it.
  await (await org.user()).must('POST', '/api/inbox/bulk', { action: 'read', all: true });
  await expect.poll(delivery).toEqual({ sockets: 3, delivered: 3, read: 2 });
});
