import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { backUp, restore, Storage } from '#persistence';
import { startHub } from '#testing/hub';

/** Runs SQL as an application whose SQLite has a collation and a function of its own. */
const APPLICATION = `
import sqlite3, sys
db = sqlite3.connect(sys.argv[1], isolation_level=None)
db.create_collation('backwards', lambda a, b: (a < b) - (a > b))
db.create_function('shout', 1, str.upper, deterministic=True)
for statement in sys.argv[2:]:
    for row in db.execute(statement): print(*row)`;

const application = (path: string, ...statements: string[]) =>
  execFileSync('python3', ['-c', APPLICATION, path, ...statements], { encoding: 'utf8' });

test.each([
  ['CREATE TABLE parts (name TEXT COLLATE backwards UNIQUE)'],
  ['CREATE TABLE parts (name TEXT COLLATE backwards PRIMARY KEY) WITHOUT ROWID'],
  ['CREATE TABLE parts (name TEXT)', 'CREATE INDEX loud ON parts (shout(name))'],
  ['CREATE TABLE parts (name TEXT CHECK (shout(name) <> name), loud AS (shout(name)))'],
])('backup and restore keep %s', async (...schema) => {
  const { path, folder, options } = (await startHub({ replicas: 0 })).database;
  const storage = await Storage.open(options);
  application(path, ...schema, `INSERT INTO parts (name) VALUES ('bolt'), ('nut')`);
  const backup = join(folder, 'copies', 'a.db');
  await backUp(path, backup, false);
  await storage.close();
  application(path, 'DELETE FROM parts');
  await restore(backup, path);
  expect(readdirSync(dirname(backup))).toEqual(['a.db']);
  expect(application(path, 'PRAGMA integrity_check', 'SELECT count(*) FROM parts')).toBe('ok\n2\n');
});

test('a backup is restored from standard input onto a host that has nothing', async () => {
  const hub = await startHub({ replicas: 0 });
  const { path, folder, options } = hub.database;
  const storage = await Storage.open(options);
  const head = await storage.feed.head();
  await backUp(path, join(folder, 'monday.db'), false);
  await storage.close();

  const databasePath = join(folder, 'volume', 'rowcast.db');
  mkdirSync(dirname(databasePath));
  const command = hub.run(['restore', '-'], { DATABASE_PATH: databasePath });
  command.child.stdin.on('error', () => {}).end(readFileSync(join(folder, 'monday.db')));
  expect(await command.exited, command.output).toBe(0);
  expect(readdirSync(dirname(databasePath))).toEqual(['rowcast.db']);
  const restored = await Storage.open({ ...options, databasePath });
  expect(await restored.feed.head()).toEqual(head);
  await restored.close();
});
