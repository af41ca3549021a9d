import { afterAll, describe, expect, test } from 'vitest';
import { Api } from '#testing/api';
import { type Org, PASSWORD, useHub } from '#testing/hub';
import { type Mail, MailServer } from '#testing/mail-server';
import { AWAY, ENV, inHours, quietNow, rowsOf, settled, userWith } from './support.js';

const PUBLIC_URL = 'https://hub.example.com/base';
const ON = { email: { enabled: true } };

const smtp = await new MailServer().start();
afterAll(() => smtp.stop());
const hub = useHub({
  replicas: 2,
  env: { ...ENV, ...smtp.env, PUBLIC_URL, MAX_MAILS_PER_HOUR: '5', REGISTRATION: 'open' },
});

const mailsTo = (user: Api) => smtp.to(user.account.email);
const subjectsTo = (user: Api) =>
  mailsTo(user)
    .map(({ subject }) => subject)
    .sort();
const headerOf = ({ headerLines }: Mail, name: string) =>
  headerLines.find(({ key }) => key === name)?.line.replace(/^[^:]+:\s*/, '');
const linkIn = ({ text }: Mail, purpose: string) =>
  new RegExp(`${PUBLIC_URL}(/api/mail/${purpose}/\\S+)`).exec(text!)![1];
const reasonsOf = async (org: Org, user: Api) =>
  (await rowsOf(org, user)).map((it) => it.lastError);

/** Makes the user's rows two days older. Saving their settings has them judged again. */
async function twoDaysLater(org: Org, user: Api) {
  await settled(hub, org);
  await hub.database.query(
    `UPDATE rowcast_outbox SET created_at = created_at - 172800000 WHERE user_id = ?`,
    user.id,
  );
  await user.must('PUT', AWAY, (await user.get(AWAY)).meta.own);
  await settled(hub, org);
}

describe('settings', () => {
  test("start as off, and each field follows the org's default until it is set", async () => {
    const [org, other] = [await hub.org(), await hub.org()];
    const user = await org.user('viewer');
    const off = {
      email: {
        enabled: false,
        minPriority: 'low',
        unreadFor: '0s',
        digest: 'off',
        digestAt: '08:00',
      },
      push: { enabled: false, minPriority: 'low' },
      quietHours: null,
      timeZone: 'UTC',
    };
    expect((await user.get(AWAY)).data).toEqual(off);

    const defaults = {
      email: { enabled: true, unreadFor: '10m' },
      quietHours: { from: '22:00', to: '7:00' },
    };
    await org.admin.must('PUT', `${AWAY}/defaults`, defaults);
    const own = { email: { minPriority: 'high' }, timeZone: 'Asia/Kolkata' };
    const { data, meta } = await user.on(hub.replicas[1]).put(AWAY, own);
    expect(data).toEqual({
      ...off,
      email: { ...off.email, enabled: true, unreadFor: '10m', minPriority: 'high' },
      quietHours: { from: '22:00', to: '07:00' },
      timeZone: 'Asia/Kolkata',
    });
    expect(meta).toMatchObject({ own, canMail: true, addressConfirmed: true });
    expect((await user.put(AWAY, off)).data).toEqual(off);
    expect((await other.admin.get(AWAY)).data).toEqual(off);
  });

  test('a bad field is named, and changes nothing', async () => {
    const org = await hub.org();
    const user = await userWith(org, ON);
    for (const [field, body] of Object.entries({
      timeZone: { timeZone: 'Mars/Olympus' },
      quietHours: { quietHours: 'night' },
      'quietHours.to': { quietHours: { from: '22:00' } },
      'email.digestAt': { email: { digestAt: '25:00' } },
      'email.digest': { email: { digest: 'weekly' } },
      'email.unreadFor': { email: { unreadFor: 'soon' } },
      'push.unreadFor': { push: { unreadFor: '1m' } },
    })) {
      const { status, meta } = await user.put(AWAY, body);
      expect([status, Object.keys(meta.fields)]).toEqual([400, [field]]);
    }
    expect((await user.get(AWAY)).meta.own).toEqual(ON);
    expect((await (await org.key()).put(AWAY, ON)).body.error).toMatch(/for users/);
  });
});

describe('a mail', () => {
  test('has its text, links and headers, and what users wrote stays text', async () => {
    const org = await hub.org();
    const user = await userWith(org, ON);
    const title = '<b>Gate</b> é\r\nBcc: thief@example.com =?utf-8?B?SGk=?=';
    const message = '<img src=x onerror=alert(1)>\n.\nSecond line';
    const actions = [{ label: '"><script>', url: 'https://example.com/?a="1"&b=2' }];
    await org.admin.publish({ title, message, url: '/trucks/7', actions });
    await settled(hub, org);

    const [mail, another] = mailsTo(user);
    expect([mail.recipients, another]).toEqual([[user.account.email], undefined]);
    expect(mail.subject).toBe(title.replace('\r\n', ' '));
    expect(mail.from!.value).toEqual([{ name: 'Hub', address: 'hub@example.com' }]);
    expect(mail.text).toContain(message);
    expect(mail.text).toContain(`Open: ${PUBLIC_URL}/trucks/7\n"><script>: ${actions[0].url}`);
    expect(mail.html).not.toMatch(/<b>|<img|<script/);
    expect(mail.html).toContain('href="https://example.com/?a=&#34;1&#34;&#38;b=2"');
    const names = [
      'bcc',
      'date',
      'message-id',
      'auto-submitted',
      'list-unsubscribe',
      'list-unsubscribe-post',
    ];
    expect(names.map((name) => headerOf(mail, name))).toEqual([
      undefined,
      expect.stringMatching(/\+0000$/),
      `<${(await rowsOf(org))[0].id}@example.com>`,
      'auto-generated',
      `<${PUBLIC_URL}${linkIn(mail, 'unsubscribe')}>`,
      'List-Unsubscribe=One-Click',
    ]);
  });

  test('goes once to each of many users, from two replicas, and never after a rollback', async () => {
    const org = await hub.org();
    const users = await Promise.all(Array.from({ length: 110 }, () => org.user()));
    await org.admin.publish({ title: 'Before' });
    await org.admin.must('PUT', `${AWAY}/defaults`, ON);
    const db = hub.database.connect();
    for (const end of ['ROLLBACK', 'COMMIT']) {
      await db.query('BEGIN');
      await db.query(
        `INSERT INTO rowcast_publish (org, channel, title) VALUES (?, 'dock', ?)`,
        org.slug,
        end,
      );
      await db.query(end);
    }
    await org.admin.on(hub.replicas[1]).publish({ title: 'Own' });
    await settled(hub, org);
    expect(users.map(subjectsTo)).toEqual(users.map(() => ['COMMIT', 'Own']));
    expect(subjectsTo(org.admin)).toEqual(['COMMIT']);
  });

  test('is retried on 4xx with its Message-ID, fails on 5xx, and holds up no other', async () => {
    const org = await hub.org();
    const [hanging, unknown, greylisted, spam, healthy] = await Promise.all(
      [1, 2, 3, 4, 5].map(() => userWith(org, ON)),
    );
    let release!: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    const replies = [451];
    smtp.onRecipient.set(hanging.account.email, () => released);
    smtp.onRecipient.set(unknown.account.email, () => 550);
    smtp.onText.set(greylisted.account.email, () => replies.shift());
    smtp.onText.set(spam.account.email, () => 554);
    await org.admin.publishMany(4, () => ({ channel: null, recipient: hanging.id }));
    await org.admin.publish();
    await expect.poll(() => [greylisted, healthy].map(subjectsTo)).toEqual([['Hello'], ['Hello']]);
    release();
    await settled(hub, org);

    const outcomes = await Promise.all(
      [unknown, greylisted, spam, healthy].map((it) => rowsOf(org, it)),
    );
    expect(outcomes).toMatchObject([
      [{ status: 'failed', attempts: 1, lastError: expect.stringContaining('550') }],
      [{ status: 'sent', attempts: 2 }],
      [{ status: 'failed', attempts: 1, lastError: expect.stringContaining('554') }],
      [{ status: 'sent', attempts: 1 }],
    ]);
    const attempts = smtp.submitted.filter((it) => it.recipients[0] === greylisted.account.email);
    expect(attempts.map((it) => it.messageId)).toEqual(Array(2).fill(attempts[0].messageId));
    expect(mailsTo(hanging)).toHaveLength(5);
  });

  test.each([
    ['a form', () => new URLSearchParams({ 'List-Unsubscribe': 'One-Click' })],
    [
      'multipart',
      () => [new FormData()].map((it) => (it.set('List-Unsubscribe', 'One-Click'), it))[0],
    ],
  ])('unsubscribes with one POST of %s, and not with a GET or an altered link', async (_, body) => {
    const org = await hub.org();
    await org.admin.must('PUT', `${AWAY}/defaults`, ON);
    const user = await userWith(org, { timeZone: 'Europe/Madrid' });
    await org.admin.publish();
    await settled(hub, org);
    const link = linkIn(mailsTo(user)[0], 'unsubscribe');

    expect((await hub.anonymous.get(link)).body).toContain('<form method="post">');
    for (const altered of [link.slice(0, -2), `${link}.x`, link.replace('unsubscribe', 'confirm')])
      expect((await hub.anonymous.post(altered)).status).toBe(404);
    expect((await user.get(AWAY)).data.email.enabled).toBe(true);

    for (const { url } of hub.replicas)
      expect((await fetch(url + link, { method: 'POST', body: body() })).status).toBe(200);
    expect((await user.get(AWAY)).meta.own).toEqual({
      timeZone: 'Europe/Madrid',
      email: { enabled: false },
    });
    await org.admin.publish();
    await settled(hub, org);
    expect(mailsTo(user)).toHaveLength(1);
  });
});

test.each(['unsubscribe', 'confirm'])('a link to %s takes a body of 16 KiB at most', async (to) => {
  const post = (bytes: number) =>
    fetch(`${hub.url}/api/mail/${to}/unknown`, { method: 'POST', body: 'x'.repeat(bytes) });
  expect([(await post(16_384)).status, (await post(16_385)).status]).toEqual([404, 413]);
});

describe('nobody is pestered', () => {
  test('with what is too low, muted, private, transient or for someone else', async () => {
    const org = await hub.org();
    const user = await userWith(org, { email: { enabled: true, minPriority: 'medium' } });
    await user.must('PUT', '/api/inbox/preferences', {
      channels: [{ channel: 'noise', muted: true }],
    });
    await org.privateChannel('board');
    await org.privateChannel('crew', user);
    for (const fields of [
      { priority: 'low' },
      { channel: 'noise' },
      { channel: 'board', priority: 'critical' },
      { transient: true },
      { recipient: org.admin.id },
      { title: 'Critical', channel: 'noise', priority: 'critical' },
      { title: 'Direct', recipient: user.id },
      { title: 'Member', channel: 'crew' },
    ])
      await org.admin.publish(fields);
    await user.publish({ title: 'Reminder', recipient: user.id });
    await settled(hub, org);
    expect(subjectsTo(user)).toEqual(['Critical', 'Direct', 'Member', 'Reminder']);
    expect(await rowsOf(org)).toHaveLength(4);
  });

  test("with a channel that a guest is not in, whatever the org's defaults", async () => {
    const org = await hub.org();
    await org.admin.must('PUT', `${AWAY}/defaults`, ON);
    const guest = await userWith(org, {}, 'guest');
    await org.admin.must('POST', '/api/channels', { name: 'news' });
    await org.admin.must('PUT', `/api/channels/news/members/${guest.id}`);
    await org.admin.publish({ title: 'Staff', priority: 'critical' });
    await org.admin.publish({ title: 'Member', channel: 'news' });
    await org.admin.publish({ title: 'Direct', recipient: guest.id });
    await settled(hub, org);
    expect(subjectsTo(guest)).toEqual(['Direct', 'Member']);
  });

  test('with what has changed by the time it is due', async () => {
    const org = await hub.org();
    const user = await userWith(org, { email: { enabled: true, unreadFor: '1h' } });
    await org.privateChannel('crew', user);
    const changes: [object, (id: string) => Promise<unknown>, string | null][] = [
      [{}, () => user.post('/api/inbox/bulk', { action: 'read', all: true }), 'read it'],
      [{}, (id) => user.post(`/api/inbox/${id}/read`), 'read it'],
      [{}, (id) => user.post(`/api/inbox/${id}/archive`), 'put it away'],
      [
        {},
        (id) =>
          user.must('POST', `/api/inbox/${id}/snooze`, { until: Date.now() + 20 * 86_400_000 }),
        'put it away',
      ],
      [
        {},
        (id) => org.admin.patch(`/api/notifications/${id}`, { status: 'withdrawn' }),
        'withdrawn',
      ],
      [
        { channel: 'crew' },
        () => org.admin.delete(`/api/channels/crew/members/${user.id}`),
        'no longer read',
      ],
      [
        { channel: 'noise' },
        () => user.put('/api/inbox/preferences', { channels: [{ channel: 'noise', muted: true }] }),
        'muted',
      ],
      [{ title: 'Still unread' }, (id) => org.admin.post(`/api/inbox/${id}/read`), null],
    ];
    for (const [fields, change] of changes) {
      const { id } = await org.admin.publish(fields);
      await settled(hub, org);
      await change(id);
    }
    expect(mailsTo(user)).toEqual([]);
    await twoDaysLater(org, user);
    expect(subjectsTo(user)).toEqual(['Still unread']);
    expect(await reasonsOf(org, user)).toEqual(
      changes.map(([, , it]) => it && expect.stringContaining(it)),
    );
  });

  test('before unreadFor has passed', async () => {
    const org = await hub.org();
    const user = await userWith(org, { email: { enabled: true, unreadFor: '1s' } });
    const { createdAt } = await org.admin.publish();
    await settled(hub, org);
    const [{ status, history }] = await rowsOf(org, user);
    expect(status).toBe('sent');
    expect(Date.parse(history[0].at) - Date.parse(createdAt)).toBeGreaterThanOrEqual(1000);
  });

  test('in the quiet hours of their zone, which postpone all but critical ones', async () => {
    const org = await hub.org();
    const quietHours = { from: inHours(7), to: inHours(11) };
    const user = await userWith(org, { ...ON, quietHours, timeZone: 'Asia/Tokyo' });
    const awake = await userWith(org, { ...ON, quietHours });
    await org.admin.publish({ title: 'Later' });
    await org.admin.publish({ title: 'Fire', priority: 'critical' });
    await settled(hub, org);
    expect([user, awake].map(subjectsTo)).toEqual([['Fire'], ['Fire', 'Later']]);
    const { dueAt } = (await rowsOf(org, user)).find(({ status }) => status === 'pending');
    expect(new Date(dueAt).toLocaleTimeString('sv', { timeZone: 'Asia/Tokyo' })).toBe(
      `${quietHours.to}:00`,
    );

    await user.must('PUT', AWAY, ON);
    await expect.poll(() => subjectsTo(user)).toEqual(['Fire', 'Later']);
  });
});

describe('a digest', () => {
  const daily = () => ({ email: { enabled: true, digest: 'daily', digestAt: inHours(3) } });
  const digestsOf = async (org: Org) => (await rowsOf(org)).filter(({ kind }) => kind === 'digest');

  test('is one for simultaneous notifications, with those that are still unread and allowed', async () => {
    const org = await hub.org();
    const settings = daily();
    const user = await userWith(org, settings);
    await org.privateChannel('crew', user);
    const [first] = await Promise.all(
      [0, 1, 2, 3, 4, 5].map((n) =>
        org.admin.on(hub.replicas[n % 2]).publish({ title: `Truck <${n}>` }),
      ),
    );
    await org.admin.publish({ title: 'Secret', channel: 'crew' });
    const deleted = await org.admin.publish({ title: 'Deleted' });
    await org.admin.publish({ title: 'Fire', priority: 'critical' });
    await settled(hub, org);
    expect(subjectsTo(user)).toEqual(['Fire']);
    expect((await digestsOf(org)).map(({ dueAt }) => dueAt.slice(11, 16))).toEqual([
      settings.email.digestAt,
    ]);

    await user.must('POST', `/api/inbox/${first.id}/read`);
    await org.admin.must('DELETE', `/api/channels/crew/members/${user.id}`);
    await org.admin.must('DELETE', `/api/notifications/${deleted.id}`);
    await twoDaysLater(org, user);
    expect(subjectsTo(user)).toEqual(['5 unread notifications', 'Fire']);
    const digest = mailsTo(user)[1];
    expect(digest.text!.match(/Truck <\d>|Secret|Deleted|Fire/g)!.sort()).toEqual(
      [1, 2, 3, 4, 5].map((n) => `Truck <${n}>`),
    );
    expect(digest.html).toContain('Truck &#60;1&#62;');
    expect(headerOf(digest, 'list-unsubscribe-post')).toBeDefined();
  });

  test('that failed is sent whole by a retry, and what comes meanwhile goes in the next', async () => {
    const org = await hub.org();
    const user = await userWith(org, daily());
    smtp.onText.set(user.account.email, () => 451);
    await org.admin.publishMany(60);
    await twoDaysLater(org, user);
    await org.admin.publish({ title: 'Meanwhile' });
    await settled(hub, org);
    const [failed, next] = await digestsOf(org);
    expect([failed, next]).toMatchObject([
      { status: 'failed', attempts: 3 },
      { status: 'pending' },
    ]);

    smtp.onText.delete(user.account.email);
    await org.admin.must('POST', `/api/outbox/${failed.id}/retry`);
    await twoDaysLater(org, user);
    expect(subjectsTo(user)).toEqual(['1 unread notification', '60 unread notifications']);
    expect(mailsTo(user).find((it) => it.messageId!.includes(failed.id))!.text).toContain(
      'And 10 more.',
    );
  });

  test("takes what is beyond an hour's bound, and critical ones have a bound of their own", async () => {
    const org = await hub.org();
    const user = await userWith(org, ON);
    await org.admin.publishMany(12, () => ({ title: 'Flood' }));
    await org.admin.publishMany(8, () => ({ title: 'Fire', priority: 'critical' }));
    await twoDaysLater(org, user);
    expect(subjectsTo(user)).toEqual([
      '3 unread notifications',
      '7 unread notifications',
      ...Array(5).fill('Fire'),
      ...Array(5).fill('Flood'),
    ]);
  });
});

describe('an email destination', () => {
  test('mails each address by itself, and each can unsubscribe', async () => {
    const org = await hub.org();
    const [bad, first, last] = ['bad', 'first', 'last'].map(
      (name) => `${name}@${org.slug}.example.com`,
    );
    smtp.onRecipient.set(bad, () => 550);
    const body = { name: 'Desk', type: 'email', to: [bad, first, last] };
    const path = `/api/destinations/${(await org.admin.must('POST', '/api/destinations', body)).data.id}`;
    await org.admin.publish();
    await settled(hub, org);
    const statuses = Object.fromEntries(
      (await rowsOf(org)).map((row) => [row.address, row.status]),
    );
    expect(statuses).toEqual({ [bad]: 'failed', [first]: 'sent', [last]: 'sent' });
    expect(smtp.to(first)).toMatchObject([{ subject: 'Hello', recipients: [first] }]);

    await org.admin.must('PATCH', path, { to: [first, last] });
    expect((await org.admin.post(`${path}/test`)).data.status).toBe('sent');
    for (const [address, enabled] of [
      [first, true],
      [last, false],
    ] as const) {
      await hub.anonymous.must('POST', linkIn(smtp.to(address)[0], 'unsubscribe'));
      expect((await org.admin.get('/api/destinations')).data).toMatchObject([
        { to: [last], enabled },
      ]);
    }
  });
});

describe('an address typed at registration', () => {
  async function register(email: string) {
    const body = { email, password: PASSWORD, username: 'Buy now' };
    const { data } = await hub.anonymous.must('POST', '/api/auth/register', body);
    return new Api(hub.url, data.token, data.user);
  }

  async function tell(user: Api, title: string) {
    await hub.operator.publish({ title, recipient: user.id, priority: 'critical' });
    await settled(hub, hub.defaultOrg);
  }

  test('gets only the confirmation until its link is posted to', async () => {
    const user = await register('stranger@example.com');
    expect((await user.put(AWAY, ON)).meta.addressConfirmed).toBe(false);
    await tell(user, 'Unconfirmed');
    const link = linkIn(mailsTo(user)[0], 'confirm');
    expect(mailsTo(user)[0].text).not.toContain('Buy now');
    expect((await hub.anonymous.get(link)).status).toBe(200);
    await tell(user, 'Only fetched');
    await hub.anonymous.must('POST', link);
    await tell(user, 'Confirmed');
    expect(subjectsTo(user)).toEqual(['Confirm your address', 'Confirmed']);
    expect((await user.post(`${AWAY}/confirmation`)).status).toBe(409);
  });

  test('gets one confirmation a minute and five in all, and one from an admin needs none', async () => {
    const user = await register('victim@example.com');
    const statuses = [];
    for (let minute = 0; minute < 6; minute++) {
      const asked = hub.replicas.map((it) => user.on(it).post(`${AWAY}/confirmation`));
      statuses.push((await Promise.all(asked)).map(({ status }) => status).sort());
      await hub.database.query('UPDATE rowcast_unconfirmed SET mailed_at = mailed_at - 60000');
    }
    expect(statuses).toEqual([...Array(4).fill([200, 429]), [200, 409], [409, 409]]);
    expect((await user.put(AWAY, ON)).status).toBe(200);
    await settled(hub, hub.defaultOrg);
    await hub.operator.must('PATCH', `/api/users/${user.id}`, { email: 'given@example.com' });
    await tell(user, 'Trusted');
    expect([mailsTo(user).length, smtp.to('given@example.com').length]).toEqual([5, 1]);
  });
});

test.each(['user', 'org'])('a deleted %s leaves nothing behind', async (what) => {
  const org = await hub.org();
  const user = await userWith(org, {
    email: { enabled: true, digest: 'daily', digestAt: inHours(3) },
  });
  const waiting = await userWith(org, { ...ON, quietHours: quietNow() });
  await org.admin.publish();
  await org.admin.publish({ priority: 'critical' });
  await settled(hub, org);
  const digest = (await rowsOf(org, user)).find(({ kind }) => kind === 'digest');
  const { database: db } = hub;
  const left = () =>
    Promise.all([
      ...['away', 'mailed', 'outbox', 'enrolments'].map((table) =>
        db.query(`SELECT 1 FROM rowcast_${table} WHERE org = ?`, org.slug),
      ),
      db.query('SELECT 1 FROM rowcast_digest_items WHERE digest_id = ?', digest.id),
    ]).then((tables) => tables.map((rows) => rows.length > 0));
  expect(await left()).toEqual(Array(5).fill(true));

  if (what === 'org') await hub.operator.must('DELETE', `/api/orgs/${org.slug}`);
  else for (const { id } of [user, waiting]) await org.admin.must('DELETE', `/api/users/${id}`);
  await expect.poll(left).toEqual(Array(5).fill(false));
});
