import { expect, test } from 'vitest';
import { Api } from '#testing/api';
import { ADMIN, startHub } from '#testing/hub';
import { Socket } from '#testing/listeners';

test('the first start prints credentials and a curl line that work, and no later one does', async () => {
  const hub = await startHub({ replicas: 0, plain: true, env: { ADMIN_PASSWORD: undefined } });
  const first = await hub.serve();
  const [, password] = await first.prints(/Password +(\S+)/);
  const [, url, authorization, body] = await first.prints(
    /curl (\S+) -H "Authorization: (.+?)" -d '(.+)'/,
  );
  const admin = await hub.login({ email: ADMIN.email, password }, first);
  const socket = await admin.socket({ channel: 'general' });
  expect((await fetch(url, { method: 'POST', headers: { authorization }, body })).status).toBe(201);
  await socket.next('notification');
  await first.stop();

  const second = await hub.serve();
  expect(second.output).not.toMatch(/Password|rck_/);
  const resumed = await admin
    .on(second)
    .socket({ channel: 'general', since: socket.ofType('subscribed')[0].cursor });
  expect(await resumed.next('notification')).toEqual(socket.ofType('notification')[0]);
});

test('a stop answers every write that it stores, closes sockets with 1012 and ends streams', async () => {
  const hub = await startHub();
  const [socket, stream] = [
    await hub.operator.socket({ channel: 'general' }),
    await hub.operator.stream(),
  ];
  const anonymous = await Socket.open(`${hub.url}/ws`);
  const acknowledged: string[] = [];
  const publishers = Array.from({ length: 8 }, async () => {
    for (;;) {
      socket.send({ type: 'publish', data: { channel: 'general', title: 'by socket' } });
      const published = await hub.operator.publish().catch(() => null);
      if (!published) return;
      acknowledged.push(published.id);
    }
  });
  await expect.poll(() => acknowledged.length).toBeGreaterThan(40);

  expect(await hub.replicas[0].stop()).toBe(0);
  expect([(await socket.closed).code, (await anonymous.closed).code]).toEqual([1012, 1012]);
  await Promise.all([stream.closed, ...publishers]);
  expect(stream.response.complete).toBe(true);
  acknowledged.push(...socket.ofType('published').map(({ data }) => data.id));
  const stored = await hub.database.connect().query('SELECT id FROM rowcast_notifications');
  expect(stored.map(({ id }) => id).sort()).toEqual(acknowledged.sort());
});

test('--replicas shares one port, replaces a replica that dies, and stops them all', async () => {
  const hub = await startHub({ replicas: 0 });
  const supervisor = await hub.serve({}, ['--replicas', '2']);
  const pids = () =>
    supervisor.logs
      .filter(({ msg }) => msg === 'Replica started')
      .map(({ replicaPid }) => replicaPid);
  await expect.poll(pids).toHaveLength(2);
  const admin = await hub.login(ADMIN, supervisor);
  const connect = () =>
    Promise.all([1, 2, 3, 4, 5, 6].map(() => admin.socket({ channel: 'general' })));
  const before = await connect();

  process.kill(pids()[0], 'SIGKILL');
  await expect.poll(pids, { timeout: 45_000 }).toHaveLength(3);
  const sockets = [...before.filter(({ ws }) => ws.readyState === ws.OPEN), ...(await connect())];
  const published = await admin.publish();
  for (const socket of sockets) await socket.hears(published);

  expect(await supervisor.stop()).toBe(0);
  for (const socket of sockets) expect((await socket.closed).code).toBe(1012);
  for (const pid of pids()) expect(() => process.kill(pid, 0)).toThrow(/ESRCH/);
});

test('health needs no credential, readiness follows the feed, and each request is logged with its id', async () => {
  const hub = await startHub({ env: { STUCK_AFTER_MS: '300' } });
  const api = new Api(hub.url);
  const ready = async () => (await api.get('/ready')).body.error ?? 'ready';
  await expect.poll(ready).toBe('ready');

  const db = hub.database.connect();
  await db.query('ALTER TABLE rowcast_feed RENAME COLUMN origin TO broken');
  await expect.poll(ready).toBe('The feed is stuck.');
  expect((await api.get('/ready')).headers.get('retry-after')).toBe('1');
  for (const path of ['/health', '/api/health']) {
    expect((await api.get(path)).body).toEqual({ success: true, data: { status: 'ok' } });
  }
  await db.query('ALTER TABLE rowcast_feed RENAME COLUMN broken TO origin');
  await expect.poll(ready).toBe('ready');

  const generated = (await api.get('/health')).headers.get('x-request-id');
  expect(
    (await api.get('/health', { 'x-request-id': 'trace-7' })).headers.get('x-request-id'),
  ).toBe('trace-7');
  for (const requestId of [generated, 'trace-7']) {
    await expect
      .poll(() => hub.replicas[0].logs)
      .toContainEqual(expect.objectContaining({ requestId, route: '/health', status: 200 }));
  }

  const taken = hub.run(['serve'], { PORT: new URL(hub.url).port });
  expect([await taken.exited, taken.output]).toEqual([
    1,
    expect.stringContaining('address already in use'),
  ]);
});
