import { hostname } from 'node:os';
import { describe, expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { useHub } from '#testing/hub';
import { scrape } from './scrape.js';

const hub = useHub({ replicas: 2, env: { REPORT_EVERY_MS: '100' } });

const sum = (items: any[], field: string) => items.reduce((total, it) => total + it[field], 0);
const replicas = async (api: Api, query = '') =>
  (await api.must('GET', `/api/ops/replicas${query}`)).data;
const online = async (api: Api) => (await api.must('GET', '/api/ops/online')).data;
const replicaWith = async (pid?: number) =>
  (await replicas(hub.operator)).find((it: any) => it.process.pid === pid);

async function totals(api: Api) {
  const { data } = await api.must('GET', '/api/ops/traffic');
  return { publishes: sum(data, 'publishes'), deliveries: sum(data, 'deliveries') };
}

// These mostly wait for the clock: for a step of the charts to end, or for reports to be missed.
describe.concurrent('figures', () => {
  test('count each publish once and each delivery, for the org alone', async ({ expect }) => {
    const [org, other] = [await hub.org(), await hub.org()];
    const here = await org.admin.socket({ channel: 'general' });
    const there = await org.admin.on(hub.replicas[1]).socket({ channel: 'general' });
    const since = here.cursor;
    const last = (await org.admin.publishMany(20)).at(-1);
    await Promise.all([here.hears(last), there.hears(last)]);
    await (await org.admin.socket({ channel: 'general', since })).hears(last);
    await other.admin.must('POST', '/api/notify', { channel: 'orders' });

    await expect.poll(() => totals(org.admin)).toEqual({ publishes: 20, deliveries: 60 });
    await expect.poll(() => totals(other.admin)).toEqual({ publishes: 1, deliveries: 0 });
    expect((await totals(hub.operator)).publishes).toBeGreaterThanOrEqual(21);

    const { data, meta } = await org.admin.get('/api/ops/traffic?minutes=2');
    expect(meta).toMatchObject({ scope: 'org', stepSeconds: 5 });
    expect(data).toHaveLength(24);
    expect(data[0]).toMatchObject({ publishes: 0, deliveries: 0, p50Ms: null, p99Ms: null });
    const { p50Ms, p99Ms } = data.find((point: any) => point.p50Ms !== null);
    expect(p50Ms).toBeGreaterThan(0);
    expect(p99Ms).toBeGreaterThanOrEqual(p50Ms);
  });

  test('a killed replica shows as dead and takes its users offline; a stopped one as stopped', async ({
    expect,
  }) => {
    const org = await hub.org();
    const [doomed, stopped] = await Promise.all([hub.serve(), hub.serve()]);
    await stopped.stop();
    expect(await replicaWith(stopped.child.pid)).toMatchObject({ status: 'stopped' });

    await org.admin.on(doomed).socket();
    await expect.poll(() => online(org.admin)).toHaveLength(1);
    await doomed.stop('SIGKILL');
    await expect
      .poll(() => replicaWith(doomed.child.pid))
      .toMatchObject({ status: 'dead', connections: 0 });
    expect(await online(org.admin)).toEqual([]);
  });
});

test('an admin sees the connections of their org and nothing of hosts or the feed', async () => {
  const [org, other] = [await hub.org(), await hub.org()];
  await org.admin.socket();
  await other.admin.socket();
  await other.admin.on(hub.replicas[1]).stream();
  await expect.poll(async () => sum(await replicas(other.admin), 'connections')).toBe(2);

  const seen = await replicas(org.admin);
  expect(sum(seen, 'connections')).toBe(1);
  expect(seen.map((it: any) => it.process)).toEqual(seen.map(() => null));
  expect(JSON.stringify(seen)).not.toContain(other.slug);
  for (const route of ['replicas', 'traffic']) {
    expect((await org.admin.get(`/api/ops/${route}?scope=deployment`)).status).toBe(403);
  }
  expect(sum(await replicas(hub.operator), 'connections')).toBeGreaterThanOrEqual(3);
  expect(sum(await replicas(hub.operator, '?scope=org'), 'connections')).toBe(0);
  expect(await online(hub.operator)).toEqual([]);
});

test('an operator sees each replica reach the head of the feed', async () => {
  const feedPosition = parseInt((await hub.operator.publish()).cursor);
  for (const { child } of hub.replicas) {
    await expect
      .poll(() => replicaWith(child.pid))
      .toMatchObject({
        status: 'up',
        lagMs: 0,
        process: { host: hostname(), feedPosition, lagRows: 0 },
      });
  }
});

test('who is online follows connections over all replicas, page by page', async () => {
  const org = await hub.org();
  const [user, key] = [await org.user('viewer', { username: 'driver' }), await org.key()];
  const sockets = [await user.socket(), await user.on(hub.replicas[1]).socket()];
  await key.stream();
  await expect
    .poll(() => online(org.admin))
    .toMatchObject([
      { id: key.id, kind: 'key', name: 'member key', email: null, connections: 1 },
      { id: user.id, kind: 'user', name: 'driver', email: user.account.email, connections: 2 },
    ]);

  const first = await org.admin.get('/api/ops/online?limit=1');
  const second = await org.admin.get(`/api/ops/online?limit=1&before=${first.meta.next}`);
  expect(second).toMatchObject({ data: [{ id: user.id }], meta: { total: 2, next: null } });

  await sockets[0].close();
  await expect.poll(async () => sum(await online(org.admin), 'connections')).toBe(2);
  await sockets[1].close();
  await expect.poll(() => online(org.admin)).toMatchObject([{ id: key.id }]);
});

test('reports add no feed rows, and leave unchanged presence alone', async () => {
  const org = await hub.org();
  await org.admin.socket();
  await expect.poll(() => online(org.admin)).toHaveLength(1);
  const db = hub.database.connect();
  await db.query(`UPDATE rowcast_presence SET connections = 77 WHERE org = '${org.slug}'`);
  const head = await db.query('SELECT max(id) AS id FROM rowcast_feed');

  const lastBeat = async () =>
    Date.parse((await replicaWith(hub.replicas[0].child.pid)).heartbeatAt);
  await expect.poll(lastBeat).toBeGreaterThan(Date.now() + 300);
  expect(await db.query('SELECT max(id) AS id FROM rowcast_feed')).toEqual(head);
  expect(await online(org.admin)).toMatchObject([{ connections: 77 }]);
});

test('/metrics counts what this replica did, and names no org or channel', async () => {
  const org = await hub.org();
  const before = await scrape(hub.operator);
  const first = await org.admin.socket({ channel: 'dock' });
  await (await org.admin.stream()).next('subscribed');
  const since = first.cursor;
  await org.admin.socket({ channel: 'dock' });
  const publish = () =>
    org.admin.post(
      '/api/notifications',
      { channel: 'dock', title: 'Once' },
      { 'idempotency-key': 'a' },
    );
  await publish();
  await publish();
  const elsewhere = await org.admin.on(hub.replicas[1]).publish({ channel: 'dock' });
  await first.hears(elsewhere);
  await (await org.admin.socket({ channel: 'dock', since })).hears(elsewhere);

  const after = await scrape(hub.operator);
  const rise = (series: string) => after[series] - before[series];
  expect(rise('rowcast_publishes_total')).toBe(1);
  expect(rise('rowcast_deliveries_total{mode="live"}')).toBe(6);
  expect(rise('rowcast_deliveries_total{mode="replay"}')).toBe(2);
  expect(rise('rowcast_commit_to_send_seconds_count')).toBe(2);
  expect(rise('rowcast_connections')).toBe(4);
  expect(after).toMatchObject({
    rowcast_connections_catching_up: 0,
    rowcast_feed_position: parseInt(elsewhere.cursor),
    rowcast_feed_lag_rows: 0,
    rowcast_feed_lag_seconds: 0,
  });
  expect(Object.keys(after)).toEqual(Object.keys(before));

  const { headers } = await hub.operator.get('/metrics');
  expect(headers.get('content-type')).toMatch(/^text\/plain; version=0.0.4/);
  expect((await org.admin.get('/metrics')).body).toMatchObject({ meta: { code: 'forbidden' } });
  expect((await hub.anonymous.get('/metrics')).status).toBe(401);
});
