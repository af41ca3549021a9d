import fc from 'fast-check';
import { isUUID } from 'class-validator';
import { expect, test } from 'vitest';
import { useHub } from '#testing/hub';
import { insert, setUp } from './support.js';

const hub = useHub({ env: { MAX_TITLE_CHARACTERS: '300', MAX_DATA_DEPTH: '4' } });

const asColumns = (draft: object) =>
  Object.fromEntries(
    Object.entries(draft).map(([name, value]) => [
      name,
      typeof value === 'object' && value !== null ? JSON.stringify(value, null, 2) : value,
    ]),
  );

/** As text, so that the order of the fields counts too. */
const content = (notification: object) =>
  JSON.stringify({ ...notification, id: 0, sender: 0, createdAt: 0, cursor: 0 });

test('a commit delivers, in order; a rollback or a rollback to a savepoint does not', async () => {
  const { db, notify, publish, heard, org } = await setUp(hub);
  const both = async (text: string) => {
    await notify({ payload: text });
    await publish({ channel: 'orders', title: text.toUpperCase() });
  };
  await db.query('BEGIN');
  await both('rolled back');
  await db.query('ROLLBACK');
  await db.query('BEGIN');
  await both('first');
  await db.query('SAVEPOINT a');
  await both('undone');
  await db.query('ROLLBACK TO a');
  await both('second');
  await db.query('SAVEPOINT b');
  await both('undone last');
  await db.query('ROLLBACK TO b');
  expect((await org.admin.get('/api/notifications')).data).toEqual([]);
  await db.query('COMMIT');
  expect(await heard()).toEqual(['first', 'FIRST', 'second', 'SECOND']);
});

test('a published row is a whole notification: history, counts, search and inbox', async () => {
  const { org, socket, publish } = await setUp(hub);
  const reader = await org.user('viewer');
  const before = Date.now();
  await publish({ channel: 'dock-4', title: 'Late', message: 'Truck seven', tags: '["inbound"]' });
  const { data } = await socket.next('notification');

  expect(data).toMatchObject({ channel: 'dock-4', priority: 'medium', sender: null });
  expect(isUUID(data.id, 7)).toBe(true);
  for (const time of [parseInt(data.id.replace('-', '').slice(0, 12), 16), data.createdAt]) {
    expect(+new Date(time)).toBeGreaterThanOrEqual(before - 1);
    expect(+new Date(time)).toBeLessThanOrEqual(Date.now() + 1);
  }
  expect(new Date(data.createdAt).toISOString()).toBe(data.createdAt);
  expect((await reader.get('/api/notifications?tag=inbound')).data).toEqual([data]);
  await expect
    .poll(async () => (await reader.get('/api/notifications?q=seven')).data)
    .toEqual([data]);
  expect((await reader.get('/api/channels')).data).toMatchObject([
    { name: 'dock-4', notificationCount: 1 },
  ]);
  expect((await reader.get('/api/inbox/count')).data.unread).toBe(1);
  await reader.must('POST', `/api/inbox/${data.id}/read`);
  expect((await reader.get('/api/inbox/count')).data.unread).toBe(0);
});

test('a row is cleaned and stored exactly as the same request to REST', async () => {
  const { org, socket, publish } = await setUp(hub);
  const anyCharacter = fc.string({ unit: 'binary', minLength: 1, maxLength: 1 });
  const awkward = fc.constantFrom(...'"\\\'\n\t\u0001\u001f\u007f\u00a0\u2028\ufffd\ufeff ,{[I');
  const text = fc
    .string({ unit: fc.oneof(anyCharacter, awkward), maxLength: 12 })
    .map((it) => it.replaceAll('\0', ''));
  const draft = fc.record(
    {
      channel: text.map((it) => `${it}Dock`),
      title: text.map((it) => `${it}!`),
      message: fc.option(text),
      priority: fc.constantFrom(' HIGH ', 'low', 'CRITICAL', '', null),
      type: fc.constantFrom('WARNING', 'error', '', null),
      source: fc.option(text),
      tags: fc.option(
        fc.array(fc.oneof(text, fc.constantFrom('a', ' a', '', 7)), { maxLength: 6 }),
      ),
      data: fc.option(fc.dictionary(text, fc.oneof(text, fc.integer(), fc.array(text)))),
      dismissible: fc.constantFrom(true, false, 'FALSE', '1', '', null),
    },
    { requiredKeys: ['channel', 'title'] },
  );
  const property = fc.asyncProperty(draft, async (fields) => {
    const byRest = await org.admin.publish(fields);
    await publish(asColumns(fields));
    const { data } = await socket.next((frame) => frame.data?.sender === null);
    expect(content(data)).toBe(content(byRest));
  });
  await fc.assert(property, { seed: 4, numRuns: 60 });
});

test('a recipient is named by id, email or external id, and only they hear', async () => {
  const { org, publish, heard } = await setUp(hub);
  const user = await org.user('viewer', { email: 'driver@example.com', externalId: '77' });
  const socket = await user.socket({ inbox: true });
  const byRest = await org.admin.publish({
    recipient: user.id,
    title: 'Yours',
    tags: 'lone "tag"',
  });
  for (const recipient of [user.id, ' DRIVER@example.com', 77]) {
    await publish({ recipient, channel: '', title: 'Yours', tags: 'lone "tag"' });
    const { data } = await socket.next((frame) => frame.data?.sender === null);
    expect(content(data)).toBe(content(byRest));
  }
  expect((await user.get('/api/inbox/count')).data.unread).toBe(4);
  expect(await heard()).toEqual([]);
});

test('a notify goes to the default org unless it names one, and into no history', async () => {
  const { db, notify, heard, org } = await setUp(hub);
  const socket = await hub.operator.socket({ channel: 'orders' });
  await db.query(`INSERT INTO rowcast_notify (channel, payload) VALUES (' ORDERS ', 42)`);
  await notify({ org: ` ${org.slug.toUpperCase()}` });
  await notify({ payload: `${'é'.repeat(3999)}\n` });

  expect(await socket.next('notify')).toMatchObject({ channel: 'orders', payload: '42' });
  expect(await heard()).toEqual(['', `${'é'.repeat(3999)}\n`]);
  expect((await hub.operator.get('/api/notifications')).data).toEqual([]);
});

test('a bad row aborts its statement with a message that names the column', async () => {
  const { db, notify, publish, heard, org } = await setUp(hub);
  const stranger = await (await hub.org()).user();
  const refused = async (write: Promise<unknown>, message: string | RegExp) =>
    expect.soft(await write.then(String, (error) => error.message)).toMatch(message);

  await refused(notify({ channel: ' ' }), 'rowcast: channel is required');
  await refused(notify({ channel: 'é'.repeat(32) }), 'channel must be 1 to 63 bytes');
  await refused(notify({ channel: '@Inbox' }), 'channel cannot be the reserved');
  await refused(notify({ payload: 'é'.repeat(4000) }), 'payload must be shorter than 8000');
  await refused(notify({ org: 'nobody' }), 'org is not the slug of an org');
  await refused(notify({ payload: 'a\0b' }), /NUL|0x00/);
  const cases: [object, string | RegExp][] = [
    [{ channel: null }, 'channel or recipient is required'],
    [{ recipient: org.admin.id }, 'only one of them'],
    [{ channel: null, recipient: stranger.id }, 'recipient is not the id'],
    [{ title: '\n' }, 'title is required'],
    [{ title: 'x'.repeat(301) }, 'MAX_TITLE_CHARACTERS'],
    [{ message: 'é'.repeat(8193) }, 'MAX_MESSAGE_BYTES'],
    [{ priority: 'urgent' }, 'priority must be one of: low, medium, high, critical'],
    [{ type: 'fatal' }, 'type must be one of'],
    [{ source: 'x'.repeat(201) }, 'source must be at most 200'],
    [{ dismissible: 'maybe' }, 'dismissible must be true or false'],
    [{ tags: Array.from({ length: 33 }, (_, index) => index) }, 'tags must have at most 32'],
    [{ tags: [{}] }, 'tags must be a JSON array of text'],
    [{ tags: ['x'.repeat(101)] }, 'tags must be at most 100'],
    [{ tags: '["a"' }, /json/i],
    [{ data: [1] }, 'data must be a JSON object'],
    [{ data: '{"a":1},"sender":{"id":"x"}' }, /json/i],
    [{ data: { a: 'x'.repeat(16_384) } }, 'MAX_DATA_BYTES'],
    [{ data: { a: [[[[]]]] } }, 'MAX_DATA_DEPTH'],
    [{ data: '{"id":9007199254740993}' }, 'number too large'],
    [{ data: '{"id":-1e999}' }, 'number too large'],
    [{ data: { a: 'a\0b' } }, /NUL|Unicode/],
    [{ data: { a: '\ud800' } }, /UTF-8|json/],
  ];
  for (const [fields, message] of cases) {
    await refused(publish(asColumns({ channel: 'a', title: 'Bad', ...fields })), message);
  }
  const twoRows = `INSERT INTO rowcast_notify (org, channel) VALUES (?, 'good'), (?, '')`;
  await refused(db.query(twoRows, org.slug, org.slug), 'channel is required');

  const atTheLimits = {
    org: org.slug,
    channel: 'a',
    title: '😀'.repeat(300),
    data: { a: [[[1]]] },
  };
  await insert(db, 'rowcast_publish', asColumns(atTheLimits));
  expect(await heard()).toEqual([atTheLimits.title]);
});

test('POST /api/notify is delivered and replayed, and is in no history or inbox', async () => {
  const { org, socket } = await setUp(hub);
  const since = socket.cursor;
  const sent = await org.admin.post('/api/notify', { channel: ' Orders', payload: ' 42 ' });
  expect([sent.status, sent.data]).toEqual([201, { channel: 'orders', payload: ' 42 ' }]);
  await org.admin.must('POST', '/api/notify', { channel: 'orders' });

  const frame = { type: 'notify', channel: 'orders', payload: ' 42 ', cursor: sent.meta.cursor };
  for (const listener of [socket, await org.admin.socket({ channel: 'orders', since })]) {
    expect(await listener.next('notify')).toEqual(frame);
    expect((await listener.next('notify')).payload).toBe('');
  }
  expect((await org.admin.get('/api/notifications')).data).toEqual([]);
  expect((await org.admin.get('/api/inbox/count')).data.unread).toBe(0);
});

test('POST /api/notify refuses bad input, viewers and outsiders of a private channel', async () => {
  const { org, heard } = await setUp(hub);
  await org.privateChannel('secret');
  const [member, viewer] = [await org.user('member'), await org.user('viewer')];
  for (const [caller, body, status, error] of [
    [member, { payload: 'x' }, 400, 'channel is required'],
    [member, { channel: 'a', payload: 'é'.repeat(4000) }, 400, 'shorter than 8000 bytes'],
    [member, { channel: 'a', payload: { id: 1 } }, 400, 'payload must be text'],
    [member, { channel: 'a', paylod: 'x' }, 400, 'paylod'],
    [member, { channel: 'secret' }, 403, 'private'],
    [viewer, { channel: 'a' }, 403, 'role member'],
  ] as const) {
    const response = await caller.post('/api/notify', body);
    expect([response.status, response.body.error]).toEqual([
      status,
      expect.stringContaining(error),
    ]);
  }
  await member.must('POST', '/api/notify', { channel: 'a', payload: 'x'.repeat(7999) });
  expect(await heard()).toEqual(['x'.repeat(7999)]);
});
