import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { beforeAll, describe, expect, test } from 'vitest';
import { Api } from '#testing/api';
import { DISCARDED_PASSWORD } from '#testing/cheap-password';
import { type Org, PASSWORD, useSharedHub } from '#testing/hub';
import { Socket } from '#testing/listeners';
import { expectCutOff, listenEverywhere, statusOf } from './support/listening.js';

const hub = useSharedHub();

// Shared, since each new org costs a password hash. Every test makes its own accounts.
let org: Org;
beforeAll(async () => void (org = await hub.org()));

const holderOf = ({ token, user }: any) => new Api(hub.url, token, user);
const mint = async (user: string, expiresIn?: number) =>
  holderOf((await org.admin.must('POST', '/api/auth/token', { user, expiresIn })).data);
const refresh = async (caller: Api) =>
  holderOf((await caller.must('POST', '/api/auth/refresh')).data);
const login = (email: string, password: string, slug = org.slug) =>
  hub.anonymous.post('/api/auth/login', { email, password, org: slug });

describe('signing in', () => {
  test('a wrong password, email or org get the same response, and so does having no password', async () => {
    const { email } = org.admin.account;
    const responses = [
      await login(email, 'not the password'),
      await login('nobody@example.com', PASSWORD),
      await login(email, PASSWORD, 'default'),
      await login((await org.user()).account.email, PASSWORD),
    ];
    expect(responses.map(({ status, body }) => [status, body])).toEqual(
      responses.map(() => [401, responses[0].body]),
    );
  });

  test('registration is closed, and there is no identity provider, unless they are set', async () => {
    const newcomer = { email: 'newcomer@example.com', password: PASSWORD };
    const { data } = await hub.anonymous.get('/api/auth/config');
    expect(data).toEqual({ registration: 'closed', oidc: null });
    expect((await hub.anonymous.post('/api/auth/register', newcomer)).status).toBe(403);
  });

  test('a made-up, altered or misplaced token is refused', async () => {
    const viewer = await org.user('viewer');
    const claims = { ...decodeJwt<object>(viewer.token!), sub: org.admin.id };
    const [header, , signature] = viewer.token!.split('.');
    const tokens = [
      'nonsense',
      `rck_${'0'.repeat(48)}`,
      new UnsecuredJWT(claims).encode(),
      `${header}.${Buffer.from(JSON.stringify(claims)).toString('base64url')}.${signature}`,
      await new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.alloc(32)),
    ];
    for (const token of tokens) expect(await statusOf(new Api(hub.url, token))).toBe(401);

    const query = `token=${viewer.token}&access_token=${viewer.token}`;
    expect((await hub.anonymous.get(`/api/auth/me?${query}`)).status).toBe(401);
    const socket = await Socket.open(`${hub.url}/ws?${query}`);
    socket.send({ type: 'subscribe_all' });
    expect((await socket.closed).code).toBe(4401);
  });

  test('a key is shown once, and neither keys nor passwords are stored', async () => {
    const key = await org.key();
    await org.user('member', { password: PASSWORD });
    const database = hub.database.connect();
    const stored = JSON.stringify([
      (await org.admin.get('/api/keys')).data,
      await database.query('SELECT * FROM rowcast_keys'),
      await database.query('SELECT * FROM rowcast_users'),
      await database.query('SELECT * FROM rowcast_audit'),
    ]);
    expect(stored).toContain(key.id);
    expect(stored).not.toContain(key.token);
    expect(stored).not.toContain(PASSWORD);
    expect(stored).not.toContain(DISCARDED_PASSWORD);
  });
});

describe('minted tokens', () => {
  test("one is minted by id, email or external id, and has the user's role", async () => {
    const { account } = await org.user('viewer', { externalId: 'badge-1042' });
    for (const reference of [account.id, account.email.toUpperCase(), 'badge-1042']) {
      const { data } = await (await mint(reference)).on(hub.replicas[1]).get('/api/auth/me');
      expect(data).toMatchObject({ id: account.id, role: 'viewer', org: org.slug });
    }
    expect((await hub.operator.post('/api/auth/token', { user: account.id })).status).toBe(404);
  });

  test('connections close at expiry, except a socket that was renewed', async () => {
    const user = await org.user();
    const shortLived = await mint(user.id, 4);
    const renewed = await shortLived.socket({ channel: 'general' });
    renewed.send({ type: 'auth', token: user.token });
    const { sockets, streams } = await listenEverywhere(hub, shortLived);

    for (const socket of sockets) expect((await socket.closed).code).toBe(4401);
    for (const stream of streams) {
      await stream.closed;
      expect(stream.frames.at(-1)).toMatchObject({ type: 'error', code: 'unauthorized' });
    }
    await renewed.hears(await org.admin.publish());
    expect(renewed.ofType('connected')).toHaveLength(2);
    await expect.poll(() => statusOf(shortLived)).toBe(401);
    expect((await shortLived.post('/api/auth/refresh')).status).toBe(401);
  });

  test('a refreshed token has the lifetime of the first', async () => {
    const { iat, exp } = decodeJwt((await refresh(await mint(org.admin.id, 60))).token!);
    expect(exp! - iat!).toBe(60);
  });

  test('a subscribed socket cannot be renewed as someone else', async () => {
    const user = await org.user();
    const socket = await user.socket({ inbox: true });
    socket.send({ type: 'auth', token: org.admin.token });
    expect((await socket.next('error')).code).toBe('forbidden');

    await org.admin.publish({ recipient: org.admin.id, title: 'For the admin' });
    await socket.hears(await org.admin.publish({ recipient: user.id, title: 'For the user' }));
    expect(socket.titles).toEqual(['For the user']);
  });
});

describe('revocation, on two replicas', () => {
  test('removing a user', async () => {
    const user = await org.user();
    await expectCutOff(hub, user, org.admin, () => org.admin.delete(`/api/users/${user.id}`));
  });

  test('removing a key', async () => {
    const key = await org.key();
    await expectCutOff(hub, key, org.admin, () => org.admin.delete(`/api/keys/${key.id}`));
  });

  test('logout ends the tokens refreshed from it, and no other session', async () => {
    const first = await org.user();
    const other = await mint(first.id);
    const otherSocket = await other.on(hub.replicas[1]).socket({ channel: 'general' });

    await expectCutOff(hub, await refresh(first), org.admin, () => first.post('/api/auth/logout'));
    expect(await statusOf(first)).toBe(401);
    await otherSocket.hears(await other.publish());
  });

  test('a password change ends every token but the one it returns', async () => {
    const user = await org.user('member', { password: PASSWORD });
    const change = (currentPassword: string) =>
      user.post('/api/auth/password', { currentPassword, newPassword: 'a new password' });
    expect((await change('a guess')).meta.fields).toHaveProperty('currentPassword');

    let response: any;
    await expectCutOff(hub, await mint(user.id), org.admin, async () => {
      response = await change(PASSWORD);
    });
    expect([await statusOf(user), await statusOf(holderOf(response.data))]).toEqual([401, 200]);
    expect((await login(user.account.email, PASSWORD)).status).toBe(401);
    expect((await login(user.account.email, 'a new password')).status).toBe(200);
  });

  test('rowcast reset-password lets a locked-out admin in, and ends their old tokens', async () => {
    const admin = await org.user('admin');
    let password = '';
    await expectCutOff(hub, admin, org.admin, async () => {
      const command = hub.run(['reset-password', admin.account.email, '--org', org.slug]);
      expect(await command.exited).toBe(0);
      password = command.output.trim().split('\n').at(-1)!;
    });
    expect((await login(admin.account.email, password)).data.user.role).toBe('admin');
  });

  test('a lower role applies to a socket that is already open', async () => {
    const user = await org.user('member');
    const socket = await user.on(hub.replicas[1]).socket({ channel: 'general' });
    await org.admin.must('PATCH', `/api/users/${user.id}`, { role: 'viewer' });
    await socket.hears(await org.admin.publish());

    socket.send({ type: 'publish', data: { channel: 'general', title: 'Still here' } });
    expect((await socket.next('error')).code).toBe('forbidden');
  });
});

describe('the last admin', () => {
  test('cannot be removed or demoted, even by an admin key', async () => {
    const own = await hub.org();
    const { admin } = own;
    for (const caller of [admin, await own.key('admin')]) {
      expect((await caller.delete(`/api/users/${admin.id}`)).status).toBe(409);
      expect((await caller.patch(`/api/users/${admin.id}`, { role: 'member' })).status).toBe(409);
    }
  });

  test('survives two admins being removed at once on two replicas', async () => {
    const own = await hub.org();
    const [second, key] = [await own.user('admin'), await own.key('admin')];
    const responses = await Promise.all([
      key.delete(`/api/users/${own.admin.id}`),
      key.on(hub.replicas[1]).patch(`/api/users/${second.id}`, { role: 'viewer' }),
    ]);
    expect(responses.map(({ status }) => status).sort()).toEqual([200, 409]);
    const { data: users } = await key.get('/api/users');
    expect(users.filter(({ role }: any) => role === 'admin')).toHaveLength(1);
  });
});

test('the audit log tells who did what, to its own org alone', async () => {
  const own = await hub.org();
  const [user, key] = [await own.user(), await own.key()];
  await login(user.account.email, 'a guess', own.slug);
  await own.privateChannel('board', user);
  await own.admin.must('DELETE', `/api/channels/board/members/${user.id}`);
  await own.admin.must('PATCH', '/api/channels/board', { visibility: 'open' });
  await user.must('POST', '/api/auth/logout');
  await own.admin.must('PATCH', `/api/users/${user.id}`, { password: PASSWORD });
  await own.admin.must('DELETE', `/api/users/${user.id}`);
  await own.admin.must('DELETE', `/api/keys/${key.id}`);

  const { data } = await own.admin.on(hub.replicas[1]).get('/api/audit');
  const admin = own.admin.id;
  expect(data.map((it: any) => [it.action, it.actorId, it.target]).reverse()).toEqual([
    ['user.created', null, admin],
    ['auth.login', admin, admin],
    ['user.created', admin, user.id],
    ['auth.token_minted', admin, user.id],
    ['key.created', admin, key.id],
    ['auth.login_failed', user.id, user.id],
    ['channel.created', admin, 'board'],
    ['member.added', admin, 'board'],
    ['member.removed', admin, 'board'],
    ['channel.updated', admin, 'board'],
    ['auth.logout', user.id, user.id],
    ['user.updated', admin, user.id],
    ['user.deleted', admin, user.id],
    ['key.deleted', admin, key.id],
  ]);
  const { data: updates } = await own.admin.get('/api/audit?action=user.updated');
  expect(updates).toMatchObject([{ address: '127.0.0.1', actorName: own.admin.account.email }]);
  expect(updates[0].details).toEqual({ passwordChanged: true });
});
