import sql from 'sql-template-tag';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fromDraft, newId } from '#domain';
import { ChangeFeed, Storage } from '#persistence';
import { createDatabase, type TestDatabase } from '#testing/database';
import { NEVER } from 'rxjs';

const org = 'default';
const MIB = 1024 * 1024;
const ENDLESS = sql`
  WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT 1 FROM numbers) SELECT count(*) FROM numbers`;

let database: TestDatabase;
let storage: Storage;

beforeAll(async () => {
  database = await createDatabase();
  storage = await Storage.open(database.options);
});
afterAll(async () => {
  await storage.close();
  await database.remove();
});

test('a statement that would never end is interrupted, and its connection serves again', async () => {
  for (let round = 0; round < 8; round++) {
    const client = new AbortController();
    let statement: Promise<unknown> | undefined;
    const read = storage['database'].readFor({ org, signal: client.signal }, (db) => {
      statement = db.query(ENDLESS);
      // At first before the statement has reached the database, and then later.
      setTimeout(() => client.abort(), round * 5);
      return statement;
    });
    await expect(read).rejects.toThrow('The client has left.');
    await expect(statement).rejects.toThrow(/interrupted|canceling statement/);
    await storage['database'].readFor(org, (db) => db.query(sql`SELECT 1`));
  }
});

test('large rows are tailed and replayed a few at a time, and none is missed', async () => {
  const start = await storage.feed.head();
  const payloads = Array.from({ length: 20 }, (_, at) => `${at}`.padEnd(at % 2 ? 5 : MIB, 'x'));
  await storage.feed.append(
    org,
    payloads.map((payload) => ({ org, kind: 'notify', channel: 'a', payload })),
  );
  const head = await storage.feed.head();

  const batches: string[][] = [];
  const feed = new ChangeFeed(storage.feed, { pollMs: 600_000, hints$: NEVER });
  await feed.start(async ({ rows }) => void batches.push(rows.map((it) => it.payload)), start);
  await feed.sync();
  await feed.stop();

  const pages: string[][] = [];
  for (let after = start.id; after < head.id;) {
    const page = (await storage.feed.readPage(org, after, head.id))!;
    pages.push(page.rows.map((it) => it.payload));
    after = page.through;
  }
  for (const reads of [batches, pages]) {
    expect(reads.flat().join() === payloads.join()).toBe(true);
    for (const read of reads) expect(read.join('').length).toBeLessThanOrEqual(4 * MIB);
  }
});

test("an org's bulk actions let another's write through, and all take effect", async () => {
  const actor = { org, id: null, name: 'test', address: null };
  const { user } = await storage.users.create(actor, { email: null, username: 'a', role: 'admin' });
  const ids = Array.from({ length: 1200 }, newId);
  await storage.feed.append(
    org,
    ids.map((id) => {
      const given = { id, sender: user as any, recipient: null };
      const payload = JSON.stringify(fromDraft({ channel: 'a', title: 'x' }, given));
      return { org, kind: 'notification', subject: id, channel: 'a', rank: 1, payload };
    }),
  );
  async function firstToEnd(noisy: Promise<unknown>) {
    const quiet = storage['database'].write('quiet', async () => 'quiet');
    const first = await Promise.race([noisy.then(() => 'noisy'), quiet]);
    await noisy;
    return first;
  }

  const bulks = [0, 600, 0].map((at) =>
    storage.inbox.applyToMany(user, 'read', ids.slice(at, at + 600)),
  );
  expect(await firstToEnd(bulks[2])).toBe('quiet');
  expect(await storage.inbox.countUnread(user)).toBe(0);
  expect(await firstToEnd(storage.inbox.applyToAll(user, 'unread'))).toBe('quiet');
  expect(await storage.inbox.countUnread(user)).toBe(1200);
});
