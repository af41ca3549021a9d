import { once } from 'node:events';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import type { Api } from '#testing/api';
import { type Org, useHub } from '#testing/hub';

const hub = useHub({ env: { TRUST_PROXY: '1', MAX_BODY_BYTES: '4096' } });

const PATH = '/api/notifications';
const DRAFT = { channel: 'yard', title: 'Grüße 🚚' };

let org: Org, key: Api;
let serial = 0;

/** Only a credential that the replica has seen can take the shortcut. */
async function known(api: Api) {
  await api.must('GET', '/api/channels');
  return api;
}

beforeAll(async () => {
  org = await hub.org();
  await org.privateChannel('board');
  key = await known(await org.key());
});

/** All that a request brings about, less what differs between any two. */
async function outcome(api: Api, path: string, body: unknown, headers: object) {
  const requestId = `request-${++serial}`;
  const response = await api.post(path, body, { 'x-request-id': requestId, ...headers });
  const lines = () => hub.replicas[0].logs.filter((it) => it.requestId === requestId);
  await expect.poll(lines).toHaveLength(1);
  const [line] = lines();
  const fields = Object.keys(line);
  expect(response.headers.get('x-request-id')).toBe(requestId);
  for (const name of ['date', 'x-request-id', 'content-length']) response.headers.delete(name);
  return {
    // The order of the logged fields is the one sign of which way it went.
    tookShortcut: fields.indexOf('route') < fields.indexOf('requestId'),
    seen: {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      error: response.body.error,
      data: response.data && { ...response.data, id: 0, createdAt: 0, updatedAt: 0 },
      meta: Object.keys(response.meta ?? {}),
      line: { ...line, requestId: 0, time: 0, ms: typeof line.ms },
    },
  };
}

const utf16 = Buffer.from(`\ufeff${JSON.stringify(DRAFT)}`, 'utf16le');
const later = new Date(Date.now() + 3_600_000).toISOString();

test.each<[string, unknown, object, number, boolean]>([
  ['a draft', DRAFT, {}, 201, true],
  ['a scheduled draft', { ...DRAFT, sendAt: later }, {}, 202, true],
  ['a draft through HTTPS', DRAFT, { 'x-forwarded-proto': 'https' }, 201, true],
  ['a draft through two proxies', DRAFT, { 'x-forwarded-proto': 'http, https' }, 201, false],
  ['a draft in UTF-16', utf16, {}, 201, true],
  ['a malformed content type', JSON.stringify(DRAFT), { 'content-type': ';' }, 201, true],
  ['a zipped draft', gzipSync(JSON.stringify(DRAFT)), { 'content-encoding': 'gzip' }, 201, false],
  ["a browser's draft", DRAFT, { origin: 'https://shop.example.com' }, 201, false],
  ['no body', '', {}, 400, false],
  ['null', 'null', {}, 400, false],
  ['broken JSON', '{"channel":', {}, 400, false],
  ['a missing title', { channel: 'yard' }, {}, 400, false],
  ['an unknown recipient', { recipient: 'nobody@example.com', title: 'x' }, {}, 400, false],
  ['a bad idempotency key', DRAFT, { 'idempotency-key': 'k'.repeat(1000) }, 400, false],
  ['a private channel', { ...DRAFT, channel: 'board' }, {}, 403, false],
  ['too large a body', { ...DRAFT, message: 'x'.repeat(5000) }, {}, 413, false],
])('%s is treated the same either way', async (_, body, headers, status, isShort) => {
  const usual = await outcome(key, PATH, body, headers);
  // Any query, even one without a name in it, sends a request the ordinary way.
  const ordinary = await outcome(key, `${PATH}?&`, body, headers);
  expect(usual.seen).toEqual(ordinary.seen);
  expect([usual.seen.status, usual.tookShortcut, ordinary.tookShortcut]).toEqual([
    status,
    isShort,
    false,
  ]);
});

test('a viewer is refused, and so is a key as soon as it is revoked', async () => {
  const [viewer, doomed] = [await known(await org.key('viewer')), await known(await org.key())];
  expect((await viewer.post(PATH, DRAFT)).status).toBe(403);
  expect((await outcome(doomed, PATH, DRAFT, {})).tookShortcut).toBe(true);
  await org.admin.must('DELETE', `/api/keys/${doomed.id}`);
  expect((await doomed.post(PATH, DRAFT)).status).toBe(401);
});

function written(title: string, more = '') {
  const body = JSON.stringify({ channel: 'raw', title });
  const head = `POST ${PATH} HTTP/1.1\r\nHost: hub\r\nAuthorization: Bearer ${key.token}\r\n`;
  return { head: `${head}${more}Content-Length: ${body.length}\r\n\r\n`, body };
}

async function rawSocket() {
  const socket = connect(Number(new URL(hub.url).port), '127.0.0.1').setEncoding('utf8');
  onTestFinished(() => void socket.destroy());
  let received = '';
  socket.on('data', (text) => (received += text));
  await once(socket, 'connect');
  const statuses = () => [...received.matchAll(/HTTP\/1\.1 (\d+)/g)].map((it) => Number(it[1]));
  return { socket, statuses };
}

const stored = async (word: string) =>
  (await key.titles(`${PATH}?channel=raw`)).filter((it: string) => it.startsWith(word));

test('a body that comes after its headers is published once', async () => {
  const { socket, statuses } = await rawSocket();
  const { head, body } = written('Late', 'Expect: 100-continue\r\n');
  socket.write(head + body.slice(0, 9));
  await expect.poll(statuses).toEqual([100]);
  socket.write(body.slice(9));
  await expect.poll(statuses).toEqual([100, 201]);
  expect(await stored('Late')).toEqual(['Late']);
});

test('pipelined requests are answered and stored in order', async () => {
  const { socket, statuses } = await rawSocket();
  const requests = ['Piped 1', '', 'Piped 2'].map((title) => written(title));
  socket.write(requests.map(({ head, body }) => head + body).join(''));
  await expect.poll(statuses).toEqual([201, 400, 201]);
  expect(await stored('Piped')).toEqual(['Piped 2', 'Piped 1']);
});

test('a sender that hangs up without waiting for the response is still heard', async () => {
  const { socket } = await rawSocket();
  const { head, body } = written('Hasty');
  socket.end(head + body);
  await expect.poll(() => stored('Hasty')).toEqual(['Hasty']);
});
