import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { useSharedHub } from '#testing/hub';

const hub = useSharedHub();
const post = (body: unknown, type?: string) =>
  hub.operator.post('/api/notifications', body, type ? { 'content-type': type } : {});

const TITLE = 'Größe: 5 € “ok”';
const JSON_TEXT = JSON.stringify({ channel: 'a', title: TITLE });
const ABYSS = '['.repeat(200_000) + ']'.repeat(200_000);

test.each([
  ['UTF-8 with no content type', Buffer.from(JSON_TEXT), undefined],
  ['the content type of `curl -d`', Buffer.from(JSON_TEXT), 'application/x-www-form-urlencoded'],
  ['text/plain', Buffer.from(JSON_TEXT), 'text/plain'],
  [
    'UTF-8 with a byte-order mark',
    iconv.encode(JSON_TEXT, 'utf8', { addBOM: true }),
    'application/json',
  ],
  [
    'UTF-16LE with a mark',
    iconv.encode(JSON_TEXT, 'utf16le', { addBOM: true }),
    'application/json; charset=utf-8',
  ],
  [
    'UTF-16BE with a mark',
    iconv.encode(JSON_TEXT, 'utf16be', { addBOM: true }),
    'application/json',
  ],
  ['UTF-16LE with no mark', iconv.encode(JSON_TEXT, 'utf16le'), 'application/json'],
  ['UTF-32', iconv.encode(JSON_TEXT, 'utf32le', { addBOM: true }), 'application/json'],
  [
    'declared Windows-1252',
    iconv.encode(JSON_TEXT, 'win1252'),
    'application/json; charset="Windows-1252"',
  ],
  [
    'declared ISO-8859-1',
    iconv.encode(JSON_TEXT, 'win1252'),
    'application/json;charset=ISO-8859-1',
  ],
])('a body in %s is read correctly', async (_, bytes, type) => {
  expect((await post(bytes, type)).data?.title).toBe(TITLE);
});

test.each([
  ['undeclared legacy bytes', iconv.encode(JSON_TEXT, 'win1252'), '', /not valid UTF-8/],
  ['cut-off UTF-16', iconv.encode(JSON_TEXT, 'utf16le').subarray(0, -1), '', /not valid UTF-16LE/],
  ['bytes outside its charset', Buffer.from(JSON_TEXT), '; charset=us-ascii', /not valid US-ASCII/],
  ['an unknown charset', Buffer.from(JSON_TEXT), '; charset=klingon', /unknown encoding "klingon"/],
  ['broken JSON', '{"title": 1,}', '', /not valid JSON at position 12/],
  ['a list', '[]', '', /must be a JSON object/],
  ['nothing', '', '', /title is required/],
  ['endless nesting', `{"channel":"a","title":"x","data":{"a":${ABYSS}}}`, '', /32 levels/],
  ['endless nesting for a text', `{"channel":"a","title":${ABYSS}}`, '', /title must be text/],
  [
    'endless nesting for a list',
    `{"channel":"a","title":"x","tags":${ABYSS},"priority":${ABYSS}}`,
    '',
    /tags must be text/,
  ],
  [
    'a number that JSON would round',
    '{"channel":"a","title":"x","data":{"id":9007199254740993}}',
    '',
    /send it as a string/,
  ],
])('a body of %s gets a 400 that says so', async (_, body, charset, error) => {
  const response = await post(body, `application/json${charset}`);
  expect([response.status, response.body]).toMatchObject([
    400,
    { success: false, error: expect.stringMatching(error) },
  ]);
});

test('case, padding, null and "" come to the same as the clean form', async () => {
  const org = await hub.org();
  const user = await org.user('member', {
    email: ' Dispatcher@Example.com ',
    externalId: 1042,
    username: '',
  });
  expect(user.account).toMatchObject({
    email: 'dispatcher@example.com',
    externalId: '1042',
    username: 'dispatcher',
  });

  const clean = await user.publish({ channel: 'dock-4', priority: 'high', tags: ['a'] });
  const blanks = {
    recipient: '',
    message: null,
    type: '',
    source: '',
    data: null,
    dismissible: '',
    form: null,
  };
  const untidy = await user.publish({
    channel: ' Dock-4 ',
    priority: ' HIGH',
    tags: [' a', 'a', ''],
    ...blanks,
  });
  expect(untidy).toEqual({
    ...clean,
    id: untidy.id,
    cursor: untidy.cursor,
    createdAt: untidy.createdAt,
  });

  for (const recipient of [' DISPATCHER@example.com', 1042, user.id]) {
    expect((await user.publish({ recipient })).recipient).toBe(user.id);
  }
});

test('every wrong field is named at once, misspelt ones too', async () => {
  const { status, meta } = await post(
    '{"channel":"a","tittle":"x","priority":3,"tags":[{}],"data":[1],"__proto__":1}',
  );
  expect(status).toBe(400);
  expect(Object.keys(meta.fields).sort()).toEqual([
    '__proto__',
    'data',
    'priority',
    'tags',
    'title',
    'tittle',
  ]);
});

test.each(['👩🏽‍🔧 \u2028 ﷽', '<img src=x onerror=alert(1)>', `"'\\\r\n\t$1 ? %`, '=SUM(A1:A9)'])(
  '%j is kept exactly',
  async (text) => {
    const fields = {
      channel: `x${text}x`.toLowerCase(),
      title: text,
      message: text,
      source: `x${text}x`,
      tags: [`x${text}x`],
      data: { [text]: [text] },
    };
    const { id } = await hub.operator.publish(fields);
    const query = new URLSearchParams({
      channel: fields.channel,
      source: fields.source,
      tag: fields.tags[0],
    });
    expect((await hub.operator.get(`/api/notifications?${query}`)).data).toMatchObject([
      { id, ...fields },
    ]);
  },
);

test.each([
  ['NUL', 'a\0b'],
  ['lone surrogate', 'a\ud83db'],
])('a %s is refused wherever it stands', async (name, text) => {
  const form = { fields: [{ name: 'a', type: 'text', label: text }] };
  for (const fields of [
    { title: text },
    { message: text },
    { channel: text },
    { source: text },
    { tags: [text] },
    { data: { a: [text] } },
    { data: { [text]: 1 } },
    { form },
  ]) {
    const { status, body } = await post({ channel: 'a', title: 'x', ...fields });
    expect([status, body.error]).toEqual([400, expect.stringContaining(name)]);
  }
});

test.each([
  ['/api/notifications/%00', 400],
  ['/api/notifications/%E0%A4%A', 400],
  ['/api/nothing', 404],
])('GET %s is answered in the envelope with %i', async (path, status) => {
  const response = await hub.operator.get(path);
  expect([response.status, response.body.success, typeof response.meta.code]).toEqual([
    status,
    false,
    'string',
  ]);
});
