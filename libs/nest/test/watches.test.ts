import { expect, test } from 'vitest';
import { Storage } from '../../persistence/src/index.js';
import { recorder, startApp, useDatabase } from './app.js';

test('a watch that a migration undid is back before the application has started', async () => {
  const database = await useDatabase();
  const storage = await Storage.open(database.options);
  const db = database.connect();
  const create = 'CREATE TABLE orders (id integer PRIMARY KEY)';
  await db.query(create);
  await storage.watches.add({ org: 'default', channel: 'orders', table: 'orders' });
  await storage.close();
  for (const statement of ['DROP TABLE orders', create]) await db.query(statement);

  const Orders = recorder('orders');
  const { logs } = await startApp(database, [Orders]);
  await db.query('INSERT INTO orders VALUES (1)');
  await expect
    .poll(() => Orders.heard)
    .toEqual(['{"table":"orders","op":"insert","row":{"id":1}}']);
  expect(logs).toEqual([expect.stringContaining('It is reinstalled')]);
});
