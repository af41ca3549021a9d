import { randomUUID } from 'node:crypto';
import { beforeAll, expect, test } from 'vitest';
import { stomp } from '../compat/clients.js';
import { Api } from '#testing/api';
import { Org, useHub } from '#testing/hub';
import { Socket } from '#testing/listeners';
import { type Call, FRAMES, type Rank, RANKS, ROUTES } from './role-table.js';

const hub = useHub({ env: { REGISTRATION: 'open' } });

interface Caller {
  name: string;
  rank: Rank;
  org: Org;
  api: Api;
}

const callers: Caller[] = [];

beforeAll(async () => {
  const [tenant, home] = [await hub.org(), new Org('default', hub.operator)];
  callers.push({ name: 'anonymous', rank: 'anonymous', org: tenant, api: hub.anonymous });
  for (const [rank, org, role] of [
    ['guest', tenant, 'guest'],
    ['viewer', tenant, 'viewer'],
    ['member', tenant, 'member'],
    ['admin', tenant, 'admin'],
    ['member', home, 'member'],
    ['operator', home, 'admin'],
  ] as const) {
    for (const kind of ['user', 'key'] as const) {
      callers.push({
        name: `${role} ${kind} of ${org.slug}`,
        rank,
        org,
        api: await org[kind](role),
      });
    }
  }
  for (const org of [tenant, home]) {
    await org.admin.publish();
    await org.privateChannel('board');
  }
  for (const { api } of callers.filter(({ rank }) => rank === 'guest'))
    await tenant.admin.must('PUT', `/api/channels/general/members/${api.id}`);
});

/** Runs an attempt as every caller, and compares the outcomes as one table. */
async function expectAccess(least: Rank, attempt: (caller: Caller) => Promise<string>) {
  const expected = callers.map(({ name, rank }) => {
    if (RANKS.indexOf(rank) >= RANKS.indexOf(least)) return [name, 'allowed'];
    return [name, rank === 'anonymous' ? 'unauthorized' : 'forbidden'];
  });
  const actual = await Promise.all(callers.map(async (it) => [it.name, await attempt(it)]));
  expect(Object.fromEntries(actual)).toEqual(Object.fromEntries(expected));
}

/** A user's own token would not survive the row for logout. */
async function withSpareToken({ org, api }: Caller) {
  if (!api.account.email) return api;
  const { data } = await org.admin.must('POST', '/api/auth/token', { user: api.id });
  return new Api(hub.url, data.token);
}

/** Reads no body, since some never end. */
async function statusOf(api: Api, method: string, path: string, { params, body }: Call) {
  const url = hub.url + path.replace(/\{(\w+)\}/g, (_, name) => params?.[name] ?? 'general');
  const response = await fetch(url, {
    method,
    headers: api.headers,
    body: body === undefined ? undefined : JSON.stringify(body),
  });
  await response.body?.cancel();
  return response.status;
}

test('every route of the OpenAPI document has a row, and every row a route', async () => {
  const { body } = await hub.anonymous.get('/api/openapi.json');
  const documented = Object.entries<object>(body.paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method.toUpperCase()} ${path}`),
  );
  const listed = Object.keys(ROUTES).map((row) => /^\S+ [^?\s]+/.exec(row)![0]);
  expect([...new Set(listed)].sort()).toEqual(documented.sort());
});

test.for(Object.entries(ROUTES))('%s', async ([route, row]) => {
  const [method, path] = route.split(' ');
  const [least, prepare] = typeof row === 'string' ? [row] : row;
  await expectAccess(least, async (caller) => {
    const api = prepare ? caller.api : await withSpareToken(caller);
    const call = await prepare?.({ org: caller.org, caller: api, unique: randomUUID() });
    const status = await statusOf(api, method, path, call ?? {});
    if (status === 401) return 'unauthorized';
    if (status === 403) return 'forbidden';
    return status < (prepare ? 300 : 500) ? 'allowed' : `status ${status}`;
  });
});

test('every frame that /ws knows has a row', async () => {
  const socket = await hub.operator.socket();
  socket.send({ type: 'unknown' });
  const [, known] = /one of: (.*)\.$/.exec((await socket.next('error')).message)!;
  expect(Object.keys(FRAMES).sort()).toEqual(known.split(', ').sort());
});

test.for(Object.entries(FRAMES))('the frame %s', async ([type, [least, fields, reply]]) => {
  await expectAccess(least, async ({ org, api }) => {
    const { id } = await org.admin.publish();
    const socket = api.token ? await api.socket() : await Socket.open(`${hub.url}/ws`);
    const own = { auth: { token: api.token ?? org.admin.token }, ack: { ids: [id] } }[type];
    socket.send({ type, ...fields, ...own });
    if (reply === null) socket.send({ type: 'ping' });
    const frame = await socket.next((it) => [reply ?? 'pong', 'error'].includes(it.type));
    await socket.close();
    return frame.code ?? 'allowed';
  });
});

test.for(['notificacion', 'evento'])('the STOMP destination /app/enviar/%s', async (name) => {
  await expectAccess('member', async ({ org, api }) => {
    const client = await stomp(api).catch(() => null);
    if (!client) return 'unauthorized';
    const body = { asunto: 'Hola', destinatario: org.admin.id };
    await Promise.race([client.send(`/app/enviar/${name}`, body), client.closed]);
    return client.errors[0]?.headers.code ?? 'allowed';
  });
});
