import { afterEach, beforeEach, expect, test } from 'vitest';
import { Storage } from '#persistence';
import { createDatabase, type TestDatabase } from '#testing/database';
import { openAsReleased } from '../released-schema.js';

let database: TestDatabase;
beforeEach(async () => {
  database = await createDatabase();
  await (await openAsReleased(database)).close();
});
afterEach(() => database.remove());

/** As a hub starts: reading the head moves what is staged. */
async function start() {
  const storage = await Storage.open(database.options);
  await storage.feed.head().finally(() => storage.close());
}

test("an upgrade keeps users' grants on the views, and their views of them", async () => {
  const db = database.connect();
  await db.query(`GRANT INSERT ON rowcast_notify, rowcast_publish TO pg_monitor;
    CREATE VIEW alerts AS SELECT channel, title FROM rowcast_publish;
    GRANT INSERT ON alerts TO pg_monitor`);
  await start();
  await db.query(`BEGIN; SET LOCAL ROLE pg_monitor;
    INSERT INTO rowcast_notify (channel) VALUES ('a');
    INSERT INTO rowcast_publish (channel, title) VALUES ('b', 'Direct');
    INSERT INTO alerts VALUES ('c', 'Through a view'); COMMIT`);
  await start();
  const rows = await db.query('SELECT channel FROM rowcast_feed WHERE id > 1 ORDER BY id');
  expect(rows.map(({ channel }) => channel)).toEqual(['a', 'b', 'c']);
});

test("an upgrade waits for an application's transaction, which goes on and commits", async () => {
  const [app, db] = [database.connect(), database.connect()];
  await app.query(`BEGIN; INSERT INTO rowcast_notify (channel) VALUES ('a')`);
  const starting = start();
  await expect
    .poll(() =>
      db.query(`SELECT FROM pg_locks WHERE NOT granted AND relation = 'rowcast_notify'::regclass`),
    )
    .toHaveLength(1);
  await app.query(`INSERT INTO rowcast_publish (channel, title) VALUES ('b', 'Late'); COMMIT`);
  await starting;
  const rows = await db.query('SELECT channel FROM rowcast_feed WHERE id > 1 ORDER BY id');
  expect(rows.map(({ channel }) => channel)).toEqual(['a', 'b']);
});

test('an upgrade gets through while applications publish without a pause, and fails none', async () => {
  let [isUpgraded, commits] = [false, 0];
  const publishing = Array.from({ length: 4 }, async () => {
    const app = database.connect();
    for (; !isUpgraded; commits++) {
      await app.query(`INSERT INTO rowcast_publish (channel, title) VALUES ('a', 'Busy')`);
    }
  });
  await expect.poll(() => commits).toBeGreaterThan(10);
  await start().finally(() => (isUpgraded = true));
  await Promise.all(publishing);
  await start();
  const stored = await database.connect().query('SELECT count(*) FROM rowcast_notifications');
  expect(stored).toEqual([{ count: commits }]);
});

test('a change to a watched table that is under way during the upgrade is delivered', async () => {
  const [app, db] = [database.connect(), database.connect()];
  await db.query(`CREATE TABLE orders (id integer);
    CREATE TRIGGER rowcast_watch AFTER INSERT OR UPDATE OR DELETE ON orders FOR EACH ROW
    EXECUTE FUNCTION rowcast_row_changed('default', 'a', 'orders', '($1)."id"', '')`);
  const waitingFor = (table: string) =>
    expect
      .poll(() =>
        db.query(`SELECT FROM pg_locks WHERE NOT granted AND relation = ?::regclass`, table),
      )
      .toHaveLength(1);
  // This stops the upgrade halfway, and so the application within the released trigger.
  await db.query('BEGIN; LOCK TABLE rowcast_search_progress');
  const starting = start();
  await waitingFor('rowcast_search_progress');
  const writing = app.query('INSERT INTO orders VALUES (1)');
  await waitingFor('rowcast_staged');
  await db.query('COMMIT');
  await Promise.all([starting, writing]);
  await app.query('INSERT INTO orders VALUES (2)');
  await start();
  const rows = await db.query('SELECT payload FROM rowcast_feed WHERE id > 1 ORDER BY id');
  expect(rows.map(({ payload }) => JSON.parse(payload).row.id)).toEqual([1, 2]);
});
