// Records a release in releases/NAME, from a built checkout of it or from its commit.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Checkout } from './checkout.js';
import { postgres, sqlite } from './engines.js';
import { recordData } from './record-data.js';
import { readSurface } from './surface.js';

const RELEASES = fileURLToPath(new URL('../../releases', import.meta.url));

/** JSON with a line for each value at this depth, so that a record is small and can be searched. */
function lines(value, depth, indent = '') {
  if (depth === 0 || typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const items = Object.entries(value).map(([key, item]) => {
    const label = isList ? '' : `${JSON.stringify(key)}: `;
    return `\n${indent}  ${label}${lines(item, depth - 1, `${indent}  `)}`;
  });
  return isList ? `[${items}\n${indent}]` : `{${items}\n${indent}}`;
}

function checkoutOf(source, folder) {
  if (existsSync(join(source, 'package.json'))) {
    const checkout = new Checkout(realpathSync(source));
    if (existsSync(checkout.bin)) return checkout;
    throw new Error(`${source} is not built. Run \`npm run build\` there.`);
  }
  try {
    execFileSync('git', ['rev-parse', '--verify', '--quiet', `${source}^{commit}`]);
  } catch {
    throw new Error(`${source} is neither a checkout nor a commit.`);
  }
  return Checkout.build(source, join(folder, 'checkout'));
}

async function record(name = '', source, ...extra) {
  if (!/^\w[\w.-]*$/.test(name) || !source || extra.length > 0) {
    throw new Error('Usage: npm run release:record -- NAME (FOLDER | COMMIT)');
  }
  if (existsSync(join(RELEASES, name))) throw new Error(`releases/${name} is recorded already.`);

  const folder = mkdtempSync(join(tmpdir(), 'rowcast-release-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const checkout = checkoutOf(source, folder);
  const draft = join(folder, 'record');
  mkdirSync(draft);
  const write = (file, value, depth) =>
    writeFileSync(join(draft, file), `${lines(value, depth)}\n`);

  for (const [engine, open] of Object.entries({ sqlite, postgres })) {
    write(`${engine}.json`, await recordData(checkout, await open(folder), folder, draft), 2);
  }
  const { openapi, surface } = await readSurface(checkout);
  write('openapi.json', openapi, 3);
  write('surface.json', surface, 1);

  for (const file of readdirSync(draft)) {
    const bytes = readFileSync(join(draft, file));
    const path = [folder, `${checkout.root}/`].find((it) => bytes.includes(it));
    if (path) throw new Error(`${file} would hold the local path ${path}.`);
  }
  cpSync(draft, join(RELEASES, name), { recursive: true });
  console.log(`Recorded releases/${name}.`);
}

// Exit handlers stop the hubs and Postgres, and an unhandled signal would skip them.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
try {
  await record(...process.argv.slice(2));
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
