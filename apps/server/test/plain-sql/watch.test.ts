import { expect, test } from 'vitest';
import { ENGINE } from '#testing/database';
import { useHub } from '#testing/hub';
import { command, setUp, withWatches } from './support.js';

const hub = useHub();
const BYTES = ENGINE === 'postgres' ? 'bytea' : 'BLOB';

async function setUpTable(table: string, definition: string) {
  const { db, org, watch, heard } = await setUp(hub);
  const name = `"${table.replaceAll('"', '""')}"`;
  await db.query(`CREATE TABLE ${name} ${definition}`);
  await watch(table);
  return { db, org, name, watch, changes: async () => (await heard()).map((it) => JSON.parse(it)) };
}

test('each committed insert, update and delete is a notify, until unwatch', async () => {
  const { db, changes } = await setUpTable('orders', '(id INTEGER PRIMARY KEY, item TEXT)');
  await db.query(`INSERT INTO orders VALUES (1, 'pallet'), (2, NULL)`);
  await db.query(`UPDATE orders SET item = 'crate' WHERE id = 1`);
  for (const statement of ['BEGIN', 'DELETE FROM orders', 'ROLLBACK']) await db.query(statement);
  await db.query('DELETE FROM orders WHERE id = 2');
  expect(await changes()).toEqual([
    { table: 'orders', op: 'insert', row: { id: 1, item: 'pallet' } },
    { table: 'orders', op: 'insert', row: { id: 2, item: null } },
    { table: 'orders', op: 'update', row: { id: 1, item: 'crate' } },
    { table: 'orders', op: 'delete', row: { id: 2, item: null } },
  ]);

  expect((await command(hub, 'unwatch', 'ORDERS')).output).toContain('no longer watched');
  await db.query('DELETE FROM orders');
  expect(await changes()).toEqual([]);
  expect(await withWatches(hub, (it) => it.remove('orders'))).toBe(false);
});

test('odd identifiers and every kind of value survive', async () => {
  const table = `Odd "ta'ble"; \\ $1 ? -- é`;
  const { db, name, changes } = await setUpTable(
    table,
    `("select" INTEGER, "a ""b"", c'd\\" TEXT, chosen ${BYTES}, "%s" DOUBLE PRECISION,
      twice INTEGER GENERATED ALWAYS AS ("select" * 2) STORED)`,
  );
  const text = '"\\\n\u0001\u001f 😀';
  const [bytes, infinity] = ENGINE === 'postgres' ? [`'\\x00ff'`, `'-Inf'`] : [`x'00ff'`, '-9e999'];
  await db.query(`INSERT INTO ${name} VALUES
    (1, '${text}', ${bytes}, 0.30000000000000004), (NULL, '007', NULL, ${infinity})`);
  const column = `a "b", c'd\\`;
  expect(await changes()).toEqual(
    [
      { select: 1, [column]: text, chosen: '\\x00ff', '%s': 0.1 + 0.2, twice: 2 },
      { select: null, [column]: '007', chosen: null, '%s': '-Infinity', twice: null },
    ].map((row) => ({ table, op: 'insert', row })),
  );
});

test('a row too large for a payload is sent as its key, and never fails the write', async () => {
  const { db, changes } = await setUpTable(
    'files',
    `(folder TEXT, name TEXT, body TEXT, PRIMARY KEY (folder, name))
      ${ENGINE === 'sqlite' ? 'WITHOUT ROWID' : ''}`,
  );
  const whole = (body: string) => ({
    table: 'files',
    op: 'insert',
    row: { folder: 'f', name: 'a', body },
  });
  const fits = 'x'.repeat(7999 - JSON.stringify(whole('')).length);
  for (const [name, body] of [
    ['a', fits],
    ['b', `${fits}x`],
    ['c', '\u0001'.repeat(2000)],
    ['d', 'x'.repeat(3_000_000)],
    ['e'.repeat(9000), ''],
  ]) {
    await db.query(`INSERT INTO files VALUES ('f', ?, ?)`, name, body);
  }
  const truncated = (row: object) => ({ table: 'files', op: 'insert', row, truncated: true });
  expect(await changes()).toEqual([
    whole(fits),
    ...['b', 'c', 'd'].map((name) => truncated({ folder: 'f', name })),
    truncated({}),
  ]);
});

test('--columns chooses what is sent, and watching again follows a schema change', async () => {
  const definition = '(id INTEGER PRIMARY KEY, secret TEXT, "a,b" TEXT)';
  const { db, org, watch, changes } = await setUpTable('people', definition);
  const options = ['--channel=People', '--columns=ID, "a,b"', '--org', org.slug];
  expect(await command(hub, 'watch', 'people', ...options)).toEqual({
    code: 0,
    output: `Changes to "people" now go to the channel "people" of the org "${org.slug}", with the columns: id, a,b.\n`,
  });
  await db.query('ALTER TABLE people ADD COLUMN added TEXT');
  await db.query(`INSERT INTO people VALUES (1, 's', 'c', 'n')`);
  await watch('people');
  await db.query('DELETE FROM people');
  expect((await changes()).map(({ row }) => row)).toEqual([
    { id: 1, 'a,b': 'c' },
    { id: 1, secret: 's', 'a,b': 'c', added: 'n' },
  ]);
});

test('a renamed table with 1,200 columns can be written and unwatched', async () => {
  const columns = Array.from({ length: 1200 }, (_, index) => `c${index} INTEGER`);
  const { db, changes } = await setUpTable('wide', `(id INTEGER PRIMARY KEY, ${columns})`);
  await db.query('ALTER TABLE wide RENAME TO wider');
  await db.query('INSERT INTO wider (id) VALUES (1)');
  await withWatches(hub, (it) => it.remove('wider'));
  await db.query('DELETE FROM wider');
  expect(await changes()).toEqual([
    { table: 'wide', op: 'insert', row: { id: 1 }, truncated: true },
  ]);
});

test('what cannot be watched is refused by name, and the old watch stays', async () => {
  const { db, watch, changes } = await setUpTable('stock', '(id INTEGER)');
  await db.query('CREATE VIEW stock_view AS SELECT * FROM stock');
  expect(await command(hub, 'watch', 'missing', '--channel=a')).toEqual({
    code: 1,
    output: expect.stringContaining('no ordinary table "missing"'),
  });
  await expect(watch('stock_view')).rejects.toThrow('no ordinary table "stock_view"');
  await expect(watch('rowcast_feed')).rejects.toThrow("Rowcast's own tables");
  await expect(watch('stock', { columns: ['nope'] })).rejects.toThrow('"nope". It has: id.');
  await expect(watch('stock', { channel: '*' })).rejects.toThrow('channel cannot be the reserved');
  await expect(watch('stock', { org: 'nobody' })).rejects.toThrow('no org "nobody"');
  await db.query('INSERT INTO stock VALUES (1)');
  expect(await changes()).toHaveLength(1);
});
