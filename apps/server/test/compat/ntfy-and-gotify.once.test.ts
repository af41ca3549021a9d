import { beforeEach, describe, expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { type Org, useSharedHub } from '#testing/hub';
import { multipart } from '../hooks/read.js';
import { published } from '../hooks/support.js';

const hub = useSharedHub();
const LINK = 'https://example.com/7';
const base64 = (text: string) => Buffer.from(text).toString('base64url');
let org: Org;
let key: Api;

beforeEach(async () => {
  org = await hub.org();
  key = await org.key();
});

describe('ntfy', () => {
  test('headers become fields, and the response is a message of ntfy', async () => {
    const { status, body } = await key.post('/ntfy/Backups', 'It took 4 minutes.', {
      title: Buffer.from('Größe').toString('latin1'),
      'x-priority': 'urgent',
      ta: '=?UTF-8?B?8J+YgA==?=, =?ISO-8859-1?Q?caf=E9?=',
      click: `${LINK}?a b`,
      actions: `view, "Logs; raw", ${LINK}?a=1, clear=true; http, Stop, ${LINK}; action=view, url=${LINK}, label=Go`,
      attach: LINK,
    });
    const [notification] = await published(org.admin);
    const shared = { title: 'Größe', message: 'It took 4 minutes.', tags: ['😀', 'café'] };
    expect(notification).toMatchObject({
      ...shared,
      channel: 'backups',
      priority: 'critical',
      url: `${LINK}?a%20b`,
      actions: [
        { label: 'Logs; raw', url: `${LINK}?a=1` },
        { label: 'Go', url: LINK },
        { label: 'Attachment', url: LINK },
      ],
    });
    expect([status, body]).toMatchObject([
      200,
      { ...shared, id: notification.id, event: 'message', topic: 'backups', priority: 5 },
    ]);
    expect(body.time).toBe(Math.floor(Date.parse(notification.createdAt) / 1000));
  });

  test('every address publishes', async () => {
    await key.must('PUT', '/ntfy/a?p=1', 'Put');
    await key.get('/ntfy/a/publish?m=Get%5CnMore', { priority: 'u=3, i' });
    await key.must('GET', '/ntfy/a/trigger');
    await key.post('/', { topic: 'a', message: 'Root' }, { 'x-priority': '4' });
    await key.must('POST', '/ntfy', { topic: 'a', title: 'JSON', priority: 5, sequence_id: 'job' });
    await key.must('POST', '/ntfy/a/job', 'Replaces');
    expect(await published(org.admin)).toMatchObject([
      { title: 'Put', priority: 'low' },
      { title: 'Get', message: 'More', priority: 'medium' },
      { title: 'triggered' },
      { title: 'Root', priority: 'high' },
      { title: 'JSON', priority: 'critical', status: 'withdrawn' },
      { title: 'Replaces', key: 'job' },
    ]);
  });

  test('Delay schedules it', async () => {
    const now = Math.floor(Date.now() / 1000);
    const times = [];
    for (const delay of ['1h30m', '2 days', String(now + 600)])
      times.push((await key.post('/ntfy/a', 'Later', { delay })).body.time - now);
    expect(times.map((seconds) => Math.floor(seconds / 600) * 10)).toEqual([90, 2880, 10]);
    expect(await published(org.admin)).toEqual([]);
    expect((await key.get('/api/scheduled')).data).toHaveLength(3);
  });

  test('the key may be a Basic password or in ?auth=, and the cookie and HEAD publish nothing', async () => {
    const { anonymous } = hub;
    const responses = [
      await anonymous.post('/ntfy/a', 'Hi', { authorization: `Basic ${base64(`:${key.token}`)}` }),
      await anonymous.post(`/ntfy/a?auth=${base64(`Bearer ${key.token}`)}`, 'Hi'),
      await anonymous.get('/ntfy/a/publish', { cookie: `jwtToken=${org.admin.token}` }),
      await fetch(`${hub.url}/ntfy/a/publish`, { method: 'HEAD', headers: key.headers }),
    ];
    expect(responses.map(({ status }) => status)).toEqual([200, 200, 401, 400]);
    expect(await published(org.admin)).toHaveLength(2);
  });

  test("refusals have ntfy's shape and name their cause", async () => {
    await org.privateChannel('board');
    for (const [response, http, cause] of [
      [await hub.anonymous.post('/ntfy/a', 'Hi'), 401, /API key/],
      [await key.post('/ntfy/board', 'Hi'), 403, /private/],
      [await key.post('/ntfy/a', 'Hi', { priority: '9' }), 400, /^priority/],
      [await key.post('/ntfy/a', 'Hi', { in: 'whenever' }), 400, /^Delay/],
      [await key.post('/ntfy/a', 'Hi', { filename: 'a.txt' }), 400, /^Files/],
      [await key.post('/', { message: 'Hi' }), 400, /^topic/],
      [await key.post('/ntfy/a', 'x'.repeat(2 << 20)), 413, /at most/],
    ] as const) {
      expect([response.status, response.body]).toEqual([
        http,
        { code: http * 100 + 1, http, error: expect.stringMatching(cause) },
      ]);
    }
    expect(await published(org.admin)).toEqual([]);
  });
});

describe('Gotify', () => {
  test('JSON, a form and a multipart form publish, with the key in any of its places', async () => {
    const { anonymous } = hub;
    const extras = { 'client::notification': { click: { url: LINK } } };
    const sent = { title: 'Backup', message: 'Done', priority: 10, extras };
    const { status, body } = await key.post('/gotify/message', sent);
    await anonymous.post('/gotify/message?channel=Ops', 'message=Gr%C3%B6%C3%9Fe&priority=0', {
      'content-type': 'application/x-www-form-urlencoded',
      'x-gotify-key': key.token,
    });
    const form = await multipart({ title: 'Parts', message: 'Two' });
    await anonymous.post(`/gotify/message?token=${key.token}`, ...form);

    const all = await published(org.admin);
    expect(all).toMatchObject([
      { channel: 'member key', title: 'Backup', priority: 'critical', url: LINK, data: extras },
      { channel: 'ops', title: 'Größe', priority: 'low' },
      { channel: 'member key', title: 'Parts', message: 'Two', priority: 'medium' },
    ]);
    expect([status, body]).toEqual([
      200,
      { ...sent, id: expect.any(Number), appid: 1, date: all[0].createdAt },
    ]);
  });

  test("refusals have Gotify's shape", async () => {
    for (const [response, errorCode, error, cause] of [
      [await hub.anonymous.post('/gotify/message?token=rck_x'), 401, 'Unauthorized', /unknown/],
      [await key.post('/gotify/message', { title: 'Hi' }), 400, 'Bad Request', /message/],
      [await key.post('/gotify/message?message=a&priority=x'), 400, 'Bad Request', /^priority/],
    ] as const) {
      expect([response.status, response.body]).toEqual([
        errorCode,
        { error, errorCode, errorDescription: expect.stringMatching(cause) },
      ]);
    }
  });
});
