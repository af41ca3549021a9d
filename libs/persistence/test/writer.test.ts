import { NEVER } from 'rxjs';
import sql from 'sql-template-tag';
import { expect, onTestFinished, test } from 'vitest';
import { createDatabase } from '#testing/database';
import { appendToFeed } from '../src/feed/append.js';
import { ChangeFeed, Storage } from '../src/index.js';

const notify = (payload: string): any => ({
  org: 'default',
  kind: 'notify',
  channel: 'a',
  payload,
});

async function open() {
  const database = await createDatabase();
  const storage = await Storage.open(database.options);
  const feed = new ChangeFeed(storage.feed, { pollMs: 60_000, hints$: NEVER });
  const heard: string[] = [];
  await feed.start(async ({ rows }) => void heard.push(...rows.map(({ payload }) => payload)));
  let commits = 0;
  storage['database'].writer.commits$.subscribe(() => commits++);
  onTestFinished(async () => {
    await feed.stop();
    await storage.close();
    await database.remove();
  });
  const write = (work) =>
    storage['database'].writer.submit('default', async (tx) => [await work(tx)], null);
  return { storage, feed, heard, write, commits: () => commits };
}

const outcomes = async (writes: Promise<unknown>[]) =>
  (await Promise.allSettled(writes)).map(({ status }) => status);

test('writes that wait together share one commit, in order', async () => {
  const { storage, feed, heard, commits } = await open();
  const payloads = Array.from({ length: 700 }, (_, index) => String(index));
  const receipts = await Promise.all(
    payloads.map((it) => storage.feed.append('default', [notify(it)])),
  );
  await feed.sync();
  expect([commits(), heard]).toEqual([1, payloads]);
  expect(new Set(receipts.map(({ cursor }) => cursor)).size).toBe(700);
});

test('a request that rolls back is never broadcast, and those committed with it survive', async () => {
  const { storage, feed, heard, write, commits } = await open();
  const append = (...entries) => storage.feed.append('default', entries);
  const writes = [
    append(notify('first')),
    append(notify('half of a batch'), { ...notify('breaks a constraint'), kind: null }),
    append(notify('second')),
    write(async (tx) => {
      await appendToFeed(tx, [notify('written, then thrown away')]);
      await tx.query(sql`SELECT no_such_column FROM rowcast_feed`);
    }),
    append(notify('third')),
  ];
  expect(await outcomes(writes)).toEqual([
    'fulfilled',
    'rejected',
    'fulfilled',
    'rejected',
    'fulfilled',
  ]);
  await feed.sync();
  expect([commits(), heard]).toEqual([1, ['first', 'second', 'third']]);
});

test('the feed does not see a row until it is committed', async () => {
  const { feed, heard, write } = await open();
  await write(async (tx) => {
    await appendToFeed(tx, [notify('pending')]);
    await feed.sync();
    expect(heard).toEqual([]);
  });
  await feed.sync();
  expect(heard).toEqual(['pending']);
});
