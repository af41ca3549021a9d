import { expect, test } from 'vitest';
import { startHub } from '#testing/hub';

test('a replica whose log can no longer be written goes on serving, and stops cleanly', async () => {
  const hub = await startHub();
  const [replica] = hub.replicas;
  const socket = await hub.operator.socket({ channel: 'general' });
  replica.child.stdout.destroy();
  // Lines are written in batches, so it takes many requests before a write has failed.
  for (let round = 0; round < 200; round++) await socket.hears(await hub.operator.publish());
  expect(await replica.stop()).toBe(0);
});
