import { expect, test } from 'vitest';
import { startHub } from '#testing/hub';
import { destinationOf, ENV } from './support.js';

test('what a killed replica was sending, and what was committed with no hub, arrives', async () => {
  const hub = await startHub({ env: ENV });
  const { receiver } = await destinationOf(hub.defaultOrg, {}, () => {});
  await hub.operator.publish({ title: 'Under way' });
  await expect.poll(() => receiver.titles).toEqual(['Under way']);
  await hub.replicas[0].stop('SIGKILL');
  await hub.database.query(
    `INSERT INTO rowcast_publish (channel, title) VALUES ('a', 'Meanwhile')`,
  );

  receiver.respond = () => 200;
  await hub.serve();
  await expect.poll(() => receiver.titles.sort()).toEqual(['Meanwhile', 'Under way', 'Under way']);
  expect(new Set(receiver.requests.map(({ headers }) => headers['webhook-id'])).size).toBe(2);
});

test('without OUTBOUND_ALLOW, loopback is refused when it is given and when it is due', async () => {
  const hub = await startHub({ env: ENV });
  const { receiver, path } = await destinationOf(hub.defaultOrg);
  await hub.replicas[0].stop();
  const admin = hub.operator.on(await hub.serve({ OUTBOUND_ALLOW: '' }));

  const { port } = new URL(receiver.url);
  for (const host of ['127.0.0.1', 'localhost', '2130706433', '[::ffff:127.0.0.1]']) {
    const { status, body } = await admin.patch(path, { url: `http://${host}:${port}/` });
    expect([status, body.error]).toEqual([400, expect.stringContaining('OUTBOUND_ALLOW')]);
  }
  await admin.publish();
  await expect
    .poll(async () => (await admin.get('/api/outbox')).data)
    .toMatchObject([{ status: 'failed', lastError: expect.stringContaining('OUTBOUND_ALLOW') }]);
  expect(receiver.requests).toEqual([]);
});
