import { once } from 'node:events';
import { get, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import type { Api } from '#testing/api';
import { useHub } from '#testing/hub';

const hub = useHub({ env: { COMPAT: 'joystick' } });

/** Announces a body and sends only its first byte, so a response cannot have waited for the rest. */
async function statusBeforeBody(caller: Api, method: string, path: string, bytes = 500_000) {
  const headers = { ...caller.headers, 'content-length': bytes };
  const sending = request(hub.url + path, { method, headers }).on('error', () => undefined);
  onTestFinished(() => void sending.destroy());
  sending.write('{');
  const [response] = await once(sending, 'response');
  return response.statusCode;
}

test('every closed route refuses a caller with no credential before it reads the body', async () => {
  const { paths } = (await hub.anonymous.get('/api/openapi.json')).body;
  const closed = Object.entries<any>(paths).flatMap(([path, methods]) =>
    Object.entries<any>(methods)
      .filter(([method, operation]) => method !== 'get' && operation['x-access'] !== 'public')
      .map(([method]) => [method, path.replace(/\{\w+\}/g, 'x')]),
  );
  expect(closed.length).toBeGreaterThan(20);
  for (const [method, path] of closed)
    expect(await statusBeforeBody(hub.anonymous, method, path), path).toBe(401);
});

test('a role that is too low is refused before the body too', async () => {
  const viewer = await hub.defaultOrg.user('viewer');
  expect(await statusBeforeBody(viewer, 'POST', '/api/notifications/batch')).toBe(403);
});

test('a public route takes only a small body', async () => {
  const { status, body } = await hub.anonymous.post('/api/auth/login', ' '.repeat(20_000));
  expect([status, body.error]).toEqual([413, 'The body must be at most 16384 bytes.']);
});

test('a body that is sent to no route is not parsed', async () => {
  expect((await hub.anonymous.post('/api/nothing', '{')).status).toBe(404);
});

test("an org's large bodies are read two at a time, and hold up no other", async () => {
  const [noisy, quiet] = [await hub.org(), await hub.org()];
  // Once its token is known, its requests take their turns in the order that they arrive.
  await noisy.admin.publish();
  const body = JSON.stringify({ channel: 'general', title: 'Large' }).padEnd(300_000);
  const headers = { ...noisy.admin.headers, 'content-length': body.length, expect: '100-continue' };
  const stalled = [1, 2].map(() =>
    request(`${hub.url}/api/notifications`, { method: 'POST', headers }).on('error', () => null),
  );
  await Promise.all(stalled.map((it) => once(it, 'continue')));

  const order: string[] = [];
  const third = noisy.admin
    .must('POST', '/api/notifications', body)
    .then(() => order.push('third'));
  await quiet.admin.must('POST', '/api/notifications', body);
  await noisy.admin.publish();
  order.push('others');
  for (const it of stalled) it.destroy();
  await third;
  expect(order).toEqual(['others', 'third']);
});

const FORM = {
  fields: Array.from({ length: 50 }, (_, index) => ({ name: `f${index}`, type: 'textarea' })),
};

test.each([
  ['90,000 unknown keys', Array.from({ length: 90_000 }, (_, index) => index.toString(36))],
  ['one huge key', ['😀'.repeat(200_000)]],
  ['many long keys', Array.from({ length: 100 }, (_, index) => `${index}`.padEnd(9000, 'x'))],
])('the error for %s is short', async (_, keys) => {
  const { id } = await hub.operator.publish({ form: FORM });
  const values = Object.fromEntries(keys.map((key) => [key, 1]));
  for (const { status, body } of [
    await hub.operator.post(`/api/notifications/${id}/answer`, { values }),
    await hub.operator.post('/api/notifications', values),
    await hub.operator.patch(`/api/collections/notifications/records/${id}`, values),
  ]) {
    expect(status).toBe(400);
    expect(JSON.stringify(body).length).toBeLessThan(10_000);
    expect(JSON.stringify(body)).toMatch(/is not a (known )?field/);
    expect(JSON.stringify(body)).not.toMatch(/\\ud[89a-f]/);
  }
});

test('the error for a frame is short', async () => {
  const socket = await hub.operator.socket();
  socket.send({ type: 'subscribe', ['x'.repeat(60_000)]: 1 });
  expect(JSON.stringify(await socket.next('error')).length).toBeLessThan(2000);
});

test('an answer is bounded as a whole, and the form stays open', async () => {
  const { id } = await hub.operator.publish({ form: FORM });
  const answer = (count: number) =>
    hub.operator.post(`/api/notifications/${id}/answer`, {
      values: Object.fromEntries(
        FORM.fields.slice(0, count).map(({ name }) => [name, 'x'.repeat(16_384)]),
      ),
    });
  expect((await answer(50)).body.error).toBe('values must be at most 131072 bytes of JSON.');
  expect((await answer(7)).status).toBe(200);
});

test('an org whose clients leave large responses unread is refused more, until they go', async () => {
  const [noisy, quiet] = [await hub.org(), await hub.org()];
  const path = '/api/notifications?limit=1000';
  await noisy.admin.publishMany(500, () => ({ message: 'x'.repeat(16_000) }));
  const unread = [];
  do {
    const [response] = await once(
      get(hub.url + path, { headers: noisy.admin.headers }),
      'response',
    );
    unread.push(response);
  } while (unread.at(-1).statusCode === 200 && unread.length < 20);
  expect(await text(unread.pop())).toMatch(/More than 67108864 bytes of responses are waiting/);
  await quiet.admin.must('GET', path);
  for (const response of unread) response.destroy();
  await expect.poll(async () => (await noisy.admin.get(path)).status).toBe(200);
});
