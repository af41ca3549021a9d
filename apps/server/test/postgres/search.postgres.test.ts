import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { createDatabase, type TestDatabase } from '#testing/database';
import { ADMIN, useHub } from '#testing/hub';

const hub = useHub({ env: { MAX_MESSAGE_BYTES: '900KiB' } });
let file: TestDatabase;
let sqlite: Api, postgres: Api;

const TITLES = [
  'Truck 7 is late at dock-4',
  'dock 14, then 4 trucks',
  'INVOICE overdue: -15.50 EUR',
  'Mail dispatcher@example.com or see https://example.com/a/b?c=d',
  "Don't touch snake_case or C:\\temp\\file.txt",
  'Café crème in Zürich',
  'Cafe\u0301 again',
  'İzmir ISPARTA Straße',
  'ΟΔΟΣ Αθηνών, Привет МИР',
  'The running runner runs 5µs',
  'École 東京タワー 🚚 100% <b>&amp;</b>',
  'नमस्ते दुनिया مرحبا 안녕하세요',
];

/** Each query, with the numbers of the titles that it finds. */
const SEARCHES: Record<string, number[]> = {
  truck: [0],
  'TRUCK*': [0, 1],
  'dock-4': [0],
  'dock 4': [0, 1],
  'dock-1*': [1],
  'late truck': [0],
  invoice: [2],
  INVOİCE: [2],
  '15.50': [2],
  '-15': [2],
  'dispatcher@example.com': [3],
  example: [3],
  'a/b': [3],
  "don't": [4],
  snake: [4],
  'C:\\temp': [4],
  '"file.txt"': [4],
  cafe: [5, 6],
  CAFÉ: [5, 6],
  'zur*': [5],
  izmir: [7],
  isparta: [7],
  straße: [7],
  strasse: [7],
  οδος: [8],
  ΑΘΗΝΏΝ: [8],
  'привет мир': [8],
  the: [9],
  run: [],
  'run*': [9],
  '5μs': [9],
  東京: [10],
  '🚚': [10],
  '%': [10],
  '100%': [10],
  '<b>': [3, 10],
  दुनिया: [11],
  مرحبا: [11],
  '안녕*': [11],
  'truck OR cafe': [],
  'truck|cafe': [],
  '!truck': [0],
  "truck':*": [0, 1],
  '(truck)': [0],
  default: [],
};

beforeAll(async () => {
  file = await createDatabase('sqlite');
  sqlite = await hub.login(ADMIN, await hub.serve({ DATABASE_URL: '', ...file.env }));
  postgres = hub.operator;
  for (const api of [sqlite, postgres]) {
    await api.publishMany(TITLES.length, (index) => ({ title: TITLES[index] }));
  }
});
afterAll(() => file.remove());

async function find(api: Api, q: string) {
  const { data } = await api.must('GET', `/api/notifications?${new URLSearchParams({ q })}`);
  return data.map(({ title }: any) => TITLES.indexOf(title)).reverse();
}

test('both engines find the same notifications', async () => {
  for (const api of [sqlite, postgres]) {
    await expect.poll(() => find(api, 'مرحبا')).toEqual([11]);
    const found: typeof SEARCHES = {};
    for (const q of Object.keys(SEARCHES)) found[q] = await find(api, q);
    expect(found, api === sqlite ? 'SQLite' : 'Postgres').toEqual(SEARCHES);
  }
});

test('both engines sort names and fold case alike, though the Postgres locale is Turkish', async () => {
  for (const api of [sqlite, postgres]) {
    for (const name of ['é', 'z', 'a-b', 'ab', 'a_c'])
      await api.must('POST', '/api/channels', { name });
    const names = (await api.get('/api/channels')).data.map(({ name }: any) => name);
    expect(names).toEqual(['a-b', 'a_c', 'ab', 'general', 'z', 'é']);

    await api.must('POST', '/api/users', { email: 'shift@example.com', username: 'Équipe NIGHT' });
    for (const q of ['night', 'NIGHT', 'Équipe']) {
      expect((await api.get(`/api/users?${new URLSearchParams({ q })}`)).data, q).toHaveLength(1);
    }
  }
});

test('text beyond what a tsvector holds is found by its start, and does not stall the index', async () => {
  const { admin } = await hub.org();
  const words = Array.from({ length: 100_000 }, (_, index) => `w${index}`);
  await admin.publish({ message: `${'x'.repeat(5000)} ${words.join(' ')}` });
  await admin.publish({ title: 'Afterwards' });
  for (const q of ['afterwards', 'w20000', 'xxx*'])
    await expect.poll(() => find(admin, q)).toHaveLength(1);
});
