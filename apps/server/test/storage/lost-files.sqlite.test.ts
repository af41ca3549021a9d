import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { backUp, restore, Storage } from '#persistence';
import { createDatabase } from '#testing/database';
import { ADMIN, startHub } from '#testing/hub';
import { SqliteOutsider } from '#testing/outsider';

const LOST = /no longer the database/;
const notify = (payload: string): any => [
  { org: 'default', kind: 'notify', channel: 'a', payload },
];

/** What another program finds in the file, once it has passed an integrity check. */
async function payloadsIn(path: string) {
  const db = new SqliteOutsider(path);
  try {
    expect(await db.query('PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
    const rows = await db.query(
      `SELECT payload FROM rowcast_feed WHERE kind = 'notify' ORDER BY id`,
    );
    return rows.map(({ payload }) => payload);
  } finally {
    await db.close();
  }
}

/** An open database with `saved` in its file and its backup, and `logged` only in its log. */
async function open({ throughLink = false } = {}) {
  const database = await createDatabase();
  const { path, folder } = database;
  const [backup, link] = [join(folder, 'backup.db'), join(folder, 'link.db')];
  const first = await Storage.open(database.options);
  await first.feed.append('default', notify('saved'));
  await first.close();
  await backUp(path, backup, false);
  fs.symlinkSync(path, link);
  const storage = await Storage.open({
    ...database.options,
    databasePath: throughLink ? link : path,
  });
  let closing: Promise<void>;
  const close = () => (closing ??= storage.close());
  onTestFinished(() => close().then(() => database.remove()));
  const append = (payload: string) => storage.feed.append('default', notify(payload));
  await append('logged');
  const rescued = () => {
    const names = fs.readdirSync(folder, { recursive: true }) as string[];
    return payloadsIn(
      join(
        folder,
        names.find((name) => /\.rescued-[\d-]+$/.test(name))!,
      ),
    );
  };
  return { ...database, backup, link, storage, append, close, rescued };
}

const remove = (path: string, ...suffixes: string[]) =>
  suffixes.forEach((suffix) => fs.rmSync(path + suffix));

const [OLD, ALL] = [['saved'], ['saved', 'logged']];

// What is done, then what each file must hold after the stop.
test.each<[string, (it: any) => void, { path?: string[]; moved?: string[]; rescued?: string[] }]>([
  ['all are removed', ({ path }) => remove(path, '', '-wal', '-shm', '-hint'), { rescued: ALL }],
  ['the file is removed', ({ path }) => remove(path, ''), { rescued: ALL }],
  [
    'the folder is removed',
    ({ path }) => fs.rmSync(dirname(path), { recursive: true }),
    { rescued: ALL },
  ],
  [
    'the file is renamed',
    ({ path, folder }) => fs.renameSync(path, join(folder, 'rowcast.db')),
    { moved: ALL },
  ],
  [
    'the folder is moved',
    ({ path, folder }) => fs.renameSync(dirname(path), join(folder, 'old')),
    { rescued: ALL },
  ],
  [
    'the file is replaced',
    ({ path, backup }) => fs.renameSync(backup, path),
    { path: OLD, rescued: ALL },
  ],
  ['the file is overwritten', ({ path, backup }) => fs.copyFileSync(backup, path), { path: OLD }],
  ['the file is emptied', ({ path }) => fs.truncateSync(path), {}],
  ['the file is cut short', ({ path }) => fs.truncateSync(path, 16_384), {}],
  ['the file is filled with text', ({ path }) => fs.writeFileSync(path, 'text'.repeat(1e6)), {}],
  ['the log is removed', ({ path }) => remove(path, '-wal'), { path: ALL }],
  ['the log is emptied', ({ path }) => fs.truncateSync(`${path}-wal`), { path: OLD }],
  ['the index is removed', ({ path }) => remove(path, '-shm'), { path: ALL }],
  ['both side files are removed', ({ path }) => remove(path, '-wal', '-shm'), { path: ALL }],
])('nothing is acknowledged or harmed once %s', async (_, harm, expected) => {
  const it = await open();
  harm(it);
  await expect(it.append('late')).rejects.toThrow(LOST);
  await expect(it.storage.monitor.ping()).rejects.toThrow(LOST);
  await it.close();
  if (expected.path) expect(await payloadsIn(it.path)).toEqual(expected.path);
  if (expected.moved)
    expect(await payloadsIn(join(it.folder, 'rowcast.db'))).toEqual(expected.moved);
  if (expected.rescued) expect(await it.rescued()).toEqual(expected.rescued);
});

test('a link that is pointed elsewhere leaves both databases whole', async () => {
  const { link, backup, path, append, close } = await open({ throughLink: true });
  fs.rmSync(link);
  fs.symlinkSync(backup, link);
  await expect(append('late')).rejects.toThrow(LOST);
  await close();
  expect([await payloadsIn(path), await payloadsIn(backup)]).toEqual([ALL, OLD]);
});

test('an older copy of the file itself is noticed', async () => {
  const it = await open();
  const older = fs.readFileSync(it.path);
  await it.connect().query('PRAGMA wal_checkpoint');
  await it.append('checkpointed');
  fs.writeFileSync(it.path, older);
  await expect(it.append('late')).rejects.toThrow(LOST);
});

test.each(['renameSync', 'copyFileSync'])(
  'a stop right after %s spares the new file',
  async (put) => {
    const { backup, path, close } = await open();
    fs[put](backup, path);
    await close();
    expect(await payloadsIn(path)).toEqual(OLD);
  },
);

test('a loss during a transaction or during its commit is not acknowledged', async () => {
  const during = await open();
  const write = during.storage['database'].write('default', async () => remove(during.path, ''));
  await expect(write).rejects.toThrow(LOST);

  const { storage, path, append } = await open();
  const { writing } = storage['database'].engine;
  const query = writing.query.bind(writing);
  writing.query = (statement): any =>
    query(statement).finally(() => fs.rmSync(path, { force: true }));
  await expect(append('late')).rejects.toThrow(LOST);
});

test("closing leaves a successor's side files alone", async () => {
  const { backup, path, options, append, close } = await open();
  fs.renameSync(backup, path);
  await expect(append('late')).rejects.toThrow(LOST);
  const successor = await Storage.open(options);
  await successor.feed.append('default', notify('new'));
  await close();
  await successor.feed.append('default', notify('newer'));
  await successor.close();
  expect(await payloadsIn(path)).toEqual(['saved', 'new', 'newer']);
});

test('what other programs rightly do to the files is no loss', async () => {
  const { path, connect, append } = await open();
  const db = connect();
  for (const statement of [
    'CREATE TABLE ballast AS SELECT zeroblob(2000000) AS b',
    'PRAGMA wal_checkpoint(TRUNCATE)',
    'DROP TABLE ballast',
    'VACUUM',
    'PRAGMA wal_checkpoint(PASSIVE)',
    'PRAGMA wal_checkpoint(TRUNCATE)',
  ]) {
    await db.query(statement);
    await append(statement);
  }
  fs.utimesSync(path, 0, 0);
  fs.chmodSync(path, 0o660);
  remove(path, '-hint');
  expect((await append('still')).cursor).toBeTruthy();
});

test('idle replicas notice, say what to do, and their rescued copy has all that they acknowledged', async () => {
  const hub = await startHub({ replicas: 2 });
  const { path } = hub.database;
  await hub.operator.publish({ title: 'Acknowledged' });
  remove(path, '', '-wal', '-shm');
  let copy = '';
  for (const replica of hub.replicas) {
    [, copy] = await replica.prints(/rowcast restore (\S+\.rescued-[\d-]+)/);
    const api = hub.operator.on(replica);
    const publish = await api.post('/api/notifications', { channel: 'general', title: 'Late' });
    for (const { status, body } of [publish, await api.get('/ready')]) {
      expect([status, body.error]).toEqual([503, expect.stringMatching(LOST)]);
      expect(body.error).not.toContain(path);
    }
    expect(await replica.stop()).toBe(0);
  }
  await restore(copy, path);
  const operator = await hub.login(ADMIN, await hub.serve());
  expect(await operator.titles('/api/notifications')).toEqual(['Acknowledged']);
});

test("a start does not play a killed hub's log into another file", async () => {
  const hub = await startHub();
  const { path, folder, options } = hub.database;
  const backup = join(folder, 'backup.db');
  await backUp(path, backup, false);
  await hub.operator.publish();
  await hub.replicas[0].stop('SIGKILL');
  const [own, refusal] = [fs.readFileSync(path), /rowcast.db-wal is the log of another file/];

  fs.copyFileSync(backup, path);
  await expect(Storage.open(options)).rejects.toThrow(refusal);
  expect(fs.readFileSync(path).equals(fs.readFileSync(backup))).toBe(true);

  // A copy of the whole folder is a sound database.
  fs.writeFileSync(path, own);
  fs.cpSync(dirname(path), join(folder, 'copy'), { recursive: true });
  const databasePath = join(folder, 'copy', 'rowcast.db');
  await (await Storage.open({ ...options, databasePath })).close();

  fs.renameSync(databasePath, path);
  await expect(Storage.open(options)).rejects.toThrow(refusal);
  remove(path, '-wal', '-shm');
  await (await Storage.open(options)).close();
});
