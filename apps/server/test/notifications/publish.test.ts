import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { useSharedHub } from '#testing/hub';

const hub = useSharedHub();
const PATH = '/api/notifications';

test('a notification is answered, stored and counted with its defaults', async () => {
  const key = await (await hub.org()).key();
  const created = await key.post(PATH, { channel: 'dock-4', title: 'Late' });
  expect(created.status).toBe(201);
  expect(created.body).toEqual({
    success: true,
    meta: { cursor: expect.any(String) },
    data: {
      id: expect.any(String),
      channel: 'dock-4',
      recipient: null,
      recipientEmail: null,
      title: 'Late',
      message: '',
      priority: 'medium',
      type: 'info',
      source: null,
      tags: [],
      data: {},
      dismissible: true,
      transient: false,
      form: null,
      status: 'open',
      response: null,
      sender: { id: key.id, kind: 'key', name: 'member key', email: null, externalId: null },
      createdAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/),
      updatedAt: null,
    },
  });
  const elsewhere = key.on(hub.replicas[1]);
  expect((await elsewhere.get(`${PATH}/${created.data.id}`)).data).toEqual(created.data);
  await elsewhere.publish({ channel: 'dock-4' });
  expect((await key.get('/api/channels')).data).toMatchObject([
    { name: 'dock-4', visibility: 'open', notificationCount: 2 },
  ]);
});

test('an idempotency key that races over two replicas publishes once, and all get the first result', async () => {
  const key = await (await hub.org()).key();
  const responses = await Promise.all(
    Array.from({ length: 20 }, (_, index) =>
      key
        .on(hub.replicas[index % 2])
        .post(PATH, { channel: 'a', title: `Try ${index}` }, { 'idempotency-key': 'k' }),
    ),
  );
  const { data: stored } = await key.get(PATH);
  expect(stored).toHaveLength(1);
  for (const { status, data, meta } of responses) {
    expect({ status, data, cursor: meta.cursor }).toEqual({
      status: 201,
      data: stored[0],
      cursor: responses[0].meta.cursor,
    });
  }
  expect(responses.filter(({ meta }) => !meta.replayed)).toHaveLength(1);
});

test('a refused request does not use up its idempotency key', async () => {
  const key = await (await hub.org()).key();
  const headers = { 'idempotency-key': 'k' };
  expect((await key.post(PATH, { channel: 'a' }, headers)).status).toBe(400);
  expect((await key.post(PATH, { channel: 'a', title: 'Fixed' }, headers)).data.title).toBe(
    'Fixed',
  );
});

test('a batch is committed in order, all or none, and can be repeated safely', async () => {
  const key = await (await hub.org()).key();
  const notifications = Array.from({ length: 1000 }, (_, index) => ({
    channel: 'a',
    title: String(index),
    message: 'x'.repeat(1500),
  }));
  const send = (list: object[]) =>
    key.post(`${PATH}/batch`, { notifications: list }, { 'idempotency-key': 'k' });

  const unknown = await send([notifications[0], { recipient: 'nobody@example.com', title: 'x' }]);
  expect([unknown.status, Object.keys(unknown.meta.fields)]).toEqual([
    400,
    ['notifications.1.recipient'],
  ]);
  expect(Object.keys((await send([notifications[0], { channel: 'a' }])).meta.fields)).toEqual([
    'notifications.1.title',
  ]);
  expect((await send([...notifications, notifications[0]])).body.error).toBe(
    'notifications must have at most 1000 items.',
  );
  expect((await send([])).status).toBe(400);
  expect((await key.get('/api/channels')).data).toEqual([]);

  const { status, data } = await send(notifications);
  expect([status, data.map(({ title }) => title)]).toEqual([
    201,
    notifications.map(({ title }) => title),
  ]);
  expect((await send(notifications)).data).toEqual(data);
  expect((await key.get(`${PATH}?limit=1000`)).data).toEqual(data.toReversed());
});

const nested = (depth: number): object => (depth === 1 ? {} : { in: nested(depth - 1) });

test.each([
  ['title', { title: '🚚'.repeat(500) }, { title: 'x'.repeat(501) }, /at most 500 characters/],
  ['message', { message: 'é'.repeat(8192) }, { message: 'é'.repeat(8193) }, /at most 16384 bytes/],
  [
    'data',
    { data: { a: 'x'.repeat(16_376) } },
    { data: { a: 'x'.repeat(16_377) } },
    /at most 16384 bytes/,
  ],
  ['data', { data: nested(32) }, { data: nested(33) }, /32 levels/],
  ['channel', { channel: 'x'.repeat(63) }, { channel: 'x'.repeat(64) }, /1 to 63 bytes/],
  ['channel', { channel: '**' }, { channel: '*' }, /reserved/],
  ['channel', { recipient: null }, { recipient: 'admin@example.com' }, /only one/],
])('the limit on %s is exact, and its refusal names it', async (field, within, beyond, problem) => {
  const post = (fields: object) => hub.operator.post(PATH, { channel: 'a', title: 'x', ...fields });
  expect((await post(within)).data).toMatchObject(within);
  const refused = await post(beyond);
  expect([refused.status, refused.meta]).toEqual([
    400,
    { code: 'invalid', fields: { [field]: expect.stringMatching(problem) } },
  ]);
});

test('an oversized body gets 413 with its limit, before it is read', async () => {
  async function declare(path: string, length: number) {
    const headers = {
      ...hub.operator.headers,
      'content-length': length,
      'content-type': 'application/json',
    };
    const sending = request(hub.url + path, { method: 'POST', headers }).on('error', () => {});
    sending.flushHeaders();
    const [response] = await once(sending, 'response');
    return [response.statusCode, ((await json(response)) as any).error];
  }
  expect(await declare(PATH, 1_048_577)).toEqual([413, 'The body must be at most 1048576 bytes.']);
  expect(await declare(`${PATH}/batch`, 8_388_609)).toEqual([
    413,
    'The body must be at most 8388608 bytes.',
  ]);
});

test('a client that sends all of an oversized body still gets to read the 413', async () => {
  const body = 'x'.repeat(20 << 20);
  for (let round = 0; round < 5; round++)
    expect((await hub.operator.post(PATH, body)).status).toBe(413);
});

test('channels can be created ahead, once, and described', async () => {
  const { admin } = await hub.org();
  const created = await admin.post('/api/channels', {
    name: ' Dock/É 4 ',
    description: 'Arrivals',
  });
  expect([created.status, created.data]).toMatchObject([
    201,
    { name: 'dock/É 4', description: 'Arrivals', notificationCount: 0 },
  ]);
  expect((await admin.post('/api/channels', { name: 'DOCK/É 4' })).status).toBe(409);
  const changed = await admin.patch(`/api/channels/${encodeURIComponent('Dock/É 4')}`, {
    description: '',
  });
  expect((await admin.get('/api/channels')).data).toEqual([{ ...created.data, description: '' }]);
  expect(changed.data.description).toBe('');
});
