import { expect, onTestFinished, test } from 'vitest';
import { Storage } from '#persistence';
import { createDatabase, ENGINE, type Outsider } from '#testing/database';
import { startHub } from '#testing/hub';
import { Release } from './releases.js';
import { Served } from './served.js';

const release = new Release('format-1');
const oldThrough = async (db: Outsider) =>
  (await db.query('SELECT old_through FROM rowcast_search_progress'))[0].old_through;

/** The release's data with no hub, so that the test decides when it is indexed again. */
async function upgraded() {
  const database = await createDatabase();
  const db = await release.restore(database);
  // These make a step end between two of the release's notifications.
  for (const seq of [22, 26]) {
    await db.query(
      `UPDATE rowcast_notifications SET document = document || ? WHERE seq = ${seq}`,
      ' '.repeat(800_000),
    );
  }
  const storage = await Storage.open(database.options);
  onTestFinished(() => storage.close().then(() => database.remove()));
  const [{ id }] = await db.query(
    `SELECT id FROM rowcast_users WHERE org = 'default' AND role = 'admin'`,
  );
  const admin = {
    org: 'default',
    id,
    kind: 'user',
    role: 'admin',
    name: 'a',
    address: null,
  } as any;
  const find = async (q: string, paging: any = { limit: 50 }) =>
    (await storage.notifications.list(admin, 'org', { q }, paging)).items;
  const titles = async (q: string) => (await find(q)).map(({ title }) => title);
  return { db, storage, admin, find, titles };
}

test('searches find the same before, between and after the steps', async () => {
  const { db, storage, titles } = await upgraded();
  const queries = ['truck', 'cran*', 'größe', 'ΕΛΛΆΔΑ', '卡车', '🚚', 'truck %', 'merger', 'shift'];
  const results = async () => {
    const all = [];
    for (const q of queries) all.push(await titles(q));
    return all;
  };
  await storage.indexer.catchUp(new AbortController().signal);
  const before = await results();
  expect(before.filter((found) => found.length === 0)).toEqual([]);
  expect(await titles('grosse')).toEqual([]);

  const reached = [];
  while (await storage.indexer.reindexStep()) {
    reached.push(await oldThrough(db));
    expect(await results()).toEqual(before);
  }
  expect(reached.filter((seq) => seq > 21).length).toBeGreaterThan(0);
  expect(await titles('grosse')).toEqual(await titles('größe'));
});

test('an edit and a deletion leave no old word, whether or not their row was reached', async () => {
  const { db, storage, admin, find, titles } = await upgraded();
  const stored = async () => {
    const rows = await db.query(
      ENGINE === 'sqlite'
        ? `SELECT block AS text FROM rowcast_search_data UNION ALL SELECT block FROM rowcast_search_words_data`
        : `SELECT words::text AS text FROM rowcast_search`,
    );
    // FTS5 stores only the end of a word that starts like its neighbour.
    return ['rger', 'rtime', 'bye', 'hell'].filter((end) =>
      rows.some(({ text }) => String(text).includes(end)),
    );
  };
  expect(await stored()).toEqual(['rger', 'rtime', 'bye', 'hell']);
  await storage.indexer.reindexStep();

  const [{ id }] = await find('merger');
  await storage.notifications.revise(admin, id, 'item.updated', ({ notification }) => ({
    ...notification,
    title: 'Fusión',
  }));
  expect([await titles('merger'), await titles('fusion')]).toEqual([[], ['Fusión']]);
  for (const q of ['overtime', 'goodbye', 'shell'])
    await storage.eraser.notification(admin, (await find(q))[0].id, () => {});
  await storage.eraser.resume(new AbortController().signal);
  expect(await stored()).toEqual([]);

  while (await storage.indexer.reindexStep());
  expect(await titles('fusion')).toEqual(['Fusión']);
});

test('a hub indexes the release again by itself', async () => {
  const hub = await startHub({ replicas: 0, env: release.record().settings });
  const db = await release.restore(hub.database);
  const served = new Served(release, (await hub.serve()).url);
  await expect.poll(() => oldThrough(db)).toBe(0);
  await served.expectResponses();
});
