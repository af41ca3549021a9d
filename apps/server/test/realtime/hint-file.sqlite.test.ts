import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ADMIN, startHub } from '#testing/hub';

test('replicas that cannot sign the hint file still commit, and hear each other without polling', async () => {
  const hub = await startHub({ replicas: 0, env: { FEED_POLL_MS: '600000' } });
  // Unlike a file's permissions, this stops root too.
  mkdirSync(`${hub.database.path}-hint`, { recursive: true });
  const replicas = await Promise.all([hub.serve(), hub.serve()]);
  const apis = await Promise.all(replicas.map((replica) => hub.login(ADMIN, replica)));
  const sockets = await Promise.all(apis.map((api) => api.socket({ channel: 'general' })));
  for (const api of [...apis, ...apis]) {
    const { id } = await api.publish();
    for (const socket of sockets) expect((await socket.next('notification')).data.id).toBe(id);
  }
});
