import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { useSharedHub } from '#testing/hub';

const hub = useSharedHub();
const DRAFT = JSON.stringify({ channel: 'general', title: 'Größe' });
let admin: Api;

beforeAll(async () => void ({ admin } = await hub.org()));

const publish = (body: Uint8Array, headers: object) =>
  admin.post('/api/notifications', body, headers);

test.each([
  ['gzip', gzipSync],
  ['GZIP', gzipSync],
  ['', gzipSync],
  ['deflate', deflateSync],
  ['br', brotliCompressSync],
])('a body with the content encoding "%s" is read', async (encoding, compress) => {
  const { status, data } = await publish(compress(DRAFT), { 'content-encoding': encoding });
  expect([status, data?.title]).toEqual([201, 'Größe']);
});

test.each(['', ' ', 'json', 'application/json, application/json'])(
  'a body with the content type "%s" is read',
  async (type) => {
    const { status, data } = await publish(Buffer.from(DRAFT), { 'content-type': type });
    expect([status, data?.title]).toEqual([201, 'Größe']);
  },
);

test("a compressed body is held to its route's limit once it is decompressed", async () => {
  const headers = { 'content-encoding': 'gzip' };
  const padded = (json: string, bytes: number) => gzipSync(json.padEnd(bytes));
  const batch = `{"notifications":[${DRAFT}]}`;
  const responses = [
    await publish(padded(DRAFT, 2 << 20), headers),
    await admin.post('/api/notifications/batch', padded(batch, 2 << 20), headers),
    await admin.post('/api/notifications/batch', padded(batch, 9 << 20), headers),
    await hub.anonymous.post('/api/auth/login', padded('{}', 100_000), headers),
  ];
  expect(responses.map(({ status }) => status)).toEqual([413, 201, 413, 413]);
  expect(responses[0].body.error).toBe('The body must be at most 1048576 bytes, decompressed.');
});

test.each([
  ['gzip', gzipSync(DRAFT).subarray(0, 30), 'The body is not valid gzip.'],
  ['gzip', Buffer.from(DRAFT), 'The body is not valid gzip.'],
  ['zstd', Buffer.from(DRAFT), 'The content encoding "zstd" is not supported. Use gzip.'],
])('what cannot be decompressed as %s is refused', async (encoding, bytes, error) => {
  const { status, body } = await publish(bytes, { 'content-encoding': encoding });
  expect([status, body.error]).toEqual([400, error]);
});
