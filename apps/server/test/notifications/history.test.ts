import { beforeAll, expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { useHub } from '#testing/hub';

// Far from UTC, so that a date read in the server's zone would show.
const hub = useHub({ env: { TZ: 'Pacific/Auckland' } });
let reader: Api;
let sender: Api;

const ROWS = [
  {
    title: 'A',
    at: '2026-03-03T23:59:59.999Z',
    channel: 'dock',
    priority: 'high',
    type: 'warning',
    source: 'gate',
    tags: ['in', 'cold'],
    message: 'Truck 7 is late',
  },
  {
    title: 'B',
    at: '2026-03-04T00:00:00.000Z',
    channel: 'dock',
    tags: ['in'],
    message: 'Trucks "quoted" OR =SUM(A1:B2) <b>bold</b>',
  },
  {
    title: 'C',
    at: '2026-03-04T10:30:00.000Z',
    channel: 'yard',
    priority: 'low',
    source: 'crane',
    message: 'Größe geprüft 🚚 100%',
  },
  {
    title: 'D',
    at: '2026-03-04T23:59:59.999Z',
    channel: 'yard',
    type: 'error',
    tags: ['out'],
    message: '東京の倉庫に到着 late',
  },
  {
    title: 'E',
    at: '2026-03-05T00:00:00.000Z',
    channel: 'dock',
    priority: 'high',
    message: 'truck',
  },
];

beforeAll(async () => {
  const org = await hub.org();
  [reader, sender] = [await org.user(), await org.key()];
  const db = hub.database.connect();
  for (const { at, ...fields } of ROWS) {
    const { id } = await (fields.title === 'E' ? reader : sender).publish(fields);
    await db.query(`UPDATE rowcast_notifications SET created_at = '${at}' WHERE id = '${id}'`);
    if (fields.title === 'D')
      await sender.must('PATCH', `/api/notifications/${id}`, { status: 'withdrawn' });
  }
});

const list = async (query: string, api = reader) =>
  (await api.must('GET', `/api/notifications?${query}`)).body;
const titles = async (query: string) => (await list(query)).data.map(({ title }) => title).join('');

test.each([
  ['', 'EDCBA'],
  ['channel=%20Dock%20', 'EBA'],
  ['channel=dock&channel=yard', 'EDCBA'],
  ['channel=nowhere', ''],
  ['channel=&priority=&q=&from=', 'EDCBA'],
  ['priority=HIGH', 'EA'],
  ['priority=low,high', 'ECA'],
  ['type=error', 'D'],
  ['source=gate', 'A'],
  ['status=withdrawn', 'D'],
  ['status=open&channel=yard', 'C'],
  ['tag=in', 'BA'],
  ['tag=cold&tag=out&tag=in', 'DBA'],
  ['tag=in&priority=high', 'A'],
  ['sent=true', 'E'],
  ['sent=false', 'DCBA'],
  ['from=2026-03-04&to=2026-03-04', 'DCB'],
  ['from=2026-03-04T10:30:00Z&to=2026-03-04T10:30:00Z', 'C'],
  ['from=2026-03-04 10:30', 'EDC'],
  ['to=2026-03-04T12:30:00+02:00', 'CBA'],
  ['to=4 March 2026&channel=dock', 'BA'],
  ['from=2026-03-04&tag=in', 'B'],
  ['from=2026-03-04&q=late', 'D'],
])('?%s lists %j', async (query, expected) => {
  expect(await titles(query)).toBe(expected);
});

test.each([
  ['TRUCK', 'EA'],
  ['truck late', 'A'],
  ['truck*', 'EBA'],
  ['größe', 'C'],
  ['crane', 'C'],
  ['cold', 'A'],
  ['倉庫', 'D'],
  ['🚚', 'C'],
  ['%', 'C'],
  ['_', ''],
  ['"quoted', 'B'],
  ['=SUM(A1:B2)', 'B'],
  ['<b>bold</b>', 'B'],
  ['truck OR crane', ''],
  ['words:truck NOT NEAR(', ''],
  ["'; DROP TABLE rowcast_feed; --", ''],
])('a search for %s is taken as text and finds %j', async (q, expected) => {
  expect(await titles(`q=${encodeURIComponent(q)}`)).toBe(expected);
});

test.each(['', 'channel=dock', 'tag=in', 'q=truck*', 'from=2026-03-01'])(
  'both kinds of paging walk all of ?%s',
  async (query) => {
    const all = await titles(query);
    let byOffset = '';
    for (let offset = 0; offset < 6; offset += 2)
      byOffset += await titles(`${query}&limit=2&offset=${offset}`);
    expect(byOffset).toBe(all);

    let byCursor = '';
    let next = '';
    do {
      const page = await list(`${query}&limit=1&before=${next}`);
      byCursor += page.data[0].title;
      next = page.meta.next;
    } while (next);
    expect(byCursor).toBe(all);
  },
);

test('`before` is steady while new notifications arrive, and a page is 50 by default', async () => {
  const { admin } = await hub.org();
  const published = await admin.publishMany(60);
  const first = await list('', admin);
  await admin.publishMany(5);
  const second = await list(`before=${first.meta.next}`, admin);
  expect([first.data.length, second.meta.next]).toEqual([50, null]);
  expect([...first.data, ...second.data]).toEqual(published.toReversed());
});

test.each([
  ['priorty=high', 'priorty', /not a known field/],
  ['priority=urgent', 'priority', /one of: low, medium, high, critical/],
  ['from=03/04/2026', 'from', /ambiguous/],
  ['to=2026-02-30', 'to', /does not exist/],
  ['limit=1001', 'limit', /1 to 1000/],
  ['offset=-1', 'offset', /whole number/],
  ['before=x', 'before', /meta.next/],
  ['source=%00', 'source', /NUL/],
])('?%s is refused by name', async (query, field, problem) => {
  const { status, meta } = await reader.get(`/api/notifications?${query}`);
  expect([status, meta.fields]).toEqual([400, { [field]: expect.stringMatching(problem) }]);
});
