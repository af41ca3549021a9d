import { expect, test } from 'vitest';
import { useHub } from '#testing/hub';

const hub = useHub({ env: { HEARTBEAT_MS: '300' } });

test('the first events are flushed at once, with headers that stop a proxy from buffering', async () => {
  const stream = await hub.operator.stream('channel=a&channel=B');
  await stream.next((frame) => frame.channel === 'b');
  expect(stream.frames.slice(0, 3).map(({ type }) => type)).toEqual([
    'connected',
    'subscribed',
    'subscribed',
  ]);
  expect(stream.response.headers).toMatchObject({
    'content-type': 'text/event-stream; charset=utf-8',
    'cache-control': expect.stringContaining('no-transform'),
    'x-accel-buffering': 'no',
  });
  await stream.next('position');
});

test('Last-Event-ID outranks `since`, as a browser that reconnects needs', async () => {
  const { admin } = await hub.org();
  const [first, second, third] = [
    await admin.publish(),
    await admin.publish(),
    await admin.publish(),
  ];
  const stream = await admin.stream(`channel=general&since=${first.cursor}`, {
    'last-event-id': second.cursor,
  });
  await stream.hears(third);
  expect(stream.notifications.map(({ id }) => id)).toEqual([third.id]);
  expect(stream.lines).toContain(`id: ${third.cursor}`);
});

test('line breaks in a title, channel or cursor cannot forge an event', async () => {
  const { admin } = await hub.org();
  const text = 'a\r\n\r\nid: 1\ndata: {}\n';
  const stream = await admin.stream(
    new URLSearchParams({ channel: `${text}z`, since: `${text}z` }).toString(),
  );
  await stream.next('reset');
  const { data } = await stream.hears(await admin.publish({ channel: `${text}z`, title: text }));
  expect(data.title).toBe(text);
  expect(stream.lines).not.toContain('id: 1');
  expect(stream.frames).not.toContainEqual({});
});

test('one forbidden channel does not refuse the others', async () => {
  const org = await hub.org();
  await org.privateChannel('vault');
  const stream = await (await org.user()).stream('channel=vault&channel=general');
  expect(await stream.next('error')).toMatchObject({ code: 'forbidden', channel: 'vault' });
  await stream.next('subscribed');
  await stream.hears(await org.admin.publish());
});

test('a bad request is refused in the envelope before the stream starts', async () => {
  expect((await hub.anonymous.get('/api/stream')).status).toBe(401);
  const misspelt = await hub.operator.get('/api/stream?chanel=a');
  expect([misspelt.status, Object.keys(misspelt.meta.fields)]).toEqual([400, ['chanel']]);
});
