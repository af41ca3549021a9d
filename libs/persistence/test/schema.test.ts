import { afterEach, beforeEach, expect, test } from 'vitest';
import { Storage } from '#persistence';
import { createDatabase, ENGINE, type TestDatabase } from '#testing/database';
import { dumpSchema } from '#testing/schema-dump';
import { openAsReleased } from './released-schema.js';

const HEADER = '-- For reading only. `npm run schema:dump` writes it from a new database.\n\n';

let database: TestDatabase;
beforeEach(async () => void (database = await createDatabase()));
afterEach(() => database.remove());

/** As a hub starts: reading the head moves what is staged. */
async function start(it = database) {
  const storage = await Storage.open(it.options);
  await storage.feed.head().finally(() => storage.close());
}

const outdate = (db) => db.query(`UPDATE rowcast_definitions SET digest = 'earlier'`);
const payloads = async (db) => {
  await start();
  const rows = await db.query(`SELECT payload FROM rowcast_feed WHERE kind = 'notify' ORDER BY id`);
  return rows.map(({ payload }) => JSON.parse(payload));
};

async function watch(table: string, columns?: string[]) {
  const storage = await Storage.open(database.options);
  await storage.watches.add({ org: 'default', channel: 'changes', table, columns });
  await storage.close();
}

test('the dump shows the schema of a new database', async () => {
  await start();
  await expect(HEADER + (await dumpSchema(database))).toMatchFileSnapshot(
    `../schema/${ENGINE}.sql`,
  );
});

test('an upgraded database ends with the schema of a new one', async ({ onTestFinished }) => {
  const fresh = await createDatabase();
  onTestFinished(() => fresh.remove());
  await start(fresh);
  await (await openAsReleased(database)).close();
  const db = database.connect();
  await db.query('UPDATE rowcast_search_progress SET seq = 7');
  await start();
  expect(await dumpSchema(database)).toBe(await dumpSchema(fresh));
  expect(await db.query('SELECT seq FROM rowcast_search_progress')).toEqual([{ seq: 7 }]);
});

test('every table has a primary key', async () => {
  await start();
  const tables = (await dumpSchema(database))
    .split(';\n\n')
    .filter((it) => /^CREATE (UNLOGGED )?TABLE/.test(it));
  expect(tables.length).toBeGreaterThan(20);
  expect(tables.filter((table) => !table.includes('PRIMARY KEY'))).toEqual([]);
});

test('definitions are installed again when their digest differs, and only then', async () => {
  await start();
  const whole = await dumpSchema(database);
  const db = database.connect();
  await db.query('DROP VIEW rowcast_notify');
  await start();
  expect(await dumpSchema(database)).not.toBe(whole);
  await outdate(db);
  await Promise.all([start(), start(), start()]);
  expect(await dumpSchema(database)).toBe(whole);
});

test('a column added to every table breaks no trigger', async () => {
  await start();
  const db = database.connect();
  for (const [, table] of (await dumpSchema(database)).matchAll(
    /^CREATE (?:UNLOGGED )?TABLE (\w+)/gm,
  )) {
    await db.query(`ALTER TABLE ${table} ADD COLUMN added_later text`);
  }
  await db.query('CREATE TABLE orders (id integer PRIMARY KEY)');
  await watch('orders');
  await db.query(`INSERT INTO rowcast_publish (channel, title, tags) VALUES ('a', 'Late', 'dock')`);
  await db.query(`INSERT INTO rowcast_notify (channel, payload) VALUES ('a', '1')`);
  await db.query('INSERT INTO orders VALUES (2)');
  expect(await payloads(db)).toEqual([1, { table: 'orders', op: 'insert', row: { id: 2 } }]);
  expect(
    await db.query(`SELECT channel, tag, running FROM rowcast_notifications
      JOIN rowcast_tags USING (seq) JOIN rowcast_tally USING (seq)`),
  ).toEqual([{ channel: 'a', tag: 'dock', running: 1 }]);
});

test('an upgrade records the watches that it finds, whatever their names hold', async () => {
  const engine = await openAsReleased(database);
  const db = database.connect();
  const [name, columns] = [`it's "odd"`, ['}}', `a":', "b`, 'é\\']];
  await db.query(
    `CREATE TABLE "it's ""odd""" (id integer PRIMARY KEY, "}}" text, "a"":', ""b" text, "é\\" text)`,
  );
  const table = (await engine.watcher.describe(engine.writing, name))!;
  await engine.tryBegin();
  await engine.watcher.install(engine.writing, { org: 'default', channel: "o'k", table, columns });
  await engine.commit();
  await engine.close();
  await start();
  expect(await db.query('SELECT * FROM rowcast_watches')).toEqual([
    {
      table_name: name,
      sent_as: name,
      org: 'default',
      channel: "o'k",
      column_names: JSON.stringify(columns),
    },
  ]);
  await db.query(`INSERT INTO "it's ""odd""" VALUES (1, 'x', 'y', 'z')`);
  const row = { [columns[0]]: 'x', [columns[1]]: 'y', [columns[2]]: 'z' };
  expect(await payloads(db)).toEqual([{ table: name, op: 'insert', row }]);
});

test('a record follows its table, outlives it, and ends with the watch', async () => {
  await start();
  const db = database.connect();
  for (const table of ['dropped', 'renamed', 'unwatched']) {
    await db.query(`CREATE TABLE ${table} (id integer PRIMARY KEY, state text)`);
    await watch(table, ['id']);
  }
  await db.query('DROP TABLE dropped');
  await db.query('ALTER TABLE renamed RENAME TO moved');
  await outdate(db);
  const storage = await Storage.open(database.options);
  await storage.watches.remove('unwatched');
  await storage.close();
  expect(await db.query('SELECT table_name FROM rowcast_watches ORDER BY 1')).toEqual([
    { table_name: 'dropped' },
    { table_name: 'moved' },
  ]);
  await db.query(`INSERT INTO moved VALUES (1, 'new')`);
  expect(await payloads(db)).toEqual([{ table: 'renamed', op: 'insert', row: { id: 1 } }]);
});

test.runIf(ENGINE === 'sqlite')('watches get new triggers with the definitions', async () => {
  await start();
  const db = database.connect();
  await db.query('CREATE TABLE orders (id integer PRIMARY KEY)');
  await watch('orders');
  const triggers = () =>
    db.query(`SELECT name FROM sqlite_schema WHERE name GLOB 'rowcast_watch_*'`);
  const before = await triggers();
  await outdate(db);
  await start();
  expect(await triggers()).toHaveLength(3);
  expect(await triggers()).not.toContainEqual(before[0]);
});
