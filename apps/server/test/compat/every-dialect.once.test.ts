import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { Api } from '#testing/api';
import { useHub } from '#testing/hub';
import {
  connectAll,
  hears,
  joystick,
  klaxon,
  onEach,
  socketIo,
  stomp,
  stompLink,
  TRANSPORTS,
} from './clients.js';
import { valveTo } from './valve.js';

const APP = 'https://app.example.com';
const hub = useHub({
  replicas: 2,
  env: { MAX_BUFFERED_BYTES: '64KiB', HEARTBEAT_MS: '600000', ALLOWED_ORIGINS: APP },
});

test('one notification reaches every dialect and the native socket, and only its recipient', async () => {
  const org = await hub.org();
  const [user, other] = [await org.user('viewer'), await org.user()];
  const clients = await connectAll(user.on(hub.replicas[1]));
  const native = await user.on(hub.replicas[1]).socket({ inbox: true });

  await org.admin.publish({ recipient: other.id });
  await org.admin.must('POST', '/api/notify', { channel: 'general', payload: 'bare' });
  const published = await org.admin.publish({ recipient: user.id });

  expect(await clients.idsThrough(published)).toEqual(onEach(published));
  await native.hears(published);
  await native.close();
});

test('removing a user ends each of their connections on another replica', async () => {
  const org = await hub.org();
  const user = await org.user();
  const clients = await connectAll(user.on(hub.replicas[1]));

  await org.admin.must('DELETE', `/api/users/${user.id}`);
  await org.admin.publish();

  await clients.closed();
  expect(clients.ids()).toEqual(onEach());
});

test('stalled readers are not written to, hold up no one, and catch up in order', async () => {
  const org = await hub.org();
  const user = await org.user();
  const valve = await valveTo(hub.replicas[1]);
  const stalled = await connectAll(user.on(valve));
  const healthy = await klaxon(user.on(hub.replicas[1]));
  const first = await org.admin.publish({ recipient: user.id });
  await stalled.idsThrough(first);

  valve.shut();
  // More than the kernel's buffers take.
  const message = 'x'.repeat(16_000);
  const backlog = await org.admin.publishMany(400, () => ({
    channel: null,
    recipient: user.id,
    message,
  }));
  const last = backlog.at(-1);
  await hears(healthy, last);
  const sockets = async () =>
    (await user.get(`/api/notifications/${last.id}/delivery`)).data.sockets;
  // Klaxon's frames hold no message, so even its stalled client has room for them.
  await expect.poll(sockets).toBe(2);

  valve.open();
  expect(await stalled.idsThrough(last)).toEqual(onEach(first, ...backlog));
  await expect.poll(sockets).toBe(Object.keys(TRANSPORTS).length + 1);
}, 180_000);

describe('the cookie', () => {
  const byCookie = {
    Klaxon: klaxon,
    Joystick: joystick,
    'Socket.IO': (api: Api, extraHeaders: any) => socketIo(api, { extraHeaders }),
    STOMP: (api: Api, headers: object) =>
      stomp(api, 'raw', { webSocketFactory: () => stompLink(api.url, 'raw', headers) }),
  };

  test.each(Object.entries(byCookie))(
    'counts on %s only from a trusted origin',
    async (_, open) => {
      const org = await hub.org();
      const user = await org.user();
      const from = (origin: string) =>
        open(hub.anonymous, { origin, cookie: `jwtToken=${user.token}` });

      const trusted = [await from(APP), await from(hub.url)];
      const refusal = from('https://elsewhere.example.com').then(
        async (client) => ({ ...(await client.closed), heard: client.ids() }),
        (error) => ({ reason: error.message, heard: [] }),
      );
      const published = await org.admin.publish({ recipient: user.id });

      for (const client of trusted) await hears(client, published);
      expect(await refusal).toMatchObject({
        reason: expect.stringContaining('this origin'),
        heard: [],
      });
    },
  );

  test('counts on SockJS over HTTP only with the request that brings CONNECT', async () => {
    const user = await (await hub.org()).user();
    const cookie = `jwtToken=${user.token}`;
    const replyTo = async (session: string, sendHeaders: object) => {
      const base = `/chats/000/${session}`;
      await hub.anonymous.post(`${base}/xhr`, undefined, { cookie });
      await hub.anonymous.post(
        `${base}/xhr_send`,
        ['CONNECT\naccept-version:1.2\n\n\0'],
        sendHeaders,
      );
      return (await hub.anonymous.post(`${base}/xhr`)).body;
    };

    expect(await replyTo('own', { cookie, origin: APP })).toContain('CONNECTED');
    expect(await replyTo('foreign', { cookie, origin: 'https://elsewhere.example.com' })).toContain(
      'this origin',
    );
    expect(await replyTo('bare', {})).toContain('code:unauthorized');
  });
});

test.each([
  ['GET', '/socket.io/?EIO=4&transport=polling'],
  ['GET', '/chats/info'],
  ['POST', '/chats/000/cors/xhr'],
])('%s %s may be read by the allowed origins alone', async (method, path) => {
  const allowed = async (origin: string) =>
    (
      await hub.anonymous.request(method, path.replace('cors', origin.slice(8, 11)), undefined, {
        origin,
      })
    ).headers;

  const headers = await allowed(APP);
  expect(headers.get('access-control-allow-origin')).toBe(APP);
  expect(headers.get('access-control-allow-credentials')).toBe('true');
  expect((await allowed('https://elsewhere.example.com')).has('access-control-allow-origin')).toBe(
    false,
  );
});

test('no transport closes the socket of another that is slow to authenticate', async () => {
  const org = await hub.org();
  const user = await org.user();
  // Twice the time after which Socket.IO and Nest drop an upgrade that they do not know.
  const slowly = new Promise<void>((resolve) => setTimeout(resolve, 2000));
  const late = async (opening: ReturnType<typeof klaxon>) => {
    const [socket] = await Promise.all([opening, slowly]);
    socket.send({ type: 'auth', token: user.token });
    return socket;
  };
  const link = stompLink(hub.url, 'raw') as WebSocket;
  const stompReply = once(link, 'message');

  const clients = await Promise.all([
    late(klaxon(hub.anonymous)),
    late(joystick(hub.anonymous)),
    socketIo(user, {
      transports: ['websocket'],
      auth: (give) => slowly.then(() => give({ token: user.token })),
    }),
  ]);
  link.send(`CONNECT\naccept-version:1.2\nAuthorization:Bearer ${user.token}\n\n\0`);
  const published = await org.admin.publish();

  for (const client of clients) await hears(client, published);
  expect(String(await stompReply)).toMatch(/^CONNECTED\n/);
  link.terminate();
});

test.each(['/nowhere', '/chats/0/0/0/websocket', '/api/a/b/socket.io/', '/socket.io/'])(
  'an upgrade at %s is closed',
  async (path) => {
    const [error] = await once(new WebSocket(hub.url.replace('http', 'ws') + path), 'error');
    expect(error.message).toMatch(/hang up|ECONNRESET|400/);
  },
);

test("a request that offers HTTP/2, as Java's client does, is answered over HTTP/1.1", async () => {
  const headers = {
    ...hub.operator.headers,
    connection: 'Upgrade, HTTP2-Settings',
    upgrade: 'h2c',
  };
  const sending = request(`${hub.url}/api/notifications`, {
    method: 'POST',
    headers,
    agent: false,
  });
  const [response] = await once(sending.end('{"channel":"general","title":"Hi"}'), 'response');

  expect(await json(response)).toMatchObject({ success: true, data: { title: 'Hi' } });
});

test('their routes are documented under their own tags, in their own shapes', async () => {
  const { paths } = (await hub.anonymous.get('/api/openapi.json')).body;
  const operations = Object.values<any>(paths).flatMap((item) => Object.values<any>(item));
  const under = (tag: string) => operations.filter(({ tags }) => tags.includes(tag));

  expect([under('Joystick').length, under('STOMP').length]).toEqual([3, 5]);
  for (const { responses } of [...under('Joystick'), ...under('STOMP')]) {
    for (const { content } of Object.values<any>(responses)) {
      expect(content['application/json'].schema.$ref).toMatch(
        /\/(Joystick|PocketBase|Spring|Recientes)\w*$/,
      );
    }
  }
});

test('a stop delivers what was accepted and closes every connection, stalled or anonymous', async () => {
  const org = await hub.org();
  const user = await org.user();
  const stopping = hub.replicas[1];
  const valve = await valveTo(stopping);
  const [clients] = await Promise.all([connectAll(user.on(stopping)), connectAll(user.on(valve))]);
  const anonymous = stompLink(stopping.url, 'raw') as WebSocket;
  await once(anonymous, 'open');
  const anonymousClosed = once(anonymous, 'close');
  await new Api(stopping.url).get('/socket.io/?EIO=4&transport=polling');
  valve.shut();
  const published = await org.admin.publish({ recipient: user.id });

  expect(await stopping.stop()).toBe(0);

  await clients.closed();
  expect(clients.ids()).toEqual(onEach(published));
  expect((await anonymousClosed)[0]).toBe(1012);
  for (const { logs } of hub.replicas)
    expect(logs.filter(({ level }) => level === 'error')).toEqual([]);
});

let quick: ReturnType<typeof hub.serve> | undefined;

test.each(['/api/ws', '/ws/notifications', '/chats/websocket', '/chats/000/session/websocket'])(
  'a quiet WebSocket on %s is pinged',
  async (path) => {
    quick ??= hub.serve({ HEARTBEAT_MS: '200' });
    const ws = new WebSocket((await quick).url.replace('http', 'ws') + path, {
      headers: hub.operator.headers,
    });
    onTestFinished(() => ws.terminate());
    expect(await once(ws, 'ping')).toEqual([Buffer.alloc(0)]);
  },
);
