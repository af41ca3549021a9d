import { expect, test } from 'vitest';
import { startHub } from '#testing/hub';
import { alert, group, newHook } from './support.js';

test("a hook follows the hub's address and limits, says 503 when busy, and keeps its last use over a stop", async () => {
  const hub = await startHub({
    env: {
      PUBLIC_URL: 'https://example.com/hub/',
      MAX_TITLE_CHARACTERS: '10',
      MAX_MESSAGE_BYTES: '20',
      MAX_DATA_BYTES: '40',
      MAX_PUBLISHES_PER_SECOND: '1',
    },
  });
  const hook = await newHook(hub);
  expect(hook.url).toBe(`https://example.com/hub/hooks/${hook.secret}`);
  const send = (body: object) => hub.anonymous.post(`/hooks/${hook.secret}`, body);

  // A group that is over the rate passes, and is paid off afterwards.
  const alerts = Array.from({ length: 200 }, (_, index) => alert(`no. ${index}`));
  expect((await send(group(...alerts))).status).toBe(200);
  const busy = await send({ title: 'Busy' });
  expect([busy.status, busy.headers.has('retry-after')]).toEqual([503, true]);
  const all = await hook.published();
  expect(all).toHaveLength(200);
  expect(all[0]).toMatchObject({
    title: 'Disk no. …',
    message: 'Disk no. 0 is ful…',
    data: { status: 'firing', _cut: true },
  });

  await hub.replicas[0].stop();
  hub.replicas[0] = await hub.serve();
  expect((await hook.listed()).lastError).toMatch(/at most 1 a second/);
});
