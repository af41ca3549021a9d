import { expect, onTestFinished, test } from 'vitest';
import { createDatabase } from '#testing/database';
import { Storage } from '../src/index.js';
import { LOG_LIMIT_BYTES } from '../src/sqlite/log-guard.js';

const MIB = 2 ** 20;
const POLICY = {
  feedMs: 60_000,
  transientMs: 60_000,
  notificationsMs: Infinity,
  auditMs: Infinity,
};

const notifies = (count: number, bytes: number) =>
  Array(count).fill({
    org: 'default',
    kind: 'notify',
    channel: 'bulk',
    payload: 'x'.repeat(bytes),
  });

async function openReplicas(count: number) {
  const database = await createDatabase();
  const replicas: Storage[] = [];
  onTestFinished(async () => {
    for (const storage of replicas) await storage.close();
    await database.remove();
  });
  const options = { ...database.options, writeTimeoutMs: 50_000 };
  while (replicas.length < count) replicas.push(await Storage.open(options));
  return { database, replicas };
}

/** Writes from all replicas at once, and gives the largest that the log has been. */
async function write(replicas: Storage[], mebibytes: number) {
  let largest = 0;
  let left = mebibytes;
  const writers = replicas.map(async (storage) => {
    while (left-- > 0) {
      await storage.feed.append('default', notifies(128, 7900));
      largest = Math.max(largest, storage.monitor.logBytes!);
    }
  });
  await Promise.all(writers);
  return largest;
}

test('the log stays bounded under several writers and readers that always overlap', async () => {
  const { database, replicas } = await openReplicas(3);
  let isWriting = true;
  const readers = [database.connect(), database.connect()];
  const reading = (async () => {
    // Each takes its snapshot before the other lets go.
    for (let turn = 0; isWriting; turn++) {
      await readers[turn % 2].query('BEGIN');
      await readers[turn % 2].query('SELECT max(id) FROM rowcast_feed');
      if (turn > 0) await readers[(turn + 1) % 2].query('COMMIT');
    }
  })();
  const largest = await write(replicas, 128).finally(() => (isWriting = false));
  await reading;
  // On a slow machine the guard may give up once, and then allows as much again.
  expect(largest).toBeLessThan(2.5 * LOG_LIMIT_BYTES);
});

test("another program's long read does not stop writes, and the log shrinks after it", async () => {
  const { database, replicas } = await openReplicas(1);
  const reader = database.connect();
  await reader.query('BEGIN');
  await reader.query('SELECT max(id) FROM rowcast_feed');
  expect(await write(replicas, 36)).toBeGreaterThan(36 * MIB);
  await reader.query('COMMIT');
  await write(replicas, 3);
  expect(replicas[0].monitor.logBytes).toBeLessThanOrEqual(LOG_LIMIT_BYTES);
});

test('a large prune goes in small steps, with publishes between them', async () => {
  const { database, replicas } = await openReplicas(2);
  const [pruner, publisher] = replicas;
  const db = database.connect();
  for (let batch = 0; batch < 20; batch++) await pruner.feed.append('default', notifies(1000, 200));
  await db.query('UPDATE rowcast_feed SET created_at = 0');

  const oldest = async () => (await db.query('SELECT min(id) AS id FROM rowcast_feed'))[0].id;
  const steps: number[] = [];
  for (let more = true, before = await oldest(); more;) {
    [more] = await Promise.all([
      pruner.retention.step(POLICY),
      publisher.feed.append('default', notifies(1, 200)),
    ]);
    steps.push((await oldest()) - before);
    before += steps.at(-1)!;
  }
  expect(Math.max(...steps)).toBeLessThanOrEqual(500);
  expect(await db.query('SELECT count(*) AS n FROM rowcast_feed')).toEqual([
    { n: steps.length + 1 },
  ]);
  expect(pruner.monitor.logBytes).toBeLessThan(LOG_LIMIT_BYTES / 2);
});
