import { expect, test } from 'vitest';
import { startHub } from '#testing/hub';

test.each([
  ['polling alone, with hints off', { FEED_HINTS: 'off' }],
  ['hints alone, with polling slowed to a minute', { FEED_POLL_MS: '60000' }],
])('every commit reaches every replica by %s', async (_, env) => {
  const hub = await startHub({ replicas: 2, env });
  const apis = hub.replicas.map((replica) => hub.operator.on(replica));
  const sockets = await Promise.all(apis.map((api) => api.socket({ channel: 'general' })));
  for (let round = 0; round < 10; round++) {
    const published = await apis[round % 2].publish();
    for (const socket of sockets) await socket.hears(published);
  }

  // Another program announces nothing, so its commits are the harder ones to notice.
  const db = hub.database.connect();
  for (const payload of ['1', '2', '3']) {
    await db.query(
      `INSERT INTO rowcast_feed (org, kind, channel, payload) VALUES ('default', 'notify', 'general', '${payload}')`,
    );
    for (const socket of sockets) expect(await socket.next('notify')).toMatchObject({ payload });
  }
});
