import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { type WebSocket, WebSocketServer } from 'ws';
import { useSharedHub } from '../../testing/hub.js';
import { clientOf, Network, record, setUp } from './support.js';

const hub = useSharedHub();

/** A server that accepts anyone, and then misbehaves in a way that a real hub cannot be made to. */
async function fakeHub(misbehave: (ws: WebSocket) => void) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  server.on('connection', (ws) => {
    ws.send('{"type":"connected"}');
    misbehave(ws);
  });
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

test('backoff grows, with jitter, when the server accepts and closes again and again', async () => {
  const url = await fakeHub((ws) => ws.close());

  // With the clock stopped, `retryAt` gives each delay exactly.
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const delaysOfOneClient = () =>
    new Promise<number[]>((resolve) => {
      const delays: number[] = [];
      const client = clientOf({ url }, { timing: { minDelayMs: 8, maxDelayMs: 128 } });
      client.onState(({ retryAt }) => {
        if (retryAt && delays.push(retryAt - Date.now()) === 6) resolve([...delays]);
      });
      client.subscribe('a', {});
    });
  const [first, second] = await Promise.all([delaysOfOneClient(), delaysOfOneClient()]);

  for (const [index, ceiling] of [8, 16, 32, 64, 128, 128].entries()) {
    expect(first[index]).toBeGreaterThanOrEqual(ceiling / 2);
    expect(first[index]).toBeLessThanOrEqual(ceiling);
  }
  expect(first).not.toEqual(second);
});

test('a subscribe that meets a busy database is sent again', async () => {
  const replies = [
    { type: 'error', code: 'unavailable', message: 'The database is busy.' },
    { type: 'subscribed', channel: 'a', cursor: '1-a' },
  ];
  const url = await fakeHub((ws) =>
    ws.on('message', (frame) =>
      ws.send(JSON.stringify({ ...replies.shift(), ref: JSON.parse(String(frame)).ref })),
    ),
  );
  const { subscription, errors } = await record(clientOf({ url }), 'a');
  expect([subscription.cursor, errors]).toEqual(['1-a', []]);
});

test('a link that goes silent is replaced, and nothing is lost', async () => {
  const { client, admin, network } = await setUp(hub, { timing: { heartbeatMs: 300 } });
  const errors: unknown[] = [];
  client.onState(({ error }) => errors.push(error?.message));
  const heard = await record(client, 'general');
  network.goSilent();
  await admin.publish({ title: 'Into the void' });

  await expect.poll(() => heard.titles).toEqual(['Into the void']);
  expect(errors).toContain('The hub went silent.');
});

test('the token is renewed on the open socket before it expires', async () => {
  const org = await hub.org();
  const user = await org.user();
  const minted: any[] = [];
  const token = async () => {
    const expiresIn = minted.length === 0 ? 6 : 900;
    minted.push(
      (await org.admin.must('POST', '/api/auth/token', { user: user.id, expiresIn })).data,
    );
    return minted.at(-1).token;
  };
  const network = await Network.to(hub);
  const heard = await record(clientOf(network, { token }), 'general');
  await expect
    .poll(
      async () =>
        (await hub.anonymous.get('/api/auth/me', { authorization: `Bearer ${minted[0].token}` }))
          .status,
      { interval: 200 },
    )
    .toBe(401);

  await org.admin.publish({ title: 'Still here' });
  await expect.poll(() => heard.titles).toEqual(['Still here']);
  expect([minted.length, network.accepted]).toEqual([2, 1]);
});

test('a token that expires while the machine sleeps is replaced, and nothing is lost', async () => {
  const org = await hub.org();
  const user = await org.user();
  const short = (await org.admin.must('POST', '/api/auth/token', { user: user.id, expiresIn: 3 }))
    .data.token;
  // Asleep, it can fetch no token, and what the hub sends is lost.
  let asleep = false;
  const token = vi.fn(async () => {
    if (asleep) throw new Error('No network.');
    return token.mock.calls.length === 1 ? short : user.token!;
  });
  const network = await Network.to(hub);
  const client = clientOf(network, { token, timing: { heartbeatMs: 1000 } });
  const heard = await record(client, 'general');

  asleep = network.down = true;
  network.goSilent();
  await org.admin.publish({ title: 'Before it expired' });
  await expect
    .poll(
      async () =>
        (await hub.anonymous.get('/api/auth/me', { authorization: `Bearer ${short}` })).status,
      { interval: 200 },
    )
    .toBe(401);
  await org.admin.publish({ title: 'After it expired' });
  asleep = network.down = false;
  client.reconnect();

  await expect.poll(() => heard.titles).toEqual(['Before it expired', 'After it expired']);
});

test('a revoked key ends in the state "unauthorized", with the reason', async () => {
  const org = await hub.org();
  const key = await org.key();
  const client = clientOf(key);
  const heard = await record(client, 'general');
  await org.admin.must('DELETE', `/api/keys/${key.id}`);

  await expect.poll(() => client.state.status).toBe('unauthorized');
  expect(heard.errors).toMatchObject([
    { code: 'unauthorized', message: expect.stringMatching(/key/) },
  ]);
});
