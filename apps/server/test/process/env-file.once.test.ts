import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { loadSettings } from '../../src/platform/settings/load-settings.js';

const home = process.cwd();
let folder: string;

beforeEach(() => process.chdir((folder = mkdtempSync(join(tmpdir(), 'rowcast-env-')))));
afterEach(() => {
  vi.unstubAllEnvs();
  process.chdir(home);
  rmSync(folder, { recursive: true });
});

function load(text: string) {
  writeFileSync('.env', text);
  return loadSettings();
}

test.each([
  ['WORD=Winter2026#Dock4!', 'Winter2026#Dock4!'],
  ['WORD=#1##2#', '#1##2#'],
  ['export WORD = a#b # the #1 choice\r\n', 'a#b'],
  ['WORD=it\'s"#1\t# why', 'it\'s"#1'],
  ['WORD="a"b#c', '"a"b#c'],
  ['\ufeffWORD="a #b" # why', 'a #b'],
  ["WORD='a#b'# why", 'a#b'],
  ['WORD="a#\nb=c#d"', 'a#\nb=c#d'],
  ['WORD="a\\nb"', 'a\nb'],
  ['WORD=pa$$word\\n', 'pa$$word\\n'],
  ['WORD: a#b', 'a#b'],
  ['WORD= # none yet', undefined],
  ['#WORD=a\n  ##WORD=b', undefined],
])('%j in .env gives %j', (text, value) => {
  expect(load(text).env.text('WORD')).toBe(value);
});

test.each(['', '  '])('%j in the environment leaves the setting to .env', (blank) => {
  vi.stubEnv('DATABASE_PATH', blank);
  expect(load('DATABASE_PATH=real.db').databasePath).toBe('real.db');
});

test('a comment that touches the path of an existing database does not start a new one', () => {
  expect(load('DATABASE_PATH=hub.db#live').databasePath).toBe('hub.db#live');
  writeFileSync('hub.db', '');
  expect(() => loadSettings()).toThrow(/DATABASE_PATH .*hub.db#live.* space before the #/);
});

test('a folder named .env is refused by its path', () => {
  mkdirSync('.env');
  expect(() => loadSettings()).toThrow(
    `${join(process.cwd(), '.env')} cannot be read: it is a folder`,
  );
});
