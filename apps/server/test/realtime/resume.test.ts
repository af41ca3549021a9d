import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { PRUNES_EAGERLY, pruneBefore } from '#testing/feed';
import { type Replica, useHub } from '#testing/hub';

// A WebSocket that misses three heartbeats is dropped, so only the tests about them meet any.
const hub = useHub({
  replicas: [PRUNES_EAGERLY, {}, { HEARTBEAT_MS: '400' }],
  env: { MAX_BUFFERED_BYTES: '64KiB', HEARTBEAT_MS: '600000' },
});
const onBeatingReplica = (caller: Api) => caller.on(hub.replicas[2]);
const ids = (notifications: { id: string }[]) => notifications.map(({ id }) => id);

/** Publishes far beyond the buffer limit, and beyond what the kernel holds for a socket. */
async function flood(publisher: Api, count: number) {
  const published = [];
  // In small batches, so that this process is never too busy to give a sign of life.
  while (published.length < count)
    published.push(...(await publisher.publishMany(50, () => ({ message: 'x'.repeat(16_000) }))));
  return published;
}

/** A WebSocket that is behind with its reading does not see the pings, and would be taken for dead. */
function withSignsOfLife<T>(reader, work: Promise<T>) {
  const pongs = setInterval(() => reader.ws?.pong(), 50);
  return work.finally(() => clearInterval(pongs));
}

/** Suspends a replica, and tries again if that caught it holding the write lock. */
async function suspend({ child }: Replica) {
  const othersCanWrite = async () => {
    child.kill('SIGCONT');
    await sleep(50);
    child.kill('SIGSTOP');
    return Promise.race([hub.operator.publish().then(Boolean), sleep(2000, false)]);
  };
  await expect.poll(othersCanWrite).toBe(true);
}

test('a publish on another replica straight after `subscribed` arrives, and none from before it', async () => {
  const { admin } = await hub.org();
  const socket = await admin.on(hub.replicas[1]).socket();
  const expected = [];
  for (let round = 0; round < 20; round++) {
    await admin.publish({ channel: `c${round}`, title: 'before' });
    socket.send({ type: 'subscribe', channel: `c${round}` });
    await socket.next('subscribed');
    expected.push(await admin.publish({ channel: `c${round}` }));
  }
  await socket.hears(expected.at(-1));
  expect(socket.ofType('notification')).toEqual(
    expected.map(({ cursor, ...data }) => ({ type: 'notification', data, cursor })),
  );
});

test('a client that drops before its first message misses nothing', async () => {
  const { admin } = await hub.org();
  const first = await admin.socket({ channel: 'general' });
  await first.close();
  const missed = await admin.publishMany(3);
  const second = await admin
    .on(hub.replicas[1])
    .socket({ channel: 'general', since: first.cursor });
  await second.hears(missed[2]);
  expect(second.ofType('subscribed')).toEqual([
    { type: 'subscribed', channel: 'general', cursor: first.cursor },
  ]);
  expect(second.notifications).toEqual(missed);
});

test('publishes during a replay of overlapping topics make one stream with no gap or repeat', async () => {
  const { admin } = await hub.org();
  const since = (await admin.publish()).cursor;
  const fields = (index: number) => ({ channel: 'abc'[index % 3], message: 'x'.repeat(2000) });
  const published = await admin.publishMany(1500, fields);
  const socket = await admin.on(hub.replicas[1]).socket();
  socket.send({ type: 'subscribe', channels: ['a', 'b', 'c', 'A'], inbox: true, since });
  for (let index = 0; index < 60; index++) published.push(await admin.publish(fields(index)));
  await socket.hears(published.at(-1));
  expect(ids(socket.notifications)).toEqual(ids(published));
});

test('a later subscription that reaches further back repeats nothing of an earlier one', async () => {
  const { admin } = await hub.org();
  const since = (await admin.publish()).cursor;
  await admin.publish({ channel: 'a', title: 'a1' });
  const socket = await admin.socket({ channel: 'a' });
  await admin.publish({ channel: 'b', title: 'b1' });
  await socket.hears(await admin.publish({ channel: 'a', title: 'a2' }));
  socket.send({ type: 'subscribe_all', since });
  await socket.next((frame) => frame.channel === '*');
  await socket.hears(await admin.publish({ channel: 'a', title: 'a3' }));
  expect(socket.titles).toEqual(['a2', 'a1', 'b1', 'a3']);
});

describe.each(['socket', 'stream'] as const)('a %s that stops reading', (transport) => {
  test('holds up no one, is not buffered for, and catches up whole', async () => {
    const { admin } = await hub.org();
    const reader = onBeatingReplica(admin);
    const slow =
      transport === 'socket' ? await reader.socket({ channel: 'general' }) : await reader.stream();
    await slow.next('subscribed');
    const quick = await reader.stream('channel=general');
    await quick.next('subscribed');
    slow.pause();
    const published = await withSignsOfLife(
      slow,
      flood(admin, 900).then(async (all) => {
        await quick.hears(all.at(-1));
        return all;
      }),
    );

    // The hub has written the last one to the quick reader only: it holds no copy for the slow one.
    const sockets = async () =>
      (await admin.get(`/api/notifications/${published.at(-1).id}/delivery`)).data.sockets;
    await expect.poll(sockets).toBe(1);

    // Several heartbeats pass. A slow reader is not a dead one, and is told no position ahead of its rows.
    const beats = quick.ofType('position').length;
    await expect.poll(() => quick.ofType('position').length).toBeGreaterThan(beats + 3);
    slow.resume();
    await withSignsOfLife(slow, slow.hears(published.at(-1)));
    expect(ids(slow.notifications)).toEqual(ids(published));
    const positions = slow.frames.flatMap(({ cursor }) => (cursor ? parseInt(cursor) : []));
    expect(positions).toEqual(positions.toSorted((a, b) => a - b));
    await expect.poll(sockets).toBe(2);
  });
});

test('while a replay is held up, asking again gives a safe cursor, and a transient is not lost', async () => {
  const { admin } = await hub.org();
  const since = (await admin.publish()).cursor;
  const published = await flood(admin, 900);
  const socket = await admin.socket();
  socket.pause();
  socket.send({ type: 'subscribe', channel: 'general', since });
  socket.send({ type: 'subscribe', channel: 'general', ref: 'again' });
  const watcher = await admin.socket({ channel: 'general' });
  socket.send({ type: 'publish', data: { channel: 'general', title: 'live', transient: true } });
  const { data: transient } = await watcher.next('notification');
  socket.resume();

  await socket.hears(transient);
  expect(ids(socket.notifications)).toEqual(ids([...published, transient]));
  const again = socket.frames.findIndex(({ ref }) => ref === 'again');
  expect(socket.frames[again].cursor).toBe(socket.frames[again - 1].cursor);
});

test('a reader that is overtaken by pruning gets `reset`, then live rows', async () => {
  const { admin } = await hub.org();
  const slow = await admin.socket({ channel: 'general' });
  slow.pause();
  const published = await flood(admin, 1200);
  await pruneBefore(hub.database.connect(), (await admin.publish()).cursor);
  slow.resume();
  expect(await slow.next('reset')).toMatchObject({ reason: 'pruned' });
  const heard = ids(slow.notifications);
  expect(heard).toEqual(ids(published).slice(0, heard.length));
  await slow.hears(await admin.publish());
});

test('a pruned cursor gets `reset` and no part of the backlog, on both transports', async () => {
  const { admin } = await hub.org();
  const since = (await admin.publish()).cursor;
  await admin.publish();
  const { cursor } = await admin.publish();
  await pruneBefore(hub.database.connect(), cursor);
  const listeners = [
    await admin.socket({ channel: 'general', since }),
    await admin.stream(`since=${since}`),
  ];
  for (const listener of listeners) {
    expect(await listener.next('reset')).toEqual({ type: 'reset', reason: 'pruned', cursor });
  }
  const live = await admin.publish({ title: 'live' });
  for (const listener of listeners) {
    await listener.hears(live);
    expect(listener.titles).toEqual(['live']);
  }
});

test.each([
  ['from another history', (cursor: string) => `${parseInt(cursor)}-1`],
  ['from the future', () => '99999999-1'],
  ['that is no cursor at all', () => 'yesterday\nid: 5'],
])('a cursor %s gets `reset`', async (_, spoil) => {
  const { cursor } = await hub.operator.publish();
  const socket = await hub.operator.socket({ channel: 'general', since: spoil(cursor) });
  expect(await socket.next('reset')).toEqual({ type: 'reset', reason: 'unknown', cursor });
});

test("a quiet client's cursor moves on with the heartbeat, and so outlives pruning", async () => {
  const { admin } = await hub.org();
  const quiet = await onBeatingReplica(admin).socket({ channel: 'quiet' });
  const { cursor } = await admin.publish({ channel: 'busy' });
  await quiet.next((frame) => frame.type === 'position' && frame.cursor === cursor);
  await quiet.close();
  await pruneBefore(hub.database.connect(), cursor);
  const missed = await admin.publish({ channel: 'quiet' });
  const resumed = await admin.socket({ channel: 'quiet', since: quiet.cursor });
  await resumed.hears(missed);
  expect(resumed.ofType('reset')).toEqual([]);
});

test('a replica that slept through pruning tells its clients, rather than skip in silence', async () => {
  const { admin } = await hub.org();
  const sleeper = hub.replicas[1];
  const socket = await admin.on(sleeper).socket({ channel: 'general' });
  await suspend(sleeper);
  await admin.publishMany(3);
  await pruneBefore(hub.database.connect(), (await admin.publish()).cursor);
  sleeper.child.kill('SIGCONT');
  expect(await socket.next('reset')).toMatchObject({ reason: 'pruned' });
  await socket.hears(await admin.publish({ title: 'live' }));
  expect(socket.titles).toEqual(['live']);
});
