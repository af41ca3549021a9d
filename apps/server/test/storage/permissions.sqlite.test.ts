import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { backUp, restore, Storage } from '#persistence';
import { startHub } from '#testing/hub';

const modeOf = (path: string) => fs.statSync(path).mode & 0o777;
const modesIn = (folder: string) =>
  new Set(fs.readdirSync(folder).map((name) => modeOf(join(folder, name))));

/** Root may write anything, so it opens the database as the user `nobody`. */
const UNPRIVILEGED_START = `
  import { Storage } from '${new URL('../../../../dist/libs/persistence/src/index.js', import.meta.url)}';
  if (process.getuid() === 0) process.setuid(65534);
  await Storage.open({ databasePath: process.argv[1] }).catch((error) => console.log(error.message));
  process.exit();`;

test('others cannot read what Rowcast creates', async () => {
  const { path, folder, options } = (await startHub({ replicas: 0 })).database;
  const storage = await Storage.open(options);
  await backUp(path, join(folder, 'copies', 'a.db'), false);
  await restore(join(folder, 'copies', 'a.db'), join(folder, 'restored', 'a.db'));
  for (const made of ['data', 'copies', 'restored'].map((name) => join(folder, name))) {
    expect([modeOf(made), modesIn(made)]).toEqual([0o700, new Set([0o600])]);
  }
  await storage.close();
});

test('a file that is shared with a group stays so, with all its side files', async () => {
  const { path, options } = (await startHub({ replicas: 0 })).database;
  fs.mkdirSync(dirname(path));
  fs.writeFileSync(path, '');
  fs.chmodSync(dirname(path), 0o770);
  fs.chmodSync(path, 0o660);
  const storage = await Storage.open(options);
  expect([modeOf(dirname(path)), modesIn(dirname(path))]).toEqual([0o770, new Set([0o660])]);
  await storage.close();
});

test.each([
  ['data/rowcast.db', 0o444],
  ['data/rowcast.db-wal', 0o444],
  ['data', 0o555],
])('the start fails if %s cannot be written, and names it', async (name, mode) => {
  const { path, folder, options } = (await startHub({ replicas: 0 })).database;
  await (await Storage.open(options)).close();
  if (name.endsWith('-wal')) fs.writeFileSync(join(folder, name), '');
  for (const open of [folder, dirname(path), path]) fs.chmodSync(open, 0o777);
  fs.chmodSync(join(folder, name), mode);
  const args = ['--input-type=module', '-e', UNPRIVILEGED_START, path];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  fs.chmodSync(join(folder, name), 0o777);
  expect(stdout).toContain(`${join(folder, name)} cannot be written (EACCES: permission denied)`);
});

test.each([
  ['.', /is a folder/],
  ['notes.txt', /not a database/],
  ['notes.txt/hub.db', /not a directory|already exists/],
])('the start on %s fails with the path and the cause', async (name, cause) => {
  const { folder, options } = (await startHub({ replicas: 0 })).database;
  fs.writeFileSync(join(folder, 'notes.txt'), 'Some notes. '.repeat(100));
  const databasePath = join(folder, name);
  const opening = Storage.open({ ...options, databasePath });
  await expect(opening).rejects.toThrow(cause);
  await expect(opening).rejects.toThrow(databasePath);
});
