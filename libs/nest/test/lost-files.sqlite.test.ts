import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startApp, useDatabase } from './app.js';

test('a send is refused once the file has been removed', async () => {
  const database = await useDatabase();
  const { rowcast } = await startApp(database);
  await rowcast.notify('orders', 'stored');
  rmSync(database.path);
  await expect(rowcast.notify('orders', 'late')).rejects.toThrow(/no longer the database/);
});
