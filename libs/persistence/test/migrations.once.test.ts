import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MIGRATIONS as POSTGRES } from '../src/postgres/migrations/index.js';
import { MIGRATIONS as SQLITE } from '../src/sqlite/migrations/index.js';

async function digestsOf(migrations: any[]) {
  const digests = {};
  for (const Migration of migrations) {
    const hash = createHash('sha256');
    await new Migration().up({ query: (statement) => hash.update(statement) });
    digests[Migration.name] = hash.digest('hex').slice(0, 16);
  }
  return digests;
}

// A release adds the digests of its migrations here. To change what one made, add a migration.
test('no released migration has changed', async () => {
  expect({ sqlite: await digestsOf(SQLITE), postgres: await digestsOf(POSTGRES) }).toMatchObject({
    postgres: {
      Accounts1797700000001: '429733c661324ffb',
      Feed1797700000002: '50c6a687796e779d',
      Inbox1797700000004: 'e8086984300eb7a5',
      Notifications1797700000003: 'acab0272c763df9c',
      Ops1797700000010: 'd37903bd567ce53f',
      PlainSql1797700000005: '433a82e8bec5a626',
    },
    sqlite: {
      Accounts1797700000001: '4a5abe61ae891f15',
      Feed1797700000002: '87dbec0975e3c70a',
      Inbox1797700000004: '58890c7198b20046',
      Notifications1797700000003: '874594f11ca10996',
      Ops1797700000010: '32495732ac32a7d8',
      PlainSql1797700000005: '22943f99970ff078',
    },
  });
});

test('both engines have the same migrations', () => {
  expect(POSTGRES.map(({ name }) => name).sort()).toEqual(SQLITE.map(({ name }) => name).sort());
});

test.each(['sqlite', 'postgres'])('the migrations of %s are literal', (engine) => {
  const folder = new URL(`../src/${engine}/migrations/`, import.meta.url);
  for (const file of readdirSync(folder).filter((name) => name !== 'index.ts')) {
    const source = readFileSync(new URL(file, folder), 'utf8');
    expect(source.match(/^import .*/gm), file).toEqual([
      "import { SqlMigration } from '../../sql-migration.js';",
    ]);
  }
});
