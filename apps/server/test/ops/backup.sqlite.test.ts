import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { backUp, restore } from '#persistence';
import type { Api } from '#testing/api';
import { useHub } from '#testing/hub';

// One story in order: each test starts where the one before it ended.
const hub = useHub();

const file = (name: string) => join(hub.database.folder, name);
const filesBeside = () => readdirSync(dirname(hub.database.path)).sort();
const titles = (api: Api) => api.titles('/api/notifications?channel=story');

let saved: any;
let lost: any;

test('a backup is taken while the hub serves, readable by its owner alone', async () => {
  saved = await hub.operator.publish({ channel: 'story', title: 'saved' });
  const backup = hub.run(['backup', 'copies/hub.db']);
  while (backup.child.exitCode === null) await hub.operator.publish({ channel: 'steady' });
  expect(await backup.exited, backup.output).toBe(0);
  expect(readdirSync(file('copies'))).toEqual(['hub.db']);
  expect(statSync(file('copies/hub.db')).mode & 0o777).toBe(0o600);
  lost = await hub.operator.publish({ channel: 'story', title: 'lost' });
});

test('a backup replaces nothing by accident', async () => {
  const { path } = hub.database;
  writeFileSync(file('notes.txt'), 'Keep me.');
  await expect(backUp(path, file('notes.txt'), false)).rejects.toThrow(/exists. Pass --force/);
  expect(readFileSync(file('notes.txt'), 'utf8')).toBe('Keep me.');
  for (const own of [path, `${path}-wal`]) {
    await expect(backUp(path, own, true)).rejects.toThrow(/part of the database/);
  }
  await expect(backUp(path, file('copies'), true)).rejects.toThrow(/is not a file/);
  await expect(backUp(file('typo.db'), file('new.db'), false)).rejects.toThrow(/no file .*typo.db/);
  expect(existsSync(file('typo.db'))).toBe(false);
  await backUp(path, file('notes.txt'), true);
  expect(readFileSync(file('notes.txt'), 'latin1')).toMatch(/^SQLite format 3/);
});

test('a restore is refused while a hub has the file open', async () => {
  const before = filesBeside();
  await expect(restore(file('copies/hub.db'), hub.database.path)).rejects.toThrow(/is in use/);
  expect(filesBeside()).toEqual(before);
  expect(await titles(hub.operator)).toEqual(['lost', 'saved']);
});

test('a bad backup is refused before the database is touched', async () => {
  await hub.replicas[0].stop('SIGKILL');
  const before = filesBeside();
  const good = readFileSync(file('copies/hub.db'));
  const later = good.toString('latin1').replace(/Feed1797700000002/g, 'Next1900000000000');
  const cases: [Buffer | string, RegExp][] = [
    ['', /not a Rowcast database/],
    ['id,title\n'.repeat(100), /damaged, or is not a SQLite database/],
    [good.subarray(0, good.length / 2), /damaged/],
    [Buffer.from(good).fill(0xff, 8192, 65_536), /damaged/],
    [Buffer.from(later, 'latin1'), /newer than this program.*Next1900000000000/],
  ];
  for (const [content, cause] of cases) {
    writeFileSync(file('bad.db'), content);
    await expect(restore(file('bad.db'), hub.database.path)).rejects.toThrow(cause);
  }
  await expect(restore(hub.database.path, hub.database.path)).rejects.toThrow(/database itself/);
  expect(filesBeside()).toEqual(before);
});

test('after a restore, a cursor from beyond the backup gets reset, even once the feed has passed it', async () => {
  const command = hub.run(['restore', 'copies/hub.db']);
  expect(await command.exited, command.output).toBe(0);
  // The hub was killed, so this row was still in its log.
  const keptAs = /kept as (.+)\n/.exec(command.output)![1];
  expect(readFileSync(keptAs).includes(lost.id)).toBe(true);

  const operator = hub.operator.on(await hub.serve());
  expect(await titles(operator)).toEqual(['saved']);
  const resume = (since: string) => operator.socket({ channel: 'story', since });
  expect(await (await resume(lost.cursor)).next('reset')).toMatchObject({ reason: 'unknown' });

  await operator.publishMany(parseInt(lost.cursor) - parseInt(saved.cursor));
  const after = await operator.publish({ channel: 'story', title: 'after' });
  expect(parseInt(after.cursor)).toBeGreaterThan(parseInt(lost.cursor));
  expect(await (await resume(lost.cursor)).next('reset')).toMatchObject({ reason: 'unknown' });
  const within = await resume(saved.cursor);
  await within.hears(after);
  expect(within.titles).toEqual(['after']);
});

test('a restore also replaces a ruined database, or makes a missing one', async () => {
  writeFileSync(file('ruined.db'), 'ruined'.repeat(1000));
  const { keptAs } = await restore(file('copies/hub.db'), file('ruined.db'));
  expect(readFileSync(keptAs!, 'utf8')).toBe('ruined'.repeat(1000));
  expect(await restore(file('ruined.db'), file('elsewhere/new.db'))).toMatchObject({
    keptAs: null,
  });
  expect(readFileSync(file('elsewhere/new.db')).includes(saved.id)).toBe(true);
});
