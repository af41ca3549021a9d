import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openSqlite } from './engines.js';
import { readExports } from './exports.js';
import { startProvider } from './provider.js';

const PROBE = new URL('settings-probe.js', import.meta.url).href;

/** The public views are those that the docs name. The others are steps between their triggers. */
async function readViews({ root }, path) {
  const docs = readFileSync(join(root, 'docs/plain-sql.md'), 'utf8');
  const db = openSqlite(path);
  const columns = await db.query(`
    SELECT view.name AS view, info.name FROM sqlite_schema view, pragma_table_info(view.name) info
    WHERE view.type = 'view'`);
  await db.close();
  const views = {};
  for (const { view, name } of columns) {
    if (docs.includes(`\`${view}\``)) (views[`view ${view}`] ??= { offers: [] }).offers.push(name);
  }
  return views;
}

/**
 * What programs can rely on: the OpenAPI document, and for each setting, command, export and view
 * what it `offers` and `requires`. Settings are also tried with the values in the `earlier` surfaces.
 */
export async function readSurface(checkout, earlier = []) {
  const folder = mkdtempSync(join(tmpdir(), 'rowcast-surface-'));
  const [database, report] = [join(folder, 'hub.db'), join(folder, 'settings.json')];
  const values = {};
  for (const [name, { offers }] of earlier.flatMap(Object.entries)) {
    if (name.startsWith('setting ')) values[name] = [...new Set(offers.concat(values[name] ?? []))];
  }
  // Without a provider, most of its settings are never read.
  const provider = await startProvider();
  const probe = { PROBE_REPORT: report, PROBE_VALUES: JSON.stringify(values) };
  const env = { ...provider.env, ...probe, DATABASE_PATH: database };
  let hub;
  try {
    hub = await checkout.serve(folder, env, ['--import', PROBE]);
    const openapi = await (await fetch(`${hub.url}/api/openapi.json`)).json();
    const surface = {
      ...JSON.parse(readFileSync(report, 'utf8')),
      ...JSON.parse(await checkout.program('commands', { BIN: checkout.bin }).finished()),
      ...(await readViews(checkout, database)),
      ...readExports(checkout),
    };
    return { openapi, surface };
  } finally {
    await hub?.stop();
    provider.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
