import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { Api } from '#testing/api';
import { useSharedHub } from '#testing/hub';
import { hears, TRANSPORTS } from '../compat/clients.js';

const hub = useSharedHub();

test.each(['/api/notifications/', '//api/notifications', '/api//notifications//'])(
  '%s is served, behind its guard',
  async (path) => {
    const org = await hub.org();
    const draft = { channel: 'general', title: 'Hi', source: 'a//b/' };
    expect((await org.admin.post(path, draft)).status).toBe(201);
    expect(await org.admin.titles(`${path}?source=a//b/`)).toEqual(['Hi']);
    expect((await hub.anonymous.get(path)).status).toBe(401);
    expect((await hub.anonymous.post(path, '{')).status).toBe(401);
    expect((await (await org.user('viewer')).post(path, draft)).status).toBe(403);
  },
);

test('so are the other routes, and a slash in a name stays in it', async () => {
  const { admin } = await hub.org();
  await admin.publish({ channel: 'a//b/' });
  for (const path of ['/health/', '//ready', '/api/openapi.json/', '//chats/info/'])
    expect((await hub.anonymous.get(path)).status, path).toBe(200);
  await admin.must('GET', '/api/channels/a%2F%2Fb%2F/members/');
  expect((await hub.anonymous.get('//metrics/')).status).toBe(401);
});

test.each(['/api/docs', '/api/docs/', '//api/docs//'])('%s finds its scripts', async (path) => {
  const { body, headers } = await hub.anonymous.get(path);
  expect(headers.get('content-security-policy')).toContain("default-src 'self'");
  const [, script] = /<script src=.([^'"]+)/.exec(body)!;
  expect((await fetch(new URL(script, hub.url + path), { method: 'HEAD' })).status).toBe(200);
});

test('every transport takes a base address that ends in a slash', async () => {
  const { admin } = await hub.org();
  const slashed = new Api(`${hub.url}/`, admin.token, admin.account);
  const native = [await slashed.socket({ inbox: true }), await slashed.stream('inbox=true')];
  const others = [];
  for (const connect of Object.values(TRANSPORTS)) others.push(await connect(slashed));
  const sent = await admin.publish({ recipient: admin.id });
  for (const client of native) await client.hears(sent);
  for (const client of others) await hears(client, sent);
  await Promise.all(native.map((client) => client.close()));
});

test.each(['/ws/', '/api/ws/', '/chats/websocket/', '//socket.io//?EIO=4&transport=websocket'])(
  'a WebSocket opens at %s',
  async (path) => {
    const socket = new WebSocket(hub.url + path, { headers: hub.operator.headers });
    onTestFinished(() => socket.terminate());
    await new Promise((resolve, reject) => socket.on('open', resolve).on('error', reject));
  },
);

test('a query on a route that takes none is named in meta and in the log', async () => {
  const key = await (await hub.org()).key();
  const draft = { channel: 'general', title: 'Hi' };
  const path = `/api/notifications?priority=critical&token=${key.token}&${key.token}`;
  const { status, data, meta, headers } = await key.post(path, draft);
  expect([status, data.priority]).toEqual([201, 'medium']);
  expect(meta).toEqual({
    cursor: expect.any(String),
    warnings: ['"priority"', '"token"', '"…"'].map((name) => expect.stringContaining(name)),
  });
  const requestId = headers.get('x-request-id');
  await expect
    .poll(() => hub.replicas[0].logs.find((it) => it.requestId === requestId && it.parameters))
    .toMatchObject({ level: 'warn', parameters: ['priority', 'token', '…'] });
  expect(hub.replicas[0].output).not.toContain(key.token);

  expect((await key.get('/api/auth/me?full=1')).meta.warnings).toHaveLength(1);
  expect((await key.post('/api/notifications?', draft)).meta.warnings).toBeUndefined();
  expect((await key.get('/api/notifications?limit=1')).meta.warnings).toBeUndefined();
  expect((await key.post('/api/notifications?a=1', {})).status).toBe(400);
});
