import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { hasPostgres, startPostgres } from '#testing/postgres-server';

// These tests share one application, and each changes what is installed in it for the next.
const folder = mkdtempSync(join(tmpdir(), 'rowcast-nest-'));
const [clone, app] = [join(folder, 'clone'), join(folder, 'app')];
const SQLITE_BINARY = 'node_modules/sqlite3/build/Release/node_sqlite3.node';
const SHIPPED = 'shipped crate, closed';
const packed: Record<string, string[]> = {};

const lockOf = (root: string) =>
  JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8')).packages;
const locked = (name: string) => `${name}@${lockOf('.')[`node_modules/${name}`].version}`;

async function run(cwd: string, command: string, ...args: string[]) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, timeout: 300_000 }).catch(
    ({ message, stdout }) => expect.fail(`${message}${stdout}`),
  );
  return stdout;
}

const npm = (...args: string[]) =>
  run(app, 'npm', ...args, '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund');

/** What the application's `shop` gives, or the message of its error. */
async function shop(file: string, ...databaseUrl: string[]) {
  const script = `import('./${file}').then(({ shop }) => shop(process.argv[1]))
    .then(console.log, (error) => console.log(error.message))`;
  return (await run(app, process.execPath, '-e', script, ...databaseUrl)).trim();
}

beforeAll(async () => {
  for (const path of ['libs', 'scripts', 'package.json', 'package-lock.json', 'tsconfig.json']) {
    const filter = (file: string) => !/(^|\/)(dist|node_modules)$/.test(file);
    cpSync(path, join(clone, path), { recursive: true, filter });
  }
  mkdirSync(app);
  for (const library of ['client', 'nest']) {
    const args = ['pack', `./libs/${library}`, '--json', `--pack-destination=${app}`];
    const [{ name, files }] = JSON.parse(await run(clone, 'npm', ...args));
    packed[name] = files.map(({ path }) => path);
  }

  writeFileSync(join(app, 'package.json'), '{"private":true}');
  const { version } = JSON.parse(readFileSync('libs/nest/package.json', 'utf8'));
  const nest = ['@nestjs/common@11', '@nestjs/core@11', 'reflect-metadata', 'rxjs'];
  await npm('install', ...nest, `./rowcast-nest-${version}.tgz`);
  await npm('install', '--save-dev', 'jest@30', locked('@types/node'));

  const source = join(import.meta.dirname, 'shop.ts');
  for (const file of ['shop.ts', 'shop.mts']) cpSync(source, join(app, file));
  const options = `--strict --skipLibCheck --experimentalDecorators --emitDecoratorMetadata
    --module node16 --types node`;
  await run(app, resolve('node_modules/.bin/tsc'), ...options.split(/\s+/), 'shop.ts', 'shop.mts');
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('a checkout with nothing installed packs both libraries, and stays without', () => {
  expect(packed['rowcast-client']).toContain('dist/index.d.ts');
  expect(packed['rowcast-nest']).toContain('dist/BUNDLED-LICENSES');
  const all = Object.values(packed).flat();
  expect(all.filter((path) => /(?<!\.d)\.tsx?$|\.map$|(^|\/)test\//.test(path))).toEqual([]);
  expect(['.', 'libs'].filter((it) => existsSync(join(clone, it, 'node_modules')))).toEqual([]);
});

test("it brings no second Nest, no driver and nothing of the hub's HTTP stack", () => {
  const unwanted = /\/(@nestjs\/.*|.*fastify.*|ws|socket\.io|pino|jose|pg|sqlite3)$/;
  expect(Object.keys(lockOf(app)).filter((path) => unwanted.test(path))).toEqual([
    'node_modules/@nestjs/common',
    'node_modules/@nestjs/core',
  ]);
});

test('a missing driver is named', async () => {
  expect(await shop('shop.js')).toContain('npm install sqlite3');
  expect(await shop('shop.mjs', 'postgres://127.0.0.1/none')).toContain('npm install pg');
});

test('rowcast/nest names the cause when it has loaded another Nest than the application', async () => {
  const script = `import(process.argv[1]).then(({ RowcastModule }) =>
    require('@nestjs/core').NestFactory.createApplicationContext(
      RowcastModule.forRoot({ databasePath: 'never.db' }), { abortOnError: false, logger: false },
    )).catch((error) => console.log(error.message))`;
  const module = resolve('dist/libs/nest/src/index.js');
  expect(await run(app, process.execPath, '-e', script, module)).toContain('two copies of Nest');
  expect(existsSync(join(app, 'never.db'))).toBe(false);
});

test.runIf(hasPostgres())('it runs in Nest 11 with pg alone', async () => {
  const postgres = await startPostgres();
  onTestFinished(() => postgres.stop());
  await npm('install', '--no-save', locked('pg'));
  expect(await shop('shop.js', postgres.url)).toBe(SHIPPED);
});

test('it runs in Nest 11 with sqlite3 alone, as CommonJS, as ESM and under default Jest', async () => {
  await npm('install', locked('sqlite3'));
  expect(existsSync(join(app, 'node_modules/pg'))).toBe(false);
  // The checkout's install has compiled this version already.
  cpSync(SQLITE_BINARY, join(app, SQLITE_BINARY));
  expect([await shop('shop.js'), await shop('shop.mjs')]).toEqual([SHIPPED, SHIPPED]);

  writeFileSync(
    join(app, 'shop.test.js'),
    `const { shop } = require('./shop');
     test('ships', () => expect(shop()).resolves.toBe('${SHIPPED}'), 60000);`,
  );
  const report = JSON.parse(await run(app, 'node_modules/.bin/jest', '--json'));
  expect(report).toMatchObject({ success: true, numPassedTests: 1 });
}, 180_000);

test('it runs in Nest 12, as CommonJS and as ESM', async () => {
  await npm('install', locked('@nestjs/common'), locked('@nestjs/core'));
  expect([await shop('shop.js'), await shop('shop.mjs')]).toEqual([SHIPPED, SHIPPED]);
});
