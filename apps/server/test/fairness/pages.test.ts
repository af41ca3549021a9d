import { expect, test } from 'vitest';
import { useHub } from '#testing/hub';
import { pagesOf } from './pages.js';

const PAGE_BYTES = 16_384;
const RECORDS = '/api/collections/notifications/records';

const hub = useHub({ env: { MAX_PAGE_BYTES: String(PAGE_BYTES), COMPAT: 'joystick,stomp' } });

/** Every third is small, and the sixth is larger than a whole page. */
const mixed = (index: number) => ({
  message: 'é'.repeat(index === 5 ? 8192 : index % 3 ? 2500 : 1),
});

test.each([
  '/api/notifications?limit=1000',
  '/api/notifications?limit=4&scope=org',
  '/api/notifications?limit=1000&from=2020-01-01',
  '/api/notifications?limit=1000&q=no',
  '/api/inbox?limit=1000',
])('%s ends early at its byte budget, and meta.next leads to all the rest', async (path) => {
  const { admin } = await hub.org();
  const published = await admin.publishMany(12, mixed);
  await expect.poll(async () => (await pagesOf(admin, path)).flat()).toHaveLength(12);
  const pages = await pagesOf(admin, path);
  expect(pages.flat()).toMatchObject(published.reverse());
  for (const page of pages.filter(({ length }) => length > 1))
    expect(Buffer.byteLength(JSON.stringify(page))).toBeLessThan(PAGE_BYTES + 500);
});

test.each([
  [`${RECORDS}?perPage=`, 'perPage', 'items'],
  ['/api/notificaciones/recibidas?size=', 'size', 'content'],
])('%s refuses a numbered page that it cannot fill', async (path, parameter, list) => {
  const { admin } = await hub.org();
  const message = 'x'.repeat(6000);
  await admin.publishMany(5, () => ({ channel: undefined, recipient: admin.id, message }));
  const { status, body } = await admin.get(`${path}5`);
  expect(status).toBe(400);
  expect(body.message).toMatch(new RegExp(`^${parameter} .* ${PAGE_BYTES} bytes`));
  expect((await admin.get(`${path}2`)).body[list]).toHaveLength(2);
});

test("the readers in an admin's Joystick page are bounded", async () => {
  const org = await hub.org();
  const readers = await Promise.all(Array.from({ length: 25 }, () => org.user()));
  await org.admin.publishMany(20);
  for (const reader of readers)
    await reader.must('POST', '/api/inbox/bulk', { action: 'read', all: true });
  const { status, body } = await org.admin.get(`${RECORDS}?perPage=20`);
  expect(status).toBe(400);
  expect(body.message).toMatch(/^perPage .* 16384 bytes/);
  const { items } = (await org.admin.get(`${RECORDS}?perPage=10`)).body;
  expect(items[9].seen.sort()).toEqual(readers.map(({ id }) => id).sort());
});

test('a search takes a bounded number of different terms', async () => {
  const { admin } = await hub.org();
  const search = (terms: string[]) =>
    admin.get(`/api/notifications?q=${encodeURIComponent(terms.join(' '))}`);
  const numbers = Array.from({ length: 65 }, (_, index) => String(index));
  await admin.publish({ title: 'Down - 5%', message: numbers.join(' ') });
  expect((await search([...Array(249).fill('-'), '%'])).data).toHaveLength(1);
  expect((await search(numbers.slice(1))).status).toBe(200);
  expect((await search(numbers)).body.error).toBe('q must hold at most 64 different terms.');
});
