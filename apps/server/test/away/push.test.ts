import { createPublicKey } from 'node:crypto';
import { jwtVerify } from 'jose';
import { afterAll, expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { useHub } from '#testing/hub';
import { PushService } from '#testing/push-service';
import { AWAY, ENV, quietNow, rowsOf, settled, userWith } from './support.js';

const ON = { push: { enabled: true } };
const SUBSCRIPTIONS = '/api/push/subscriptions';

const service = await new PushService().start();
afterAll(() => service.stop());
const hub = useHub({ replicas: 2, env: { ...ENV, PUBLIC_URL: 'https://hub.example.com' } });

async function browserOf(user: Api) {
  const browser = service.browser();
  await user.must('POST', SUBSCRIPTIONS, browser.subscription);
  return browser;
}

const subscriptionsOf = ({ id }: Api) =>
  hub.database.query('SELECT endpoint FROM rowcast_push_subscriptions WHERE user_id = ?', id);

test('replicas make one key, and each push is encrypted and signed with a reused token', async () => {
  const org = await hub.org();
  const user = await userWith(org, ON);
  const keys = await Promise.all(hub.replicas.map((it) => user.on(it).get('/api/push/key')));
  const { publicKey } = keys[0].data;
  expect(keys[1].data).toEqual({ publicKey });
  const browser = await browserOf(user);
  const { id } = await org.admin.publish({ title: 'Gate 4 ✓', message: 'Open', priority: 'high' });
  await org.admin.publishMany(4);
  await settled(hub, org);

  const { headers, message } = browser.pushes.find((it) => it.message.id === id)!;
  const url = `https://hub.example.com/inbox?n=${id}`;
  expect(message).toEqual({ title: 'Gate 4 ✓', body: 'Open', url, tag: id, id, priority: 'high' });
  expect(headers).toMatchObject({ ttl: '86400', urgency: 'high', 'content-encoding': 'aes128gcm' });
  expect(headers.topic).toBeUndefined();

  const [, token, offered] = /^vapid t=(\S+), k=(\S+)$/.exec(headers.authorization)!;
  expect(offered).toBe(publicKey);
  const [x, y] = [1, 33].map((at) =>
    Buffer.from(publicKey, 'base64url').toString('base64url', at, at + 32),
  );
  const key = createPublicKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', x, y } });
  const { payload } = await jwtVerify(token, key, {
    audience: service.origin,
    subject: 'https://hub.example.com',
  });
  expect(payload.exp! * 1000 - Date.now()).toBeLessThan(86_400_000);
  expect(browser.pushes).toHaveLength(5);
  expect(new Set(browser.pushes.map((it) => it.headers.authorization)).size).toBeLessThanOrEqual(
    hub.replicas.length,
  );
});

test('the largest notification is cut to fit, and those with one key share a topic', async () => {
  const org = await hub.org();
  const browser = await browserOf(await userWith(org, ON));
  for (const [text, length] of [
    ['😀', 4000],
    ['"\u0001', 2000],
  ] as const) {
    const [title, message] = [text.repeat(250), text.repeat(4000)];
    await org.admin.publish({ title, message, url: `/${'a'.repeat(length)}`, key: 'a key/é' });
    await settled(hub, org);
  }
  const [first, second] = browser.pushes;
  for (const { bytes, message, headers } of [first, second]) {
    expect(bytes).toBeGreaterThan(4080);
    expect(bytes).toBeLessThanOrEqual(4096);
    expect(message.body).toMatch(/…$/);
    expect(message.body.isWellFormed()).toBe(true);
    expect([message.tag, headers.topic]).toEqual([
      first.headers.topic,
      expect.stringMatching(/^[\w-]{32}$/),
    ]);
  }
  expect([first.message.url, second.message.url]).toEqual([
    `https://hub.example.com/inbox?n=${first.message.id}`,
    `https://hub.example.com/${'a'.repeat(2000)}`,
  ]);
});

test('only 404 and 410 drop a subscription, no failure repeats a healthy one, and none is shown', async () => {
  const org = await hub.org();
  const user = await userWith(org, ON);
  const browsers = [];
  for (const status of [201, 404, 410, 403, 429, 500, 'reset']) {
    browsers.push(await browserOf(user));
    browsers.at(-1)!.respond = (response) =>
      typeof status === 'number' ? status : void response.destroy();
  }
  await org.admin.publish();
  await settled(hub, org);
  expect(browsers.slice(0, -1).map(({ pushes }) => pushes.length)).toEqual([1, 1, 1, 3, 3, 3]);
  const rows = await rowsOf(org);
  expect(rows.map(({ status }) => status).sort()).toEqual([...Array(6).fill('failed'), 'sent']);

  for (const browser of browsers) browser.respond = () => 201;
  await org.admin.publish({ title: 'Again' });
  await settled(hub, org);
  expect(browsers.map(({ titles }) => titles.includes('Again'))).toEqual([
    true,
    false,
    false,
    true,
    true,
    true,
    true,
  ]);
  const shown = [
    rows,
    (await org.admin.get('/api/audit')).data,
    hub.replicas.map((it) => it.output),
  ];
  expect(JSON.stringify(shown)).not.toContain('hush');
});

test("a browser that hangs does not hold up another's pushes", async () => {
  const org = await hub.org();
  const [stuck, user] = [await userWith(org, ON), await userWith(org, ON)];
  const [hanging, healthy] = [await browserOf(stuck), await browserOf(user)];
  hanging.respond = () => {};
  await org.admin.publishMany(50, () => ({ channel: null, recipient: stuck.id }));
  await expect.poll(() => hanging.pushes.length).toBeGreaterThan(0);
  await org.admin.publish({ recipient: user.id });
  await expect.poll(() => healthy.titles).toEqual(['Hello']);
  expect(hanging.pushes.length).toBeLessThanOrEqual(8);
  await org.admin.must('DELETE', `/api/users/${stuck.id}`);
  expect(await subscriptionsOf(stuck)).toEqual([]);
});

test('a push needs to be enabled and high enough, and waits out quiet hours unless critical', async () => {
  const org = await hub.org();
  const settings = { push: { enabled: true, minPriority: 'medium' } };
  const user = await userWith(org, { ...settings, quietHours: quietNow() });
  const [browser, off] = [await browserOf(user), await browserOf(await org.user())];
  await org.admin.publish({ title: 'Low', priority: 'low' });
  await org.admin.publish({ title: 'Later' });
  const read = await org.admin.publish({ title: 'Read' });
  await org.admin.publish({ title: 'Fire', priority: 'critical' });
  await settled(hub, org);
  expect(browser.titles).toEqual(['Fire']);

  await user.must('POST', `/api/inbox/${read.id}/read`);
  await user.must('PUT', AWAY, settings);
  await settled(hub, org);
  expect([browser.titles, off.titles]).toEqual([['Fire', 'Later'], []]);
});

test('a user keeps ten browsers, and each belongs to whoever subscribed it last', async () => {
  const org = await hub.org();
  const [user, other] = [await userWith(org, ON), await userWith(org, ON)];
  const browsers = [];
  while (browsers.length < 11) browsers.push(await browserOf(user));
  const [, shared, left, kept] = browsers;
  await user.must('POST', SUBSCRIPTIONS, kept.subscription);
  await other.must('POST', SUBSCRIPTIONS, shared.subscription);
  await other.must('DELETE', SUBSCRIPTIONS, kept.subscription);
  await user.must('DELETE', SUBSCRIPTIONS, { endpoint: left.subscription.endpoint });
  await org.admin.publish({ recipient: user.id });
  await settled(hub, org);
  expect(browsers.map(({ pushes }) => pushes.length)).toEqual([0, 0, 0, ...Array(8).fill(1)]);

  await org.admin.must('PATCH', `/api/users/${user.id}`, { password: 'a new password' });
  expect(await subscriptionsOf(user)).toEqual([]);
});

test('a subscription with a foreign endpoint or unusable keys is refused', async () => {
  const user = await (await hub.org()).user();
  const { subscription } = service.browser();
  const offCurve = Buffer.alloc(65, 4).toString('base64url');
  for (const [field, changes] of [
    ['endpoint', { endpoint: 'https://example.com/hush' }],
    ['endpoint', { endpoint: 'hush' }],
    ['keys', { keys: null }],
    ['keys.p256dh', { keys: { ...subscription.keys, p256dh: offCurve } }],
    ['keys.auth', { keys: { ...subscription.keys, auth: 'c2hvcnQ' } }],
  ] as const) {
    const { status, meta, body } = await user.post(SUBSCRIPTIONS, { ...subscription, ...changes });
    expect([status, Object.keys(meta.fields)]).toEqual([400, [field]]);
    expect(body.error).not.toContain('hush');
  }
});

test('without a mail server, no mail is planned and no email destination is made', async () => {
  const org = await hub.org();
  const user = await userWith(org, { email: { enabled: true } });
  await org.admin.publish();
  await settled(hub, org);
  expect([await rowsOf(org), (await user.get(AWAY)).meta.canMail]).toEqual([[], false]);
  const destination = { name: 'Desk', type: 'email', to: 'desk@example.com' };
  expect((await org.admin.post('/api/destinations', destination)).body.error).toContain('SMTP_URL');
});
