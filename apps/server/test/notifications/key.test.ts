import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useHub } from '#testing/hub';
import { setUp } from '../plain-sql/support.js';

const hub = useHub({ replicas: 2 });

const stored = async (api, { id }) => (await api.must('GET', `/api/notifications/${id}`)).data;
const unread = async (api) => (await api.must('GET', '/api/inbox/count')).data.unread;

test('the newer one is unread, and the older is withdrawn with all else as it was', async () => {
  const org = await hub.org();
  const [sender, reader] = [await org.key(), await org.user('viewer')];
  const socket = await reader.on(hub.replicas[1]).socket({ inbox: true });
  const { cursor, ...firing } = await sender.publish({
    key: 'disk "1"',
    title: 'Full \\ "é😀"\n\u0001',
    tags: ['a\tb'],
    url: '/disk',
    data: { z: 1.5, 2: null, key: 'x', status: 'open', updatedAt: null, text: '\n\u001f' },
  });
  await reader.must('POST', `/api/inbox/${firing.id}/read`);
  const resolved = await sender.publish({ key: ' disk "1" ', title: 'Resolved' });

  const withdrawn = {
    ...firing,
    status: 'withdrawn',
    updatedAt: expect.stringMatching(/Z$/),
    replacedBy: resolved.id,
  };
  expect(await stored(reader, firing)).toEqual(withdrawn);
  expect(await socket.next((it) => it.kind === 'item.updated')).toMatchObject({
    id: firing.id,
    data: withdrawn,
  });
  expect(socket.titles).toEqual([firing.title, 'Resolved']);
  expect([await reader.titles('/api/inbox'), await unread(reader)]).toEqual([['Resolved'], 1]);
  expect(await reader.titles('/api/notifications?q=full')).toEqual([firing.title]);

  const resumed = await reader.socket({ inbox: true, since: cursor });
  expect((await resumed.next((it) => it.kind === 'item.updated')).data).toEqual(withdrawn);
});

test('a key belongs to one org and one channel or recipient, and spares an answered form', async () => {
  const [org, other] = [await hub.org(), await hub.org()];
  const { admin } = org;
  const key = 'k';
  const form = { fields: [{ name: 'ok', type: 'yesno' }] };
  const asked = await admin.publish({ key, title: 'Answered', form });
  await admin.must('POST', `/api/notifications/${asked.id}/answer`, { values: { ok: true } });
  await admin.publish({ title: 'No key', data: { key } });
  await admin.publish({ key, title: 'Old direct', recipient: admin.id });
  await admin.publish({ key, title: 'Direct', recipient: admin.id });
  await admin.publish({ key, title: 'Yard', channel: 'yard' });
  await admin.publish({ key, title: 'General' });
  await other.admin.publish({ key });
  expect(await admin.titles('/api/inbox')).toEqual([
    'General',
    'Yard',
    'Direct',
    'No key',
    'Answered',
  ]);

  const transient = { channel: 'a', title: 'x', key, transient: true };
  expect((await admin.post('/api/notifications', transient)).meta.fields).toHaveProperty('key');
});

test('of racing publishes on two replicas, one stays open', async () => {
  const { admin } = await hub.org();
  await Promise.all(
    Array.from({ length: 30 }, (_, at) => admin.on(hub.replicas[at % 2]).publish({ key: 'flap' })),
  );
  const all = (await admin.get('/api/notifications')).data;
  expect(all.map((it) => it.replacedBy)).toEqual([
    undefined,
    ...all.slice(0, -1).map((it) => it.id),
  ]);
  expect(await unread(admin)).toBe(1);
});

test('members replace their own, admins and plain SQL any, and counts stay exact', async () => {
  const { org, publish } = await setUp(hub);
  const senders = { one: await org.key(), two: await org.key(), admin: org.admin, sql: null };
  const reader = await org.key('viewer');
  const draft = fc.record({
    key: fc.constantFrom('a', 'b'),
    priority: fc.constantFrom('low', 'high'),
  });
  const step = fc.record({
    by: fc.constantFrom('one', 'one', 'two', 'two', 'admin', 'sql'),
    drafts: fc.array(draft, { minLength: 1, maxLength: 3 }),
    thenRaise: fc.boolean(),
  });
  let open: { by: string; key: string; title: string }[] = [];
  let serial = 0;
  const property = fc.asyncProperty(step, async ({ by, drafts, thenRaise }) => {
    const notifications = drafts.map((it) => ({ ...it, channel: 'alerts', title: `${++serial}` }));
    if (by === 'sql') for (const row of notifications) await publish(row);
    else await senders[by].must('POST', '/api/notifications/batch', { notifications });
    for (const { key, title } of notifications) {
      const stands = (it) => it.key !== key || !['admin', 'sql', it.by].includes(by);
      open = [{ by, key, title }, ...open.filter(stands)];
    }
    const { data } = await reader.get('/api/inbox');
    expect(data.map((it) => it.title)).toEqual(open.map((it) => it.title));
    if (thenRaise)
      await org.admin.must('PATCH', `/api/notifications/${data[0].id}`, { priority: 'critical' });
    expect(await unread(reader)).toBe(open.length);
  });
  await fc.assert(property, { seed: 15, numRuns: 40, endOnFailure: true });
});
