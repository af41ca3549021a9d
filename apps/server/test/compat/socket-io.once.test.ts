import { once } from 'node:events';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import type { Api } from '#testing/api';
import { useHub } from '#testing/hub';
import { hears, socketIo } from './clients.js';

const EVENTS = ['notification', 'newNotification', 'nueva_notificacion'];
const hub = useHub({ replicas: 2, env: { SOCKETIO_EVENTS: EVENTS.join() } });
const far = (api: Api) => api.on(hub.replicas[1]);

test('each name carries the native fields, the cursor and the unread count', async () => {
  const org = await hub.org();
  const user = await org.user();
  const client = await socketIo(far(user));

  const broadcast = await org.admin.publish({ title: 'Größe "1" \u2028 😀', data: { truck: 7 } });
  await hears(client, broadcast);
  const direct = await org.admin.publish({ recipient: user.id });

  const expected = EVENTS.map(() => [
    { ...broadcast, count: 1 },
    { ...direct, count: 2 },
  ]);
  await expect.poll(() => EVENTS.map(client.named)).toEqual(expected);
});

test('nothing is lost or reordered while it moves from polling to a WebSocket', async () => {
  const org = await hub.org();
  const client = await socketIo(far(org.admin));
  const published = [];
  do {
    const mixed = (index: number) => (index % 2 ? { channel: null, recipient: org.admin.id } : {});
    published.push(...(await org.admin.publishMany(10, mixed)));
  } while (client.socket.io.engine.transport.name !== 'websocket');

  await hears(client, published.at(-1));
  expect(client.ids()).toEqual(published.map(({ id }) => id));
});

test.each(['notifications', 'inbox', 'orders'])(
  'it also answers under /api/%s',
  async (service) => {
    const org = await hub.org();
    for (const transport of ['polling', 'websocket']) {
      const client = await socketIo(far(org.admin), {
        path: `/api/${service}/socket.io`,
        transports: [transport],
      });
      const published = await org.admin.publish();
      await hears(client, published);
      expect(client.ids()).toEqual([published.id]);
    }
  },
);

test('it serves the browser script, as any Socket.IO server does', async () => {
  expect((await hub.anonymous.get('/socket.io/socket.io.min.js')).body).toContain('Socket.IO v4');
  expect((await hub.anonymous.get('/socket.io/other.js')).status).toBe(400);
});

test('`since` resumes on another replica, and an unknown one gives `reset`', async () => {
  const { admin } = await hub.org();
  const { cursor } = await admin.publish();
  const missed = await admin.publishMany(3);

  const resumed = await socketIo(far(admin), { auth: { token: admin.token, since: cursor } });
  const lost = await socketIo(far(admin), { auth: { token: admin.token, since: '1-elsewhere' } });
  const live = await admin.publish();

  await Promise.all([hears(resumed, live), hears(lost, live)]);
  expect(resumed.ids()).toEqual([...missed, live].map(({ id }) => id));
  expect(lost.ids()).toEqual([live.id]);
  expect(lost.named('reset')).toEqual([{ reason: 'unknown', cursor: expect.any(String) }]);
});

test.each([
  [{}, /Send a token/, 'unauthorized'],
  [{ token: 'wrong' }, /token/, 'unauthorized'],
  [{ token: { nested: true } }, /token must be text/, 'invalid'],
])('the handshake %j is a connect_error that names the cause', async (auth, cause, code) => {
  const refusal = { message: expect.stringMatching(cause), data: { code } };
  await expect(socketIo(hub.anonymous, { auth })).rejects.toMatchObject(refusal);
});

test('another namespace is a connect_error with a code too', async () => {
  const joining = socketIo(hub.operator.on({ url: `${hub.url}/orders` }));
  await expect(joining).rejects.toMatchObject({ data: { code: 'not_found' } });
});

test('edits, withdrawals, answers and bare notifies are events, live and in a replay', async () => {
  const { admin } = await hub.org();
  const live = await socketIo(far(admin));
  const { id } = await admin.publish({ title: 'Dock 4', recipient: admin.id });
  const asked = await admin.publish({ form: { fields: [{ name: 'ok', type: 'yesno' }] } });
  await admin.must('PATCH', `/api/notifications/${id}`, { title: 'Dock 5' });
  await admin.must('PATCH', `/api/notifications/${id}`, { status: 'withdrawn' });
  await admin.must('POST', `/api/notifications/${asked.id}/answer`, { values: { ok: true } });
  await admin.must('POST', '/api/notify', { channel: 'orders', payload: '"42' });
  await expect.poll(() => live.named('position')).not.toEqual([]);

  const [{ cursor: since }] = live.named('position');
  const resumed = await socketIo(far(admin), { auth: { token: admin.token, since } });

  const cursor = expect.any(String);
  for (const client of [live, resumed]) {
    const notify = { channel: 'orders', payload: '"42', cursor };
    await expect.poll(() => client.named('notify')).toEqual([notify]);
    expect(client.ids()).toEqual([id, asked.id]);
    expect(client.named('item.updated')).toMatchObject([
      { id, title: 'Dock 5', status: 'open', cursor },
      { id, status: 'withdrawn', cursor },
    ]);
    expect(client.named('item.answered')).toMatchObject([{ id: asked.id, status: 'answered' }]);
  }
});

test('a revoked client tries again by itself, and is told why it cannot', async () => {
  const org = await hub.org();
  const key = await org.key();
  const { socket } = await socketIo(far(key), { reconnectionDelay: 10 });
  const refused = new Promise((resolve) => socket.on('connect_error', resolve));

  await org.admin.must('DELETE', `/api/keys/${key.id}`);

  expect(await refused).toMatchObject({
    message: expect.stringMatching(/key/),
    data: { code: 'unauthorized' },
  });
});

test('a client cannot pick rooms', async () => {
  const org = await hub.org();
  const user = await org.user();
  await org.privateChannel('board');
  const client = await socketIo(far(user), {
    auth: { token: `Bearer ${user.token}`, room: 'board' },
  });
  for (const event of ['join', 'subscribe', 'error']) client.socket.emit(event, 'board');

  await org.admin.publish({ channel: 'board' });
  const open = await org.admin.publish();

  await hears(client, open);
  expect(client.ids()).toEqual([open.id]);
});

test.each([
  ['a malformed packet', '4{"not":"a packet"'],
  ['an oversized packet', `42["${'x'.repeat(70_000)}"]`],
])('%s ends that connection alone', async (_, packet) => {
  const bystander = await socketIo(hub.operator);
  const ws = new WebSocket(`${hub.url.replace('http', 'ws')}/socket.io/?EIO=4&transport=websocket`);
  await once(ws, 'message');
  ws.send(packet);
  await once(ws, 'close');

  const published = await hub.operator.publish();
  await hears(bystander, published);
  expect(bystander.socket.connected).toBe(true);
});

test('a client that keeps asking for other namespaces is closed', async () => {
  const client = await socketIo(hub.operator, { reconnection: false, transports: ['websocket'] });

  for (let count = 0; count < 40; count++) client.socket.io.engine.write(`0/other-${count},`);

  expect(await client.closed).toBe('transport close');
});
