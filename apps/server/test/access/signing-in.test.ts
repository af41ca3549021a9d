import { beforeAll, describe, expect, test } from 'vitest';
import { type Org, PASSWORD, useHub } from '#testing/hub';
import { Socket } from '#testing/listeners';

const hub = useHub({ env: { MAX_FAILED_LOGINS: '2', TRUST_PROXY: '127.0.0.1,10.0.0.0/8' } });

let own: Org;
let other: Org;
beforeAll(async () => void ([own, other] = [await hub.org(), await hub.org()]));

const login = (body: object, forwardedFor = '192.0.2.1') =>
  hub.anonymous.post('/api/auth/login', body, { 'x-forwarded-for': forwardedFor });

describe('an email that is in several orgs', () => {
  test('is told apart by its password', async () => {
    const user = await own.user('member', { password: PASSWORD });
    const { email } = user.account;
    await hub.defaultOrg.user('member', { email });
    const namesake = await other.user('member', { email, password: 'another password' });

    for (let count = 0; count < 3; count++)
      expect((await login({ email, password: PASSWORD })).data?.user.id).toBe(user.id);
    const elsewhere = await login({ email, password: 'another password' }, '192.0.2.2');
    expect(elsewhere.data.user.id).toBe(namesake.id);
    expect((await other.admin.get('/api/audit?action=auth.login_failed')).data).toEqual([]);
  });

  test("gives the holder of one account no more guesses at the other's password", async () => {
    const { email } = (await own.user('member', { password: PASSWORD })).account;
    await other.user('member', { email, password: 'a first guess' });
    for (let count = 0; count < 2; count++) await login({ email, password: 'a first guess' });

    expect((await login({ email, password: PASSWORD })).status).toBe(429);
    expect((await login({ email, password: PASSWORD, org: own.slug })).status).toBe(429);
  });

  test('needs the org if the password fits more than one', async () => {
    const { email } = (await own.user('member', { password: PASSWORD })).account;
    await other.user('member', { email, password: PASSWORD });
    const { status, body } = await login({ email, password: PASSWORD });
    expect([status, body.error]).toEqual([401, expect.stringMatching(/several orgs/)]);
  });
});

test.for([
  ['203.0.113.7:PORT', '203.0.113.7'],
  ['[2001:db8::7]:PORT', '2001:db8::7'],
  ['2001:db8::8', '2001:db8::8'],
  ['198.51.100.1, 203.0.113.9:PORT, 10.0.0.4:PORT', '203.0.113.9'],
])(
  'a client that is forwarded as %s is counted and audited as %s',
  async ([forwarded, address]) => {
    const { email } = own.admin.account;
    const statuses = [];
    for (const port of ['51234', '51235', '51236'])
      statuses.push(
        (await login({ email, password: 'x' }, forwarded.replaceAll('PORT', port))).status,
      );

    expect(statuses).toEqual([401, 401, 429]);
    await expect
      .poll(async () => (await own.admin.get('/api/audit?action=auth.login_failed')).data[0])
      .toMatchObject({ address });
  },
);

describe('behind a proxy that asks for a password of its own', () => {
  const authorization = `Basic ${btoa('proxy:password')}`;

  test('the cookie works, and is renewed', async () => {
    const headers = { authorization, cookie: `jwtToken=${own.admin.token}` };
    expect((await hub.anonymous.get('/api/auth/me', headers)).data?.id).toBe(own.admin.id);
    await (await Socket.open(`${hub.url}/ws`, headers)).next('connected');
    await (await hub.anonymous.stream('', headers)).next('subscribed');

    const renewed = await hub.anonymous.post('/api/auth/refresh', undefined, headers);
    expect(renewed.headers.get('set-cookie')).toContain(renewed.data.token);
    const crossSite = { ...headers, origin: 'https://elsewhere.example.com' };
    expect((await hub.anonymous.get('/api/auth/me', crossSite)).status).toBe(403);
  });

  test('a socket with a stale cookie can still send its token', async () => {
    const socket = await Socket.open(`${hub.url}/ws`, { authorization, cookie: 'jwtToken=stale' });
    socket.send({ type: 'auth', token: own.admin.token });
    await socket.subscribe({ channel: 'general' });
    await socket.hears(await own.admin.publish());
  });

  test('a bearer that is wrong never falls back to the cookie', async () => {
    for (const wrong of ['Bearer wrong', 'Bearer two words', 'Bearer', 'rck_bare']) {
      const headers = { authorization: wrong, cookie: `jwtToken=${own.admin.token}` };
      expect((await hub.anonymous.get('/api/auth/me', headers)).status).toBe(401);
    }
  });
});
