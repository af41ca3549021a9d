import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startHub } from '#testing/hub';

test('backup and restore point to the tools of Postgres, and touch no file', async () => {
  const hub = await startHub({ replicas: 0 });
  const [backup, restore] = [hub.run(['backup', 'hub.db']), hub.run(['restore', 'hub.db'])];
  expect([await backup.exited, await restore.exited]).toEqual([1, 1]);
  expect(backup.output).toContain('pg_dump');
  expect(restore.output).toContain('pg_restore');
  expect(backup.output + restore.output).not.toContain(hub.database.url);
  expect(existsSync(hub.database.path)).toBe(false);
});
