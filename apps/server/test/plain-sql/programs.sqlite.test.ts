import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Storage } from '#persistence';
import { createDatabase } from '#testing/database';
import { ADMIN, startHub, useHub } from '#testing/hub';
import { command, installed, setUp } from './support.js';

const EXAMPLE = new URL('../../../../examples/plain-sql/orders.sqlite.sql', import.meta.url);
const DRIVER = JSON.stringify(createRequire(import.meta.url).resolve('sqlite3'));

/** The arguments, before the database, with which each program runs a script from its input. */
const ARGUMENTS: Record<string, string[]> = {
  sqlite3: ['-bail'],
  python3: [
    '-c',
    'import sqlite3, sys; sqlite3.connect(sys.argv[1]).executescript(sys.stdin.read())',
  ],
  node: [
    '-e',
    `new (require(${DRIVER}).Database)(process.argv[1]).exec(fs.readFileSync(0, 'utf8'))`,
  ],
};

const hub = useHub();

describe.each(installed(...Object.keys(ARGUMENTS)))('%s, with trusted_schema off', (program) => {
  function run(script: string) {
    const running = promisify(execFile)(program, [...ARGUMENTS[program], hub.database.path]);
    running.child.stdin!.end(`PRAGMA busy_timeout = 10000; PRAGMA trusted_schema = OFF; ${script}`);
    return running;
  }

  test('runs the example', async () => {
    const socket = await hub.operator.socket({ channels: ['orders', 'purchasing', 'marker'] });
    await run(`DROP TABLE IF EXISTS orders; ${readFileSync(EXAMPLE, 'utf8')}`);
    await socket.hears(await hub.operator.publish({ channel: 'marker' }));
    expect(socket.ofType('notify')).toMatchObject([{ channel: 'orders', payload: '1' }]);
    expect(socket.notifications.slice(0, -1)).toMatchObject([
      { title: 'Large order', message: '250 pallets', priority: 'high', tags: ['orders'] },
    ]);
  });

  test('publishes links, and replaces by key', async () => {
    const { admin, slug } = await hub.org();
    const row = (title: string) =>
      `('${slug}', 'disks', '${title}', 'sda', '/disks', '[{"label": "Map", "url": "/map"}]')`;
    await run(`INSERT INTO rowcast_publish (org, channel, title, key, url, actions)
      VALUES ${row('Full\t"1"')}, ${row('Resolved')};`);
    const links = { url: '/disks', actions: [{ label: 'Map', url: '/map' }] };
    expect((await admin.get('/api/notifications')).data).toMatchObject([
      { title: 'Resolved', status: 'open', ...links },
      { title: 'Full\t"1"', status: 'withdrawn', ...links },
    ]);
  });

  test('publishes from triggers under any conflict clause, leaving rowid and changes alone', async () => {
    const { org, db, watch, heard } = await setUp(hub);
    const table = `${program}_parts`;
    await run(`
      CREATE TABLE ${table} (id INTEGER PRIMARY KEY, name TEXT);
      CREATE TABLE ${table}_seen (id, changes);
      CREATE TRIGGER ${table}_added AFTER INSERT ON ${table} BEGIN
        INSERT INTO rowcast_publish (org, channel, title, tags, data)
        VALUES ('${org.slug}', 'parts', NEW.name, '["a", "a"]', '{"nested": [{}]}');
      END;`);
    await watch(table, { columns: ['id'] });
    await run(`
      INSERT OR IGNORE INTO ${table} VALUES (501, 'ignore'), (501, 'duplicate');
      INSERT INTO ${table}_seen VALUES (last_insert_rowid(), changes());
      INSERT OR REPLACE INTO ${table} VALUES (501, 'replace'), (502, 'again');
      INSERT INTO ${table}_seen VALUES (last_insert_rowid(), changes());
      ALTER TABLE ${table}_seen RENAME TO ${table}_results;`);
    await expect(run(`INSERT OR IGNORE INTO ${table} VALUES (9, '');`)).rejects.toThrow(
      'rowcast: title is required',
    );

    const all = await heard();
    expect(all.filter((it) => !it.startsWith('{'))).toEqual(['ignore', 'replace', 'again']);
    expect(all.filter((it) => it.startsWith('{')).map((it) => JSON.parse(it).row.id)).toEqual([
      501, 501, 502,
    ]);
    expect(await db.query(`SELECT * FROM ${table}_results`)).toEqual([
      { id: 501, changes: 1 },
      { id: 502, changes: 2 },
    ]);
    expect((await org.admin.get('/api/channels')).data).toContainEqual(
      expect.objectContaining({ name: 'parts', notificationCount: 3 }),
    );
  });

  test('cannot put broken text on the wire', async () => {
    const { org, heard } = await setUp(hub);
    const publish = (title: string) =>
      run(
        `INSERT INTO rowcast_publish (org, channel, title) VALUES ('${org.slug}', 'a', ${title});`,
      );
    // "café" in Latin-1, NUL, and half a surrogate pair.
    for (const bytes of ['636166e9', '610062', 'eda080']) {
      await expect(publish(`x'${bytes}'`)).rejects.toThrow('title must be UTF-8 text');
    }
    await publish(`x'636166c3a9'`);
    await publish(`CAST(x'80e28222' AS TEXT) || char(7)`);
    expect(await heard()).toEqual(['café', '\ufffd\ufffd"\u0007']);
  });
});

test('a watch keeps the type of each value, sends broken text as bytes, and knows the rowid', async () => {
  const { db, watch, heard } = await setUp(hub);
  await db.query('CREATE TABLE loose (n NUMERIC, rowid)');
  await watch('loose');
  await db.query(`INSERT INTO loose VALUES (9007199254740993, '12'),
    (1.5, CAST(x'610062' AS TEXT)), (0, CAST(x'e9' AS TEXT)), (0, zeroblob(5000))`);
  expect((await heard()).map((payload) => payload.split('"row":')[1])).toEqual([
    '{"n":9007199254740993,"rowid":"12"}}',
    String.raw`{"n":1.5,"rowid":"\\x610062"}}`,
    String.raw`{"n":0,"rowid":"\\xe9"}}`,
    '{"_rowid_":4},"truncated":true}',
  ]);
});

test("a hub starts on an application's database and leaves its tables alone", async () => {
  const shared = await startHub({ replicas: 0 });
  expect((await command(shared, 'watch', 'users', '--channel=a')).output).toContain('no database');
  mkdirSync(dirname(shared.database.path));
  const db = shared.database.connect();
  for (const table of ['users', 'notifications', 'migrations']) {
    await db.query(
      `CREATE TABLE ${table} (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE)`,
    );
    await db.query(`INSERT INTO ${table} (name) VALUES ('ours')`);
  }
  await db.query('PRAGMA user_version = 12');
  const theirs = () =>
    Promise.all([
      db.query(`SELECT * FROM sqlite_schema WHERE tbl_name NOT GLOB 'rowcast_*'`),
      db.query('SELECT * FROM users, notifications, migrations, pragma_user_version'),
    ]);
  const before = await theirs();

  await (await shared.login(ADMIN, await shared.serve())).publish();
  expect(await theirs()).toEqual(before);
});

test('a UTF-16 database is refused by name, untouched', async () => {
  const database = await createDatabase();
  onTestFinished(() => database.remove());
  mkdirSync(dirname(database.path));
  const db = database.connect();
  await db.query(`PRAGMA encoding = 'UTF-16le'`);
  await db.query('CREATE TABLE orders (id)');
  await expect(Storage.open(database.options)).rejects.toThrow('has the encoding UTF-16le');
  expect(await db.query('SELECT name FROM sqlite_schema')).toEqual([{ name: 'orders' }]);
});
