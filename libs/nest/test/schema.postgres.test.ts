import { expect, test } from 'vitest';
import { openDataSource, recorder, startApp, useDatabase } from './app.js';

test.each(['hub', '"Our.hub"'])(
  "a send joins a transaction whose search path lacks the hub's schema, %s",
  async (schema) => {
    const database = await useDatabase();
    await database.connect().query(`CREATE SCHEMA ${schema}`);
    const databaseUrl = `${database.url}?options=${encodeURIComponent(`-c search_path=${schema}`)}`;
    const Orders = recorder('orders');
    const { rowcast } = await startApp(database, [Orders], { databaseUrl });
    const source = await openDataSource(database);

    const failing = source.transaction(async (manager) => {
      await rowcast.notify('orders', 'rolled back', manager);
      throw new Error('No stock');
    });
    await expect(failing).rejects.toThrow('No stock');
    await source.transaction(async (manager) => {
      await rowcast.notify('orders', 'first', manager);
      await rowcast.publish({ channel: 'orders', title: 'Second' }, manager);
      expect(await manager.query('SELECT current_schema')).toEqual([{ current_schema: 'public' }]);
    });
    await expect.poll(() => Orders.heard).toEqual(['first', expect.stringContaining('"Second"')]);
  },
);
