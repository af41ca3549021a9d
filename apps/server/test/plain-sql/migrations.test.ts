import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { DataSource, EntitySchema, TableColumn } from 'typeorm';
import { expect, test } from 'vitest';
import { ENGINE } from '#testing/database';
import { useHub } from '#testing/hub';
import { hasPython, PYTHON } from '#testing/programs';
import { command, setUp, withWatches } from './support.js';

const hub = useHub({ replicas: 2 });

async function typeorm(options: object) {
  const { url, path } = hub.database;
  const where = url
    ? { type: 'postgres', url }
    : { type: 'sqlite', database: path, busyTimeout: 10_000 };
  const source = await new DataSource({ ...where, ...options } as any).initialize();
  await source.destroy();
}

/** On SQLite a transaction that reads and then writes fails if a heartbeat commits between. */
const migrating = (options: object) =>
  expect.poll(() => typeorm(options).then(() => 'done'), { timeout: 30_000 }).toBe('done');

function synchronize(name: string, ...texts: string[]) {
  const columns = Object.fromEntries(texts.map((it) => [it, { type: 'text', nullable: true }]));
  const id = { type: 'integer', primary: true };
  const entity = new EntitySchema({ name, columns: { id, ...columns } } as any);
  return migrating({ entities: [entity], synchronize: true });
}

const warnings = (table: string) =>
  hub.replicas
    .flatMap(({ logs }) => logs)
    .filter(({ level, msg }) => level === 'warn' && msg.includes(`"${table}"`))
    .map(({ msg }) => msg);

async function scene() {
  const { org, heard, ...rest } = await setUp(hub);
  const listed = async () => (await org.admin.must('GET', '/api/watches')).data;
  return {
    ...rest,
    org,
    listed,
    changes: async () => (await heard()).map((it) => JSON.parse(it)),
    reaches: (status: object) => expect.poll(listed).toMatchObject([status]),
  };
}

test('a watch follows synchronize, and never sends a column that was not chosen', async () => {
  const { db, watch, changes, reaches } = await scene();
  await synchronize('orders', 'state', 'note', 'secret');
  await watch('orders', { columns: ['id', 'state', 'note'] });

  await synchronize('orders', 'state', 'secret', 'added');
  await reaches({ state: 'watching', missingColumns: ['note'] });
  await db.query(`INSERT INTO orders (id, state, secret, added) VALUES (1, 'new', 's', 'a')`);
  expect(await changes()).toEqual([
    { table: 'orders', op: 'insert', row: { id: 1, state: 'new' } },
  ]);
  await expect
    .poll(() => warnings('orders'))
    .toEqual([
      expect.stringMatching(/reinstalled.*id, state\..*Gone.*note.*Not sent.*added, secret/),
    ]);

  await synchronize('orders', 'state', 'secret', 'added', 'note');
  await reaches({ state: 'watching', missingColumns: [] });
  await db.query(`UPDATE orders SET note = 'back'`);
  expect((await changes())[0].row).toEqual({ id: 1, state: 'new', note: 'back' });
});

test('a watch outlives a TypeORM migration that renames its table and one that rebuilds it', async () => {
  const { db, watch, changes, reaches } = await scene();
  await db.query('CREATE TABLE carts (id integer PRIMARY KEY)');
  await watch('carts');
  class Rename1700000000001 {
    up = (runner: any) => runner.query('ALTER TABLE carts RENAME TO baskets');
  }
  class Rebuild1700000000002 {
    async up(runner: any) {
      const table = await runner.getTable('baskets');
      await runner.dropTable(table);
      table.addColumn(new TableColumn({ name: 'owner', type: 'text', isNullable: true }));
      await runner.createTable(table);
    }
  }
  await migrating({ migrations: [Rename1700000000001], migrationsRun: true });
  await expect
    .poll(() => db.query(`SELECT 1 FROM rowcast_watches WHERE table_name = 'baskets'`))
    .toHaveLength(1);
  await migrating({ migrations: [Rename1700000000001, Rebuild1700000000002], migrationsRun: true });
  await reaches({ table: 'baskets', state: 'watching' });
  await db.query(`INSERT INTO baskets (id, owner) VALUES (1, 'Ann')`);
  expect(await changes()).toEqual([{ table: 'carts', op: 'insert', row: { id: 1 } }]);
});

test('a rename that cannot be recorded is logged, and recorded once it can be', async () => {
  const { db, watch } = await scene();
  await db.query('CREATE TABLE bins (id integer PRIMARY KEY)');
  await watch('bins');
  const [refuse, allow] = {
    sqlite: [
      `CREATE TRIGGER no_crates BEFORE INSERT ON rowcast_watches WHEN NEW.table_name = 'crates'
        BEGIN SELECT RAISE(ABORT, 'no_crates'); END`,
      'DROP TRIGGER no_crates',
    ],
    postgres: [
      `ALTER TABLE rowcast_watches ADD CONSTRAINT no_crates CHECK (table_name <> 'crates')`,
      'ALTER TABLE rowcast_watches DROP CONSTRAINT no_crates',
    ],
  }[ENGINE];
  await db.query(refuse);
  await db.query('ALTER TABLE bins RENAME TO crates');
  await expect.poll(() => warnings('crates').join()).toMatch(/"bins".*no_crates/);

  await db.query(allow);
  await expect
    .poll(() => db.query(`SELECT 1 FROM rowcast_watches WHERE table_name = 'crates'`))
    .toHaveLength(1);
});

test('a watch without its table is listed, to its own org only, and can be ended', async () => {
  const { db, org, watch, reaches, listed } = await scene();
  await db.query('CREATE TABLE drafts (id integer PRIMARY KEY)');
  await watch('drafts');
  await db.query('DROP TABLE drafts');
  await reaches({ table: 'drafts', channel: 'rows', state: 'missing' });
  await expect.poll(() => warnings('drafts')[0]).toContain('There is no table');
  expect((await command(hub, 'watches')).output).toMatch(
    new RegExp(`^drafts +${org.slug} +rows +missing +id \\(gone\\)$`, 'm'),
  );
  expect((await hub.operator.get('/api/watches')).data).toEqual([]);
  expect(await withWatches(hub, (it) => it.remove('drafts'))).toBe(true);
  expect(await listed()).toEqual([]);
});

test.runIf(ENGINE === 'postgres')('a repair gives way to an open transaction', async () => {
  const { db, org, watch, reaches } = await scene();
  const other = hub.database.connect();
  await db.query('CREATE TABLE stock (id integer PRIMARY KEY)');
  await watch('stock');
  await db.query(
    'BEGIN; DROP TRIGGER rowcast_watch ON stock; COMMIT; BEGIN; INSERT INTO stock VALUES (1)',
  );
  await expect.poll(() => warnings('stock')[0]).toContain('An open transaction is using');
  await other.query('INSERT INTO stock VALUES (2)');
  await org.admin.publish();
  await db.query('COMMIT');
  await reaches({ state: 'watching' });
  await db.query('ALTER TABLE stock DISABLE TRIGGER rowcast_watch');
  await reaches({ state: 'disabled' });
});

const REBUILDS = {
  django: `
import django
from django.conf import settings
settings.configure(DATABASES={'default': {'ENGINE': 'django.db.backends.sqlite3', 'NAME': path}})
django.setup()
from django.db import connection, models
class Row(models.Model):
    id = models.IntegerField(primary_key=True)
    added = models.TextField(default='a')
    class Meta: app_label, db_table = 'shop', 'by_django'
with connection.schema_editor() as editor:
    editor.add_field(Row, Row._meta.get_field('added'))`,
  alembic: `
import sqlalchemy as sa
from alembic.migration import MigrationContext
from alembic.operations import Operations
with sa.create_engine('sqlite:///' + path).begin() as db:
    with Operations(MigrationContext.configure(db)).batch_alter_table('by_alembic', recreate='always') as batch:
        batch.add_column(sa.Column('added', sa.Text))`,
};

test.runIf(ENGINE === 'sqlite' && hasPython('django', 'alembic')).each(Object.entries(REBUILDS))(
  'a watch is reinstalled after %s adds a column',
  async (tool, script) => {
    const { db, watch, changes } = await scene();
    const table = `by_${tool}`;
    await db.query(`CREATE TABLE ${table} (id integer PRIMARY KEY)`);
    await watch(table);
    const program = `import sys\npath = sys.argv[1]${script}`;
    await promisify(execFile)(PYTHON, ['-c', program, hub.database.path]);
    await expect
      .poll(() => warnings(table).at(-1))
      .toContain('lost its triggers. It is reinstalled');
    await db.query(`INSERT INTO ${table} (id, added) VALUES (1, 'a')`);
    expect(await changes()).toEqual([{ table, op: 'insert', row: { id: 1 } }]);
  },
);
