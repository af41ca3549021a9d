import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isForBuilding } from '../../../../scripts/build-dependencies.js';

const inRepository = (path: string) => new URL(`../../../../${path}`, import.meta.url);
const read = (path: string) => readFileSync(inRepository(path), 'utf8');

const SOURCES = [
  'apps/server',
  'apps/web',
  'libs/client',
  'libs/domain',
  'libs/nest',
  'libs/persistence',
];
const IMPORTED = /(?:from |import |import\()'((?:@[\w-]+\/)?[\w.-]+)/g;

test('a first start installs every package that the sources import, and no test tool', () => {
  const { devDependencies } = JSON.parse(read('package.json'));
  const files = SOURCES.flatMap((folder) =>
    readdirSync(inRepository(`${folder}/src`), { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(tsx?|css)$/.test(name))
      .map((name) => `${folder}/src/${name}`),
  );
  const imported = files.flatMap((file) => [...read(file).matchAll(IMPORTED)].map(([, it]) => it));
  const needed = [...new Set(imported)].filter((name) => name in devDependencies);

  expect(needed).toContain('next');
  expect(needed.filter((name) => !isForBuilding(name))).toEqual([]);
  expect(['vitest', '@playwright/test', 'eslint'].filter(isForBuilding)).toEqual([]);
});
