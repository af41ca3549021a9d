import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { multipart, read } from './read.js';
import { alert, group } from './support.js';

const typed = (type: string) => ({ 'content-type': type });
const FORM = typed('application/x-www-form-urlencoded');
const JSON_TYPE = typed('application/json');
const LINK = 'https://example.com/7';

test.each<[string, unknown, object, object]>([
  ['curl -d', 'backup done', FORM, { title: 'backup done', message: '' }],
  ['lines', '\nBackup\n\n  4 files\n', {}, { title: 'Backup', message: '  4 files' }],
  ['colours', '\x1b[1;32mDone\x1b[0m', {}, { title: 'Done' }],
  ['a form', 'title=Gr%C3%B6%C3%9Fe+5&text=a%26b', FORM, { title: 'Größe 5', message: 'a&b' }],
  ['a typed form', 'title=C++ & Go 100%\n', FORM, { title: 'C++ & Go 100%' }],
  ['a JSON string', '"Done"', JSON_TYPE, { title: 'Done' }],
  ['a list', [{ a: 1 }], {}, { title: 'Hook', message: '0.a: 1', data: { value: [{ a: 1 }] } }],
  [
    'the usual names',
    { Subject: 'Late', Body: 'By 5', level: 'ERROR', link: 'https://example.com/a b', tags: 'x,y' },
    FORM,
    {
      title: 'Late',
      message: 'By 5',
      priority: 'high',
      type: 'error',
      url: 'https://example.com/a%20b',
      tags: ['x', 'y'],
    },
  ],
  [
    'unknown names',
    { order: { id: 7 }, paid: true },
    { 'x-shopify-topic': 'orders/paid' },
    { title: 'orders/paid', message: 'paid: true\norder.id: 7' },
  ],
  [
    'Grafana',
    {
      ...group(alert('a', 'firing', { annotations: {}, panelURL: LINK, silenceURL: `${LINK}/s` })),
      version: '1',
      title: '[FIRING:1]',
    },
    {},
    {
      title: 'DiskFull',
      priority: 'critical',
      source: 'db-1',
      key: 'a',
      url: LINK,
      actions: [{ label: 'Silence', url: `${LINK}/s` }],
    },
  ],
  [
    "Slack's text",
    { text: `A &amp; B &lt;3\nSee <${LINK}|the log>, <!here>`, username: 'ci' },
    {},
    { title: 'A & B <3', message: `See the log (${LINK}), @here`, url: LINK, source: 'ci' },
  ],
  [
    "Slack's blocks",
    {
      blocks: [
        { type: 'section', text: { text: 'It passed' }, fields: [{ text: 'main' }] },
        { type: 'header', text: { text: 'Build 7' } },
        { type: 'context', elements: [{ type: 'mrkdwn', text: '4 min' }] },
        { type: 'actions', elements: [{ type: 'button', text: { text: 'Log' }, url: LINK }] },
      ],
    },
    {},
    { title: 'Build 7', message: 'It passed\nmain\n4 min', actions: [{ label: 'Log', url: LINK }] },
  ],
  [
    "Slack's attachments, in a form",
    new URLSearchParams({
      payload: JSON.stringify({
        attachments: [
          { title: 'Down', title_link: LINK, color: 'danger', fields: [{ title: 'A', value: 1 }] },
        ],
      }),
    }).toString(),
    FORM,
    { title: 'Down', message: 'A: 1', type: 'error', url: LINK },
  ],
  [
    'GitHub',
    {
      action: 'opened',
      issue: { title: 'It is slow', body: 'Very.', html_url: LINK },
      repository: { full_name: 'acme/shop' },
    },
    { 'x-github-event': 'issues' },
    { title: '[acme/shop] issues opened: It is slow', message: 'Very.', url: LINK },
  ],
  [
    'Uptime Kuma',
    { heartbeat: { status: 0 }, monitor: { id: 3, url: LINK, basic_auth_pass: 'x' }, msg: 'Down' },
    {},
    {
      title: 'Down',
      type: 'error',
      key: 'monitor-3',
      url: LINK,
      data: expect.not.objectContaining({ monitor: expect.anything() }),
    },
  ],
  [
    'a binary CloudEvent',
    'It is 9 °C',
    { 'ce-specversion': '1.0', 'ce-id': '1', 'ce-source': '/k%C3%BChl', 'ce-type': 'warm' },
    { title: 'warm', message: 'It is 9 °C', source: '/kühl' },
  ],
])('%s', async (_, body, headers, draft) => {
  expect(await read(body, headers)).toMatchObject([draft]);
});

test("a hook's texts go before the usual names, unless the body has nothing that they name", async () => {
  const texts = { title: '{{ user.name }} bought {{items[0]}}{{none}}', message: '{{items}}' };
  const order = { text: 'Ignored', user: { name: 'Ana' }, items: ['tea', 'milk'] };
  expect(await read(order, {}, texts)).toMatchObject([
    { title: 'Ana bought tea', message: 'tea, milk' },
  ]);
  expect(await read({ title: 'Test' }, {}, texts)).toMatchObject([{ title: 'Test' }]);
});

test.each([
  'javascript:alert(1)',
  '//example.com',
  '/api/keys',
  'https://',
  `${LINK}/`.repeat(300),
])('the link %.20s is kept only in the data', async (url) => {
  expect(await read({ title: 'Hi', url })).toMatchObject([{ url: undefined, data: { url } }]);
});

test('what is too long is cut and marked, and one large field crowds out no other', async () => {
  const [draft] = await read({ title: '😀'.repeat(600), message: 'é'.repeat(20_000), id: 7 });
  expect(draft.title).toBe(`${'😀'.repeat(499)}…`);
  expect(draft.message).toMatch(/^(😀){600}\né+…$/u);
  expect(draft.data).toMatchObject({ id: 7, _cut: true });
});

test('a request with more than 5,000 alerts says how many were left out', async () => {
  const drafts = await read(group(...Array(5002).fill({ labels: {} })));
  expect(drafts).toHaveLength(5001);
  expect(drafts.at(-1)!.title).toBe('2 more were left out of one request');
});

describe('encodings and line ends', () => {
  const TEXT = 'Größe\nCafé “au lait”';
  const READ = [{ title: 'Größe', message: 'Café “au lait”' }];

  test.each<[string, boolean, string?]>([
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16le', false],
    ['utf-16be', true],
    ['utf-16be', false],
    ['utf-32le', true],
    ['windows-1252', false, 'ISO-8859-1'],
    ['macintosh', false, 'macintosh'],
  ])('%s, with a byte-order mark: %s', async (encoding, addBOM, charset) => {
    const headers = typed(`text/plain${charset ? `; charset=${charset}` : ''}`);
    for (const text of [TEXT, JSON.stringify({ message: TEXT })])
      expect(await read(iconv.encode(text, encoding, { addBOM }), headers)).toMatchObject(READ);
  });

  test.each(['\r\n', '\r', '\u2028'])('the line end %j', async (end) => {
    expect(await read(TEXT.replace('\n', end) + end)).toMatchObject(READ);
  });

  test('a multipart form, with a file as a field', async () => {
    const form = await multipart({ title: 'Größe', message: new Blob(['Café “au lait”']) });
    expect(await read(...form)).toMatchObject(READ);
  });

  test('a NUL near the start does not make it UTF-16', async () => {
    expect(await read('a\0bcdefg')).toMatchObject([{ title: 'a\ufffdbcdefg' }]);
  });

  test.each<[string, unknown, object, string, RegExp]>([
    ['Latin-1', Buffer.from('Café', 'latin1'), {}, 'Café', /read as Windows-1252/],
    ['Latin-1 in a form', 'title=Caf%E9', FORM, 'Café', /read as Windows-1252/],
    ['cut UTF-8', Buffer.from('Größé').subarray(0, -1), {}, 'Größ\ufffd', /read as UTF-8/],
    ['an unknown charset', 'Café', typed('text/plain; charset=x'), 'Café', /read as UTF-8/],
    ['bare UTF-16', Buffer.from('Привет', 'utf16le'), {}, 'Hook', /12 bytes were left out/],
    ['broken JSON', '{"title":', FORM, '{"title":', /JSON is malformed/],
  ])('%s comes with a warning', async (_, body, headers, title, warning) => {
    expect(await read(body, headers)).toMatchObject([
      { title, message: expect.stringMatching(warning) },
    ]);
  });

  test('a multipart form with other line ends, or cut short, is shown as text', async () => {
    const [bytes, headers] = await multipart({ title: 'One', message: 'Two' });
    for (const text of [String(bytes).replaceAll('\r', ''), String(bytes).slice(0, -20)])
      expect((await read(text, headers))[0].message).toMatch(/One.*Two.*form is malformed/s);
  });
});
