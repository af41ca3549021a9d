import { expect, test, vi } from 'vitest';
import { useSharedHub } from '../../testing/hub.js';
import { clientOf, Network, record } from './support.js';

const hub = useSharedHub();
const never = () => new Promise<string>(() => {});

test('a token callback that hangs is given up on, and called again', async () => {
  const { admin } = await hub.org();
  const token = vi.fn(async () => admin.token!).mockImplementationOnce(never);
  const client = clientOf(hub, { token, timing: { tokenTimeoutMs: 100 } });

  const first = client.request('GET', '/api/inbox/count');
  const subscribed = record(client, 'general');
  await expect(first).rejects.toMatchObject({
    message: 'The token callback did not return in time.',
    retryable: true,
  });
  await subscribed;
  expect(token).toHaveBeenCalledTimes(2);
});

test('a token that comes after its call was given up on is used', async () => {
  const { admin } = await hub.org();
  let answer!: (token: string) => void;
  const token = vi.fn(never).mockImplementationOnce(() => new Promise((it) => (answer = it)));
  const client = clientOf(hub, { token, timing: { tokenTimeoutMs: 50 } });
  await expect(client.request('GET', '/api/inbox/count')).rejects.toThrow('in time');

  answer(admin.token!);
  await record(client, 'general');
});

test.for([
  ['fails', () => Promise.reject(new Error('The backend is down.'))],
  ['hangs', never],
] as const)('while its renewal %s, the valid token serves calls and sockets', async ([, renew]) => {
  const { admin } = await hub.org();
  const user = { user: admin.id, expiresIn: 900 };
  const { data } = await admin.must('POST', '/api/auth/token', user);
  const token = vi.fn<() => Promise<string>>(renew).mockResolvedValueOnce(data.token);
  const client = clientOf(await Network.to(hub), { token, timing: { tokenTimeoutMs: 100 } });
  await client.request('GET', '/api/inbox/count');

  const now = Date.now.bind(Date);
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => now() + 700_000);
  try {
    expect((await client.request('GET', '/api/inbox/count')).data).toEqual({ unread: 0 });
    await record(client, 'general');
    await expect.poll(() => token.mock.calls.length).toBeGreaterThan(2);
  } finally {
    clock.mockRestore();
  }
});
