import { expect, test } from 'vitest';
import { startHub } from '#testing/hub';

test('a backlog is indexed before anyone searches', async () => {
  const hub = await startHub();
  await hub.operator.publishMany(600);
  const db = hub.database.connect();
  const waiting = () =>
    db.query(`SELECT count(*) AS n FROM rowcast_notifications
      WHERE seq > (SELECT seq FROM rowcast_search_progress)`);
  await expect.poll(async () => Number((await waiting())[0].n), { timeout: 30_000 }).toBe(0);
});
