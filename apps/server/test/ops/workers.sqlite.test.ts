import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { ADMIN, type Replica, useHub } from '#testing/hub';
import { scrape } from './scrape.js';

const hub = useHub({ replicas: 0 });
let supervisor: Replica;
let operator: Api;

beforeAll(async () => {
  supervisor = await hub.serve({}, ['--replicas', '2']);
  operator = await hub.login(ADMIN, supervisor);
});
afterAll(() => supervisor.stop());

async function byWorker(name: string) {
  const all = await scrape(operator);
  return [1, 2, 3].flatMap((worker) => all[`${name}{worker="${worker}"}`] ?? []);
}

test('under --replicas, one scrape has every process', async () => {
  await operator.publishMany(3);
  expect((await byWorker('rowcast_publishes_total')).sort()).toEqual([0, 3]);
});

test('a replay that has stalled does not hold the log back', async () => {
  const publish = (megabytes: number) =>
    operator.publishMany(megabytes * 64, () => ({ data: { pad: 'x'.repeat(16_000) } }));
  const { cursor: since } = await operator.publish();
  await publish(12);
  const stalled = await operator.socket();
  stalled.pause();
  stalled.send({ type: 'subscribe', channel: 'general', since });

  // Each is stored twice, in the feed and in history: enough to fill the log twice over.
  await publish(32);
  expect((await byWorker('rowcast_connections_catching_up')).sort()).toEqual([0, 1]);
  const [logBytes] = await byWorker('rowcast_wal_bytes');
  expect(logBytes).toBeGreaterThan(0);
  expect(logBytes).toBeLessThan(48 * 2 ** 20);
  await stalled.close();
});

test('a replacement takes the number of the process that died', async () => {
  const started = await byWorker('process_start_time_seconds');
  process.kill(supervisor.logs.find((line) => line.replicaPid).replicaPid, 'SIGKILL');
  await expect
    .poll(() => byWorker('process_start_time_seconds'), { timeout: 45_000 })
    .toEqual([expect.toSatisfy((time: number) => time > started[0]), started[1]]);
});
