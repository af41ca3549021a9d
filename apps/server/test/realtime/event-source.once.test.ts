import EventSource from 'eventsource';
import { expect, onTestFinished, test } from 'vitest';
import { useHub } from '#testing/hub';

const hub = useHub({ env: { MAX_CONNECTIONS: '1' } });
const AS_EVENT_SOURCE = { accept: 'text/event-stream' };

test('an EventSource outlasts a passing refusal, which other clients get as 503', async () => {
  const { admin } = await hub.org();
  const occupant = await admin.socket();
  expect((await admin.get('/api/stream')).status).toBe(503);
  expect((await admin.get('/api/stream', AS_EVENT_SOURCE)).body).toMatch(/^retry: \d+\n/);

  const source = new EventSource(`${hub.url}/api/stream`, { headers: admin.headers });
  onTestFinished(() => source.close());
  const frames = [];
  source.onmessage = ({ data }) => frames.push(JSON.parse(data));
  await expect.poll(() => frames[0]).toMatchObject({ type: 'error', code: 'unavailable' });

  await occupant.close();
  await expect.poll(() => frames.at(-1).type).toBe('subscribed');
});

test('a refusal that waiting cannot mend keeps its status', async () => {
  expect((await hub.anonymous.get('/api/stream', AS_EVENT_SOURCE)).status).toBe(401);
  expect((await hub.operator.get('/api/stream?inbox=perhaps', AS_EVENT_SOURCE)).status).toBe(400);
});
