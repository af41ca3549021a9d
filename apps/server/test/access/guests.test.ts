import { describe, expect, test } from 'vitest';
import { connectAll, hears, joystick, klaxon, socketIo } from '../compat/clients.js';
import { connect, PG_ENV } from '../pgwire/clients.js';
import type { Api } from '#testing/api';
import { useHub } from '#testing/hub';

const hub = useHub({ replicas: 2, env: PG_ENV });
const FORM = { fields: [{ name: 'address', type: 'text' }] };

/** Changes go through the first replica, and the guest is on the second. */
async function shop(kind: 'user' | 'key' = 'user') {
  const org = await hub.org();
  const guest = (await org[kind]('guest')).on(hub.replicas[1]);
  const { admin } = org;
  const membership = (method: string, channel: string, { id }: Api = guest) =>
    admin.must(method, `/api/channels/${channel}/members/${id}`);
  for (const name of ['news', 'staff']) await admin.must('POST', '/api/channels', { name });
  await org.privateChannel('vip', guest);
  await org.privateChannel('board');
  await membership('PUT', 'news');
  const say = (channel: string, fields = {}) =>
    admin.publish({ channel, title: `On ${channel}`, tags: ['all'], ...fields });
  const sayEverywhere = async () => {
    for (const channel of ['staff', 'board', 'brand-new', 'news']) await say(channel);
    await admin.publish({ recipient: admin.id, title: 'On another' });
    return say('vip');
  };
  return { org, admin, guest, membership, say, sayEverywhere };
}

test.for(['user', 'key'] as const)('a guest %s reads only its own channels', async (kind) => {
  const { guest, say, sayEverywhere } = await shop(kind);
  await sayEverywhere();
  const hidden = await say('staff', { form: FORM });

  for (const list of ['notifications', 'inbox']) {
    for (const filter of ['', 'q=On', 'tag=all', 'priority=medium', 'from=2020-01-01'])
      expect(await guest.titles(`/api/${list}?${filter}`)).toEqual(['On vip', 'On news']);
    expect(await guest.titles(`/api/${list}?channel=staff`)).toEqual([]);
  }
  expect((await guest.get('/api/inbox/count')).data.unread).toBe(2);
  expect((await guest.get('/api/collections/notifications/records')).body.totalItems).toBe(2);
  expect((await guest.get('/api/channels')).data.map(({ name }) => name)).toEqual(['news', 'vip']);
  const attempts = [
    guest.get(`/api/notifications/${hidden.id}`),
    guest.post(`/api/notifications/${hidden.id}/answer`, { values: { address: 'Here' } }),
    guest.post(`/api/inbox/${hidden.id}/read`),
  ];
  expect((await Promise.all(attempts)).map(({ status }) => status)).toEqual([404, 404, 404]);
});

test('a guest hears only its own, live and replayed, on every transport', async () => {
  const { admin, guest, say, sayEverywhere } = await shop();
  const since = (await say('staff')).cursor;
  const listen = async (from?: string) => [
    await guest.socket({ channel: '*', since: from }),
    await guest.socket({ inbox: true, since: from }),
    await guest.stream(from && `since=${from}`),
  ];
  const live = await listen();
  await live[2].next('subscribed');
  const dialects = await connectAll(guest);
  const postgres = await connect(hub.replicas[1], guest);
  await postgres.query('LISTEN news');

  const vip = await sayEverywhere();
  await admin.must('POST', '/api/notify', { channel: 'staff', payload: 'bare' });
  const direct = await admin.publish({ recipient: guest.id, title: 'Yours' });

  for (const listener of [...live, ...(await listen(since))]) {
    await listener.hears(direct);
    expect(listener.titles).toEqual(['On news', 'On vip', 'Yours']);
    expect(listener.ofType('notify')).toEqual([]);
  }
  const all = [live[0].notifications[0].id, vip.id, direct.id];
  for (const [name, ids] of Object.entries(await dialects.idsThrough(direct)))
    expect(ids, name).toEqual(name.startsWith('STOMP') ? [direct.id] : all);
  const resumed = await socketIo(guest, { auth: { token: guest.token, since } });
  await hears(resumed, direct);
  expect(resumed.ids()).toEqual(all);
  expect(await postgres.refusal('LISTEN staff')).toBe('42501');
  expect(await postgres.refusal('NOTIFY news')).toBe('42501');
  expect((await postgres.settled()).map(([channel]) => channel)).toEqual(['news']);
});

test('a guest cannot tell which channels and users exist', async () => {
  const { admin, guest } = await shop();
  const socket = await guest.socket();
  const refusals = await socket.subscribe({ channels: ['staff', 'board', 'nowhere'] });
  expect(
    refusals.map(({ code, message, channel }) => [code, message.replace(channel, '')]),
  ).toEqual(Array(3).fill(['forbidden', 'You are not a member of "".']));
  const replies = new Set();
  for (const recipient of [admin.account.email, 'nobody@example.com']) {
    socket.send({ type: 'publish', data: { recipient, title: 'Hello' } });
    replies.add((await socket.next((it) => it.type === 'error' && !it.channel)).message);
  }
  expect([...replies]).toEqual(['This needs the role member, and yours is guest.']);
});

test("a guest learns nobody's address or answer, while staff see both", async () => {
  const { org, admin, guest, membership, say } = await shop();
  const other = await org.user('guest', { username: 'Neighbour', externalId: 'customer-77' });
  await membership('PUT', 'news', other);
  const since = (await say('staff')).cursor;
  const [staff, mine, theirs] = await Promise.all(
    [admin, guest, other].map((it) => it.on(hub.replicas[1]).socket({ channel: '*' })),
  );
  const io = await socketIo(guest);
  const { id } = await say('news', { form: FORM });
  const values = { address: '12 Elm Street' };
  const own = await other.must('POST', `/api/notifications/${id}/answer`, { values });
  await admin.must('PATCH', `/api/notifications/${id}`, { priority: 'high' });
  const last = await admin.publish({ recipient: guest.id });
  const replay = await guest.socket({ inbox: true, since });
  await Promise.all([mine.hears(last), replay.hears(last), hears(io, last)]);

  const paths = ['notifications', `notifications/${id}`, 'inbox', 'notificaciones/recibidas'];
  const seen = JSON.stringify([
    mine.frames,
    replay.frames,
    ['notification', 'item.answered', 'item.updated'].map(io.named),
    await Promise.all(paths.map(async (path) => (await guest.must('GET', `/api/${path}`)).body)),
    (await guest.must('POST', `/api/inbox/${id}/read`)).body,
  ]);
  for (const secret of [other.id, other.account.email, 'Neighbour', 'customer-77', 'Elm'])
    expect(seen).not.toContain(secret);
  expect(seen).not.toContain(admin.account.email);
  expect((await mine.next('event')).data).toMatchObject({
    status: 'answered',
    response: { values: {}, by: { name: 'Someone' } },
  });
  const whole = { values, by: { email: other.account.email } };
  expect(own.data).toMatchObject({ response: whole, sender: { email: null } });
  for (const socket of [staff, theirs])
    expect((await socket.next('event')).data.response).toMatchObject(whole);
});

test('a change of membership or role reaches open connections on another replica', async () => {
  const { admin, guest, membership, say } = await shop();
  const socket = await guest.socket({ inbox: true });
  const dialects = [await klaxon(guest), await joystick(guest), await socketIo(guest)];
  const become = (role: string) => admin.must('PATCH', `/api/users/${guest.id}`, { role });
  const steps: [() => Promise<unknown>, string[]][] = [
    [() => membership('PUT', 'staff'), ['news', 'staff']],
    [() => membership('DELETE', 'news'), ['staff']],
    [() => become('viewer'), ['news', 'staff']],
    [() => become('guest'), ['staff']],
    [() => admin.must('DELETE', '/api/channels/staff'), []],
  ];
  for (const [change, heard] of steps) {
    await change();
    await socket.next(({ kind }) => kind === 'bulk.updated');
    const before = socket.notifications.length;
    for (const channel of ['news', 'staff']) await say(channel);
    await socket.hears(await say('vip'));
    expect(socket.notifications.slice(before, -1).map(({ channel }) => channel)).toEqual(heard);
  }
  for (const client of dialects)
    await expect.poll(client.ids).toEqual(socket.notifications.map(({ id }) => id));
});

test('a guest keeps nothing of what it sent in an earlier role', async () => {
  const { org, admin } = await shop();
  const former = await org.user('member');
  const sent = await former.publish({ channel: 'staff', form: FORM });
  await admin.must('PATCH', `/api/users/${former.id}`, { role: 'guest' });
  const socket = await former.socket({ channel: '*' });
  await admin.must('POST', `/api/notifications/${sent.id}/answer`, { values: { address: 'x' } });
  await socket.hears(await admin.publish({ recipient: former.id, title: 'Yours' }));

  expect(socket.ofType('event')).toEqual([]);
  expect(await former.titles('/api/notifications')).toEqual(['Yours']);
  expect((await former.get(`/api/notifications/${sent.id}`)).status).toBe(404);
  expect((await former.post(`/api/inbox/${sent.id}/archive`)).status).toBe(404);
});

test('a guest\'s "read all" counts only where it is a member', async () => {
  const { admin, guest, say } = await shop();
  const published = [await say('news'), await say('staff')];
  await guest.must('POST', '/api/inbox/bulk', { action: 'read', all: true });
  const readers = async ({ id }) =>
    (await admin.get(`/api/notifications/${id}/delivery`)).data.read;
  expect(await Promise.all(published.map(readers))).toEqual([1, 0]);
});

describe('PUT /api/users/external/:externalId', () => {
  const path = (externalId: string) => `/api/users/external/${encodeURIComponent(externalId)}`;
  const auditOf = async (admin: Api, target: string) =>
    (await admin.get('/api/audit')).data.filter((it) => it.target === target);

  test('names a guest after the start of a long id, in whole characters', async () => {
    const { admin } = await hub.org();
    const name = `${'a'.repeat(199)}🚚`;
    expect((await admin.put(path(`${name}b`), {})).data.username).toBe(name);
  });

  test('makes one guest, however many calls race, whom a token can be minted for', async () => {
    const { admin } = await hub.org();
    const externalId = 'auth0|a/b ü';
    const responses = await Promise.all(
      Array.from({ length: 12 }, (_, n) => admin.on(hub.replicas[n % 2]).put(path(externalId), {})),
    );
    const [{ data: user }] = responses;
    expect(user).toMatchObject({ externalId, username: externalId, email: null, role: 'guest' });
    expect(responses.map(({ status, data }) => [status, data])).toEqual(
      Array(12).fill([200, user]),
    );
    expect(await auditOf(admin, user.id)).toMatchObject([{ action: 'user.created' }]);
    expect((await admin.post('/api/auth/token', { user: externalId })).data.user).toEqual(user);
  });

  test('changes what it is given, and writes nothing if that is as it was', async () => {
    const { admin } = await hub.org();
    const details = { email: 'ann@example.com', role: 'member' };
    const { data: user } = await admin.put(path('7'), details);
    const head = async () => (await (await admin.socket()).subscribe({ channel: '*' }))[0].cursor;
    const before = await head();
    for (const same of [details, { email: 'ANN@example.com' }, {}, undefined])
      expect((await admin.put(path('7'), same)).data).toEqual({ ...user, username: 'ann' });
    expect(await head()).toBe(before);

    const { data } = await admin.put(path('7'), { email: details.email, username: 'Ann' });
    expect(data).toEqual({ ...user, username: 'Ann' });
    expect((await auditOf(admin, user.id)).map((it) => it.details)).toEqual([
      { username: 'Ann' },
      details,
    ]);
  });

  test('refuses a taken email, an unknown role and the loss of the last admin', async () => {
    const { admin } = await hub.org();
    await admin.must('PATCH', `/api/users/${admin.id}`, { externalId: 'boss' });
    expect((await admin.put(path('8'), { email: admin.account.email })).status).toBe(409);
    expect((await admin.put(path('8'), { role: 'customer' })).status).toBe(400);
    expect((await admin.put(path(' '), {})).status).toBe(400);
    expect((await admin.put(path('boss'), { role: 'guest' })).status).toBe(409);
    expect((await admin.get('/api/users')).data).toMatchObject([{ role: 'admin' }]);
  });
});
