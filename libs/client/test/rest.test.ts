import { expect, test, vi } from 'vitest';
import { useSharedHub } from '../../testing/hub.js';
import { Rowcast, RowcastError } from '../src/node.js';
import { clientOf, setUp } from './support.js';

const hub = useSharedHub();

test('path and query values reach the hub as they were given', async () => {
  const { client } = await setUp(hub);
  const name = 'a/b?c=d #é%';
  await client.publish({ channel: name, title: 'Odd', priority: 'high' });
  await client.publish({ channel: 'other', title: 'Plain', priority: 'high' });

  const changed = await client.request('PATCH', '/api/channels/{name}', {
    path: { name },
    body: { description: 'Odd one' },
  });
  const query = { channel: [name, 'none'], priority: ['high' as const], q: undefined };
  const list = await client.request('GET', '/api/notifications', { query });

  expect(changed.data).toMatchObject({ name, description: 'Odd one' });
  expect(list.data.map(({ title }) => title)).toEqual(['Odd']);
});

test('a refusal is thrown with its status, code and fields, and is not retried', async () => {
  const { client } = await setUp(hub, { timing: { minDelayMs: 600_000, maxDelayMs: 600_000 } });
  const error = await client
    .publish({ channel: 'a', title: 'x', priority: 'urgent' as any })
    .catch((it) => it);
  expect(error).toBeInstanceOf(RowcastError);
  expect(error).toMatchObject({
    status: 400,
    code: 'invalid',
    fields: { priority: expect.stringContaining('critical') },
  });
});

test('a publish whose answers are lost is stored once', async () => {
  const { client, network, admin } = await setUp(hub);
  network.responsesToLose = 2;
  const published = await client.publish({ channel: 'a', title: 'Once' });
  expect(network.responsesToLose).toBe(0);
  expect((await admin.get('/api/notifications')).data).toEqual([published]);
});

test('a publish gives up on a hub that stays away, and names it', async () => {
  const { client, network } = await setUp(hub, { timing: { publishAttempts: 2 } });
  network.down = true;
  await expect(client.publish({ channel: 'a', title: 'x' })).rejects.toMatchObject({
    code: 'unreachable',
    message: `The hub at ${network.url} cannot be reached.`,
  });
});

test('a refused token is replaced once, for all the calls that used it', async () => {
  const { admin } = await hub.org();
  const token = vi.fn().mockResolvedValueOnce('stale').mockResolvedValue(admin.token);
  const client = clientOf(hub, { token });
  const responses = await Promise.all([1, 2, 3].map(() => client.request('GET', '/api/auth/me')));
  expect(responses.map(({ data }) => data.id)).toEqual([admin.id, admin.id, admin.id]);
  expect(token).toHaveBeenCalledTimes(2);
});

test('an address without a scheme is refused at once', () => {
  expect(() => new Rowcast({ url: 'localhost:3000' })).toThrow('must start with http://');
});
