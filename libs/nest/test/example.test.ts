import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { ENGINE } from '../../testing/database.js';
import { useDatabase } from './app.js';

const EXAMPLE = fileURLToPath(new URL('../../../examples/nest', import.meta.url));
const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');

const node = (args: string[], env = {}) =>
  promisify(execFile)(process.execPath, args, { cwd: EXAMPLE, env });

test('the example compiles against the built rowcast/nest, runs, and exits', async () => {
  const database = await useDatabase();
  const out = `dist/test-${ENGINE}`;
  onTestFinished(() => rmSync(`${EXAMPLE}/${out}`, { recursive: true, force: true }));
  // Its types are the same on both engines, so one of them checks those.
  const flags = ENGINE === 'sqlite' ? [] : ['--noCheck'];
  await node([TSC, '--outDir', out, ...flags]).catch(({ stdout }) => expect.fail(stdout));

  const { stdout, stderr } = await node([`${out}/main.js`], database.env);
  expect(stderr).toBe('');
  expect(stdout.trim().split('\n').sort()).toEqual([
    'Rolled back: There is no forklift in stock.',
    'Shipping order 1: pallet',
    expect.stringMatching(/^Shipping order \d: crate$/),
  ]);
}, 180_000);
