import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import type { ApiResponse } from '#testing/api';
import { useHub } from '#testing/hub';
import { Socket } from '#testing/listeners';
import { scrape } from './scrape.js';

const hub = useHub({
  env: {
    MAX_PUBLISHES_PER_SECOND: '20',
    MAX_QUEUED_WRITES: '5',
    MAX_QUEUED_READS: '8',
    MAX_CONNECTIONS: '2',
    WRITE_TIMEOUT_MS: '60000',
  },
});

const DRAFT = { channel: 'general', title: 'Hello' };

function expectRefusal({ status, headers, body }: ApiResponse, expected: number, cause: RegExp) {
  expect(status).toBe(expected);
  expect(Number(headers.get('retry-after'))).toBeGreaterThanOrEqual(1);
  expect(body.error).toMatch(cause);
}

test('an org over its rate gets 429, and another does not', async () => {
  const [noisy, quiet] = [await hub.org(), await hub.org()];
  await noisy.admin.publishMany(250);
  expectRefusal(await noisy.admin.post('/api/notifications', DRAFT), 429, /at most 20 a second/);
  expect((await quiet.admin.post('/api/notifications', DRAFT)).status).toBe(201);
});

test('a full write queue refuses its own org at once, and keeps what it took', async () => {
  const [noisy, quiet] = [await hub.org(), await hub.org()];
  const db = hub.database.connect();
  await db.takeWriteLock();
  const responses = Array.from({ length: 6 }, () => noisy.admin.post('/api/notifications', DRAFT));
  expectRefusal(await Promise.race(responses), 503, /More than 5 writes are waiting/);
  const bystander = quiet.admin.publish();
  await expect
    .poll(async () => (await scrape(hub.operator)).rowcast_write_queue_rows)
    .toBeGreaterThanOrEqual(6);

  await db.query('ROLLBACK');
  await bystander;
  const statuses = (await Promise.all(responses)).map(({ status }) => status);
  expect(statuses.sort()).toEqual([201, 201, 201, 201, 201, 503]);
  expect((await noisy.admin.get('/api/notifications')).data).toHaveLength(5);
});

test('a flood of reads is refused beyond the limit, while another org reads', async () => {
  const [noisy, quiet] = [await hub.org(), await hub.org()];
  // Pipelined in one write, so that they arrive together however slow this process is.
  const { hostname, port } = new URL(hub.url);
  const request = `GET /api/notifications HTTP/1.1\r\nHost: hub\r\nAuthorization: Bearer ${noisy.admin.token}\r\n`;
  await noisy.admin.get('/api/notifications');
  const socket = connect(Number(port), hostname);
  socket.write(`${request}\r\n`.repeat(49) + `${request}Connection: close\r\n\r\n`);
  expect((await quiet.admin.get('/api/notifications')).status).toBe(200);

  const responses = await text(socket);
  expect(new Set(responses.match(/HTTP\/1.1 \d+/g))).toEqual(
    new Set(['HTTP/1.1 200', 'HTTP/1.1 503']),
  );
  expect(responses).toMatch(/retry-after: 1\r\n[^]*More than 8 reads are waiting/);
});

test('an org at its connection limit is told to come back, and another connects', async () => {
  const [noisy, quiet] = [await hub.org(), await hub.org()];
  const [first] = [await noisy.admin.socket(), await noisy.admin.socket()];
  expectRefusal(await noisy.admin.get('/api/stream'), 503, /at most 2 connections/);
  const third = await Socket.open(`${hub.url}/ws`, noisy.admin.headers);
  expect((await third.closed).code).toBe(1012);
  await quiet.admin.socket();

  await first.close();
  await expect.poll(async () => (await noisy.admin.stream()).response.statusCode).toBe(200);
});

test('a database that a later version has migrated is refused by name', async () => {
  await hub.database
    .connect()
    .query(
      `INSERT INTO rowcast_migrations (timestamp, name) VALUES (1900000000000, 'Later1900000000000')`,
    );
  const replica = hub.run(['serve']);
  expect(await replica.exited).toBe(1);
  expect(replica.output).toMatch(/newer than this program.*Later1900000000000/);
});
