import { execFile } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { diagnose, openInstallation } from '#persistence';
import { ENGINE } from '#testing/database';
import { type Hub, startHub } from '#testing/hub';
import { hasPython, PYTHON } from '#testing/programs';
import { blocksUnder } from './doc-blocks.js';
import { command, withWatches } from './support.js';

const isPostgres = ENGINE === 'postgres';

const EVERYTHING = isPostgres
  ? `SELECT relname AS name FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind <> 'i'
     UNION SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace
     UNION SELECT tgname FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1`
  : `SELECT name FROM sqlite_schema WHERE name NOT GLOB 'sqlite_*' ORDER BY 1`;

const names = async (hub: Hub) => (await hub.database.query(EVERYTHING)).map(({ name }) => name);
const APPLICATION = ['orders', 'rowcast_notes'];

/** A hub's schema beside an application's, with no hub running. */
async function installed() {
  const hub = await startHub({ replicas: 0 });
  await withWatches(hub, async (watches) => {
    for (const name of APPLICATION)
      await hub.database.query(`CREATE TABLE ${name} (id integer PRIMARY KEY)`);
    await watches.add({ org: 'default', channel: 'rows', table: 'orders' });
  });
  await hub.database.query('INSERT INTO orders VALUES (1)');
  return hub;
}

async function expectOnlyTheApplication(hub: Hub) {
  expect(await names(hub)).toEqual(APPLICATION);
  await hub.database.query('INSERT INTO orders VALUES (2)');
  expect(await hub.database.query('SELECT id FROM orders')).toEqual([{ id: 1 }, { id: 2 }]);
  if (isPostgres) return;
  expect(await hub.database.query('PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
  expect(readdirSync(dirname(hub.database.path))).toEqual(['rowcast.db']);
}

async function remove(hub: Hub) {
  const site = await openInstallation(hub.database.options, 'remove');
  await site.remove().finally(() => site.close());
}

const problems = async (hub: Hub) =>
  (await diagnose(hub.database.options))
    .filter(({ level }) => level !== 'ok')
    .map(({ level, check, text, mend }) => `${level} ${check}: ${text} ${mend}`);

test("uninstall asks first, then removes all of Rowcast's and nothing else", async () => {
  const hub = await installed();
  const before = await names(hub);
  expect(await command(hub, 'uninstall')).toEqual({
    code: 1,
    output: expect.stringContaining('--yes'),
  });
  expect(await names(hub)).toEqual(before);
  expect(await command(hub, 'uninstall', '--yes')).toMatchObject({ code: 0 });
  await expectOnlyTheApplication(hub);
  expect(await problems(hub)).toEqual([expect.stringContaining('There is no hub')]);
  expect((await command(hub, 'watches')).output).toContain('There is no hub');
  expect(await names(hub)).toEqual(APPLICATION);
});

test.runIf(!isPostgres && hasPython('pty'))('at a terminal, only yes removes', async () => {
  const hub = await installed();
  const atTerminal = `import os, pty, sys
pid, terminal = pty.fork()
if pid == 0: os.execv(sys.argv[2], sys.argv[2:])
shown = b''
while b'go on: ' not in shown: shown += os.read(terminal, 1000)
os.write(terminal, sys.argv[1].encode() + b'\\r')
print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;
  const main = new URL('../../../../dist/apps/server/src/main.js', import.meta.url).pathname;
  const reply = async (word: string) => {
    const args = ['-c', atTerminal, word, process.execPath, main, 'uninstall'];
    const { folder: cwd, env } = hub.database;
    return (await promisify(execFile)(PYTHON, args, { cwd, env })).stdout.trim();
  };
  expect(await reply('no')).toBe('1');
  expect(await names(hub)).toContain('rowcast_feed');
  expect(await reply('yes')).toBe('0');
  await expectOnlyTheApplication(hub);
});

test("uninstall refuses to break the application's own SQL", async () => {
  const hub = await installed();
  const send = `INSERT INTO rowcast_notify (channel) VALUES ('notes')`;
  await hub.database.query(
    isPostgres
      ? `CREATE FUNCTION tell() RETURNS void LANGUAGE sql AS $$ ${send} $$`
      : `CREATE TRIGGER tell AFTER INSERT ON rowcast_notes BEGIN ${send}; END`,
  );
  expect(await command(hub, 'uninstall', '--yes')).toEqual({
    code: 1,
    output: expect.stringMatching(/Nothing is removed.* tell\./),
  });
  if (isPostgres) {
    await hub.database.query('CREATE VIEW orgs AS SELECT slug FROM rowcast_orgs');
    await expect(remove(hub)).rejects.toThrow('view orgs depends on table rowcast_orgs');
    expect(await problems(hub)).toEqual([]);
    await hub.database.query('DROP VIEW orgs');
  }
  expect(await command(hub, 'uninstall', '--yes', '--force')).toMatchObject({ code: 0 });
  expect(await names(hub)).toEqual([...APPLICATION, 'tell']);
});

test.runIf(!isPostgres)('uninstall removes a search index that has lost its tables', async () => {
  const hub = await installed();
  for (const part of ['config', 'data'])
    await hub.database.query(`DROP TABLE rowcast_search_${part}`);
  await remove(hub);
  await expectOnlyTheApplication(hub);
});

/** Applies what autogenerate proposes, as far as the database lets it, and prints how much that was. */
const autogenerate = (exclusion: string) => `
import sys, warnings, sqlalchemy as sa
from alembic.autogenerate import produce_migrations
from alembic.migration import MigrationContext
from alembic.operations import Operations, ops
warnings.simplefilter('ignore')
target_metadata = sa.MetaData()
sa.Table('orders', target_metadata, sa.Column('id', sa.Integer, primary_key=True))
connection = sa.create_engine(sys.argv[1], isolation_level='AUTOCOMMIT').connect()
class context:
    def configure(connection, **opts): context.made = MigrationContext.configure(connection, opts=opts)
${exclusion}
drops = [op for op in produce_migrations(context.made, target_metadata).upgrade_ops.ops
    if isinstance(op, ops.DropTableOp) and op.table_name != 'rowcast_notes']
for op in drops:
    try: Operations(context.made).invoke(op)
    except sa.exc.DBAPIError: pass
print(len(drops))`;

test.runIf(hasPython('alembic', 'psycopg2'))(
  "Alembic's autogenerate spares us with the documented exclusion; without it, uninstall mends the rest",
  async () => {
    const hub = await installed();
    const { url, path } = hub.database;
    const alembic = async (exclusion: string) => {
      const address = url?.replace('postgres:', 'postgresql:') ?? `sqlite:///${path}`;
      const run = await promisify(execFile)(PYTHON, ['-c', autogenerate(exclusion), address]);
      return Number(run.stdout);
    };
    expect(
      await alembic(blocksUnder('shared-database.md', 'Keep your ORM away', 'python')[0]),
    ).toBe(0);
    expect(await alembic('context.configure(connection)')).toBeGreaterThan(25);
    await expect(hub.database.query('INSERT INTO orders VALUES (2)')).rejects.toThrow('rowcast_');
    expect((await command(hub, 'unwatch', 'orders')).output).toContain('rowcast uninstall');
    expect(await command(hub, 'doctor')).toEqual({
      code: 1,
      output: expect.stringMatching(
        /problem +schema +Missing.*rowcast_feed.*\n.*rowcast uninstall/,
      ),
    });
    await remove(hub);
    await expectOnlyTheApplication(hub);
  },
);

test('doctor passes a sound hub, names each fault with its mend, and changes nothing', async () => {
  const hub = await installed();
  const { query, path } = hub.database;
  const files = () =>
    isPostgres || [readdirSync(dirname(path)), readFileSync(path).toString('hex')];
  const before = files();
  expect(await command(hub, 'doctor')).toEqual({
    code: 0,
    output: expect.stringMatching(/^(ok .*\n)+$/),
  });
  expect(files()).toEqual(before);

  await query('DROP TABLE orders');
  expect(await problems(hub)).toEqual([expect.stringMatching(/problem watches.*unwatch orders/)]);
  await query('CREATE TABLE orders (id integer PRIMARY KEY)');
  for (let run = 0; run < 2; run++)
    expect(await problems(hub)).toEqual([expect.stringContaining('lost its triggers')]);

  await query('DROP VIEW rowcast_notify');
  const [mend] = /DELETE FROM \w+/.exec((await problems(hub))[0])!;
  await query(mend);
  await withWatches(hub, (watches) => watches.remove('orders'));
  expect(await problems(hub)).toEqual([]);

  await query(`INSERT INTO rowcast_migrations (timestamp, name) VALUES (1, 'Later1')`);
  expect(await problems(hub)).toEqual([expect.stringMatching(/problem schema.*Upgrade Rowcast/)]);
  if (isPostgres) return;
  chmodSync(path, 0o644);
  expect((await problems(hub))[0]).toMatch(/warning files.*chmod o=/);
});
