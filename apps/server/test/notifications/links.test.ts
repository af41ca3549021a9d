import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useHub } from '#testing/hub';
import { setUp } from '../plain-sql/support.js';

const hub = useHub();

const LINKS = {
  url: 'https://example.com/trucks/7?at="gate"&é',
  actions: [
    { label: 'Map "7"\n', url: '/map' },
    { label: 'Call', url: 'HTTP://example.com' },
  ],
};
const STORED = { ...LINKS, actions: [{ label: 'Map "7"', url: '/map' }, LINKS.actions[1]] };

test('links travel by REST, the socket, plain SQL and the command to frames, history and inboxes', async () => {
  const { org, socket, publish } = await setUp(hub);
  const draft = { channel: 'dock', title: 'Late', ...LINKS };
  await org.admin.publish(draft);
  socket.send({ type: 'publish', data: draft });
  await socket.next('published');
  await publish({ ...draft, actions: JSON.stringify(LINKS.actions) });
  const actions = LINKS.actions.flatMap(({ label, url }) => ['--action', `${label}=${url}`]);
  const command = hub.run(['publish', 'dock', 'Late', '--link', LINKS.url, ...actions], {
    ROWCAST_URL: hub.url,
    ROWCAST_TOKEN: org.admin.token,
  });
  expect(await command.exited, command.output).toBe(0);

  const four = Array(4).fill(STORED);
  await expect.poll(() => socket.notifications).toMatchObject(four);
  expect((await org.admin.get('/api/notifications')).data).toMatchObject(four);
  expect((await org.admin.get('/api/inbox')).data).toMatchObject(four);
});

test('unset links are left out, and an edit sets, keeps and clears them', async () => {
  const { admin } = await hub.org();
  const linksOf = (it) => Object.keys(it).filter((name) => name in LINKS);
  const plain = await admin.publish({ url: '', actions: [] });
  expect(linksOf(plain)).toEqual([]);
  const edit = async (body) =>
    (await admin.must('PATCH', `/api/notifications/${plain.id}`, body)).data;
  expect(await edit(LINKS)).toMatchObject(STORED);
  expect(await edit({ title: 'Still linked' })).toMatchObject(STORED);
  expect(linksOf(await edit({ url: '', actions: [] }))).toEqual([]);
});

test('REST and plain SQL refuse the same bad links, naming the field', async () => {
  const { org, publish } = await setUp(hub);
  const action = { label: 'a', url: '/a' };
  const urls = [
    'javascript:alert(1)',
    '//host',
    '/\\host',
    '/\t/host',
    'example.com',
    'http://',
    '/a b',
    `/${'a'.repeat(4096)}`,
  ];
  for (const fields of [
    ...urls.flatMap((url) => [{ url }, { actions: [{ label: 'a', url }] }]),
    { actions: Array(4).fill(action) },
    { actions: ['/a'] },
    { actions: [[]] },
    { actions: [{ url: '/a' }] },
    { actions: [{ label: 'a' }] },
    { actions: [{ label: ' ', url: '/a' }] },
    { actions: [{ ...action, label: 'x'.repeat(101) }] },
    { actions: [{ ...action, method: 'POST' }] },
  ] as any[]) {
    const draft = { channel: 'dock', title: 'Bad', ...fields };
    const named = fields.url ? /url/ : /action/;
    const { status, body } = await org.admin.post('/api/notifications', draft);
    expect([fields, status, body.error]).toEqual([fields, 400, expect.stringMatching(named)]);
    await expect(
      publish({ ...draft, actions: JSON.stringify(fields.actions ?? []) }),
    ).rejects.toThrow(named);
  }
});

test('whatever address either accepts, both do, and a browser stays on http or on the site', async () => {
  const { org, publish } = await setUp(hub);
  const parts = fc.constantFrom(
    '/',
    '/',
    '\\',
    'http://',
    'hTTps://',
    'a',
    'é',
    ' ',
    '\t',
    '?',
    '#',
    ':',
  );
  const property = fc.asyncProperty(
    fc.string({ unit: parts, minLength: 1, maxLength: 4 }),
    async (url) => {
      const draft = { channel: 'dock', title: 'Link', url };
      const { status, data } = await org.admin.post('/api/notifications', draft);
      expect(
        await publish(draft).then(
          () => 201,
          () => 400,
        ),
      ).toBe(status);
      if (data?.url?.startsWith('/')) expect(new URL(data.url, 'https://site').host).toBe('site');
      else if (data?.url) expect(data.url).toMatch(/^https?:/i);
    },
  );
  await fc.assert(property, { seed: 12, numRuns: 80 });
});
