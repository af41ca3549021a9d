import { readFileSync } from 'node:fs';
import EventSource from 'eventsource';
import { io } from 'socket.io-client';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { Api } from '#testing/api';
import { useHub } from '#testing/hub';
import { Socket } from '#testing/listeners';
import { startNginx } from './nginx.js';

const { TRUST_PROXY } = parse(readFileSync('docker-compose.yml', 'utf8')).services['hub-1']
  .environment;

// As Compose starts them: together, on an empty folder, with no password chosen.
const hub = useHub({ replicas: 0, env: { TRUST_PROXY, ADMIN_PASSWORD: undefined } });
let proxy: Awaited<ReturnType<typeof startNginx>>;
let credentials: object;
let admin: Api;

beforeAll(async () => {
  hub.replicas.push(...(await Promise.all([hub.serve(), hub.serve()])));
  proxy = await startNginx(hub.replicas);
  const printed = [
    ...hub.replicas
      .map((it) => it.output)
      .join('')
      .matchAll(/Password +(\S+)/g),
  ];
  expect(printed).toHaveLength(1);
  credentials = { email: 'admin@example.com', password: printed[0][1] };
  admin = await hub.login(credentials, proxy);
});
afterAll(() => proxy?.stop());

/** The replicas that answered requests for this path, once all of them are logged. */
async function replicasOf(path: string, requests: number) {
  const entries = () =>
    proxy
      .log()
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
      .filter((it) => it.path === path);
  await expect.poll(entries).toHaveLength(requests);
  return new Set(entries().map((it) => it.replica));
}

test('requests are spread over both replicas', async () => {
  for (let count = 0; count < 20; count++) await admin.must('GET', '/api/auth/me');
  expect((await replicasOf('/api/auth/me', 20)).size).toBe(2);
});

test.each(['/socket.io/', '/api/orders/socket.io/', '/chats/info'])(
  'polling at %s stays on one replica, and its query is not logged',
  async (path) => {
    for (let count = 0; count < 20; count++) await admin.get(`${path}?token=secret-${count}`);
    expect((await replicasOf(path, 20)).size).toBe(1);
    expect(proxy.log()).not.toContain('secret-');
  },
);

test('WebSockets and event streams hear a publish at once', async () => {
  const listeners = [await admin.socket({ channel: 'general' }), await admin.stream()];
  await listeners[1].next('subscribed');
  const published = await admin.publish();
  for (const listener of listeners) {
    expect((await listener.hears(published)).cursor).toBe(published.cursor);
    await listener.close();
  }
});

test('a Socket.IO client that only polls keeps its session', async () => {
  const client = io(proxy.url, {
    transports: ['polling'],
    reconnection: false,
    auth: { token: admin.token },
  });
  onTestFinished(() => void client.close());
  const titles: string[] = [];
  client.on('notification', ({ title }) => titles.push(title));
  await expect.poll(() => client.connected).toBe(true);
  for (const title of ['one', 'two', 'three']) {
    await admin.publish({ recipient: admin.id, title });
    await expect.poll(() => titles.at(-1)).toBe(title);
  }
});

test("the cookie counts from the proxy's own origin, and no header can vouch for another", async () => {
  const browser = new Api(proxy.url);
  const login = await browser.post('/api/auth/login', credentials, { origin: proxy.url });
  const cookie = login.headers.get('set-cookie')!.split(';')[0];
  const socket = await Socket.open(`${proxy.url}/ws`, { cookie, origin: proxy.url });
  await socket.next('connected');
  await socket.close();

  const createKey = (headers: object) =>
    browser.post('/api/keys', { name: 'Scanner', role: 'member' }, { cookie, ...headers });
  const foreign = { origin: 'http://other.example', 'x-forwarded-host': 'other.example' };
  expect((await createKey(foreign)).status).toBe(403);
  expect((await createKey({ origin: proxy.url, 'x-forwarded-for': '192.0.2.7' })).status).toBe(201);
  const { data } = await admin.get('/api/audit?action=key.created');
  expect(data[0].address).toBe('127.0.0.1');
});

test('a token as long as one that lists 200 groups reaches the hub', async () => {
  const { status, body } = await new Api(proxy.url, 'x'.repeat(15_000)).get('/api/auth/me');
  expect([status, body.error]).toEqual([401, 'This token is not valid.']);
});

test('a large batch passes, and one over the limit is refused by the hub', async () => {
  const batch = (count: number) => ({
    notifications: Array(count).fill({
      channel: 'bulk',
      title: 'Big',
      message: 'x'.repeat(10_000),
    }),
  });
  expect((await admin.post('/api/notifications/batch', batch(200))).status).toBe(201);
  // Often, since the refusal races with the rest of the body.
  for (let count = 0; count < 10; count++) {
    const refused = await admin.post('/api/notifications/batch', batch(900));
    expect(refused).toMatchObject({ status: 413, meta: { code: 'too_large' } });
  }
});

test('when a replica dies, its clients resume on the other with nothing missed', async () => {
  const sockets: Socket[] = [];
  for (let count = 0; count < 8; count++) sockets.push(await admin.socket({ channel: 'dock' }));
  await hub.replicas[0].stop('SIGKILL');
  const { cursor: since } = await Promise.race(sockets.map((it) => it.closed.then(() => it)));

  await admin.publish({ channel: 'dock', title: 'first' });
  const last = await admin.publish({ channel: 'dock', title: 'second' });
  const resumed = await admin.socket({ channel: 'dock', since });
  await resumed.hears(last);
  expect(resumed.titles).toEqual(['first', 'second']);
});

test('an EventSource waits while no replica is up, and then misses nothing', async () => {
  const source = new EventSource(`${proxy.url}/api/stream?channel=yard`, {
    headers: admin.headers,
  });
  onTestFinished(() => source.close());
  const frames: any[] = [];
  let opened = 0;
  source.onopen = () => opened++;
  source.onmessage = ({ data }) => frames.push(JSON.parse(data));
  await expect.poll(() => frames.at(-1)?.type).toBe('subscribed');

  await Promise.all(hub.replicas.map((it) => it.stop()));
  await expect.poll(() => opened).toBeGreaterThan(1);
  const origin = 'https://app.example';
  const waiting = await admin.get('/api/stream', { accept: 'text/event-stream', origin });
  expect([waiting.status, waiting.body]).toEqual([200, 'retry: 2000\n\n']);
  expect(waiting.headers.get('access-control-allow-origin')).toBe(origin);
  expect((await admin.get('/api/stream')).status).toBe(502);

  const back = await hub.serve({ PORT: new URL(hub.replicas[1].url).port });
  const { id } = await admin.on(back).publish({ channel: 'yard' });
  await expect.poll(() => frames.at(-1).data?.id).toBe(id);
});
