import { beforeAll, describe, expect, test } from 'vitest';
import { Api } from '#testing/api';
import { DISCARDED_PASSWORD } from '#testing/cheap-password';
import { ADMIN, PASSWORD, useHub } from '#testing/hub';
import { Socket } from '#testing/listeners';

const APP = 'https://app.example.com';
const ELSEWHERE = 'https://elsewhere.example.com';

const hub = useHub({
  replicas: 0,
  env: { ALLOWED_ORIGINS: APP, MAX_FAILED_LOGINS: '2', LOG_LEVEL: 'debug', REGISTRATION: 'open' },
});

/** Two replicas of one hub: the first is reached directly, the second through a proxy. */
let direct: Api;
let proxied: Api;
let cookie: string;

beforeAll(async () => {
  hub.replicas.push(...(await Promise.all([hub.serve(), hub.serve({ TRUST_PROXY: 'on' })])));
  [direct, proxied] = hub.replicas.map(({ url }) => new Api(url));
  hub.operator = await hub.login(ADMIN);
  cookie = `theme=dark; jwtToken=${hub.operator.token}`;
});

let serial = 0;
const newcomer = () => ({ email: `newcomer-${++serial}@example.com`, password: PASSWORD });

describe('the session cookie', () => {
  const attributesOf = ({ headers }: { headers: Headers }) =>
    headers.get('set-cookie')?.split('; ');

  test('is set by registering, hidden from scripts, and cleared by logout', async () => {
    const response = await direct.post('/api/auth/register', newcomer(), { origin: direct.url });
    const [pair, ...attributes] = attributesOf(response)!;
    expect(response.data.user).toMatchObject({ org: 'default', role: 'member' });
    expect(pair).toBe(`jwtToken=${response.data.token}`);
    expect(attributes).toEqual(expect.arrayContaining(['HttpOnly', 'SameSite=Lax', 'Path=/']));

    const logout = await direct.post('/api/auth/logout', undefined, { cookie: pair });
    expect(attributesOf(logout)![0]).toBe('jwtToken=');
    expect((await direct.get('/api/auth/me', { cookie: pair })).status).toBe(401);
  });

  test('is Secure only when a trusted proxy says HTTPS', async () => {
    const headers = { cookie, 'x-forwarded-proto': 'https' };
    const refresh = (api: Api) => api.post('/api/auth/refresh', undefined, headers);
    const [trusted, ignored] = [await refresh(proxied), await refresh(direct)];

    expect(attributesOf(trusted)).toContain('Secure');
    expect(trusted.headers.get('strict-transport-security')).toMatch(/max-age/);
    expect(attributesOf(ignored)).not.toContain('Secure');
  });

  test('is not set for a sign-in that another site sends', async () => {
    const response = await direct.post('/api/auth/login', ADMIN, { origin: ELSEWHERE });
    expect([response.status, attributesOf(response)]).toEqual([200, undefined]);
  });

  test.for<[string, () => Record<string, string>]>([
    ['our own pages', () => ({ origin: direct.url, 'sec-fetch-site': 'same-origin' })],
    ['an allowed origin', () => ({ origin: APP, 'sec-fetch-site': 'cross-site' })],
    ['a program', () => ({})],
  ])('works from %s', async ([, headersOf]) => {
    const headers = { cookie, ...headersOf() };
    expect((await direct.post('/api/notify', { channel: 'general' }, headers)).status).toBe(201);
    await (await Socket.open(`${direct.url}/ws`, headers)).next('connected');
    await (await direct.stream('', headers)).next('subscribed');
  });

  test.concurrent.for<[string, Record<string, string>]>([
    ['another site', { origin: ELSEWHERE }],
    ['a sandboxed page', { origin: 'null' }],
    ['another port', { origin: 'http://127.0.0.1:1' }],
    ['a look-alike of an allowed origin', { origin: `${APP}.example.net` }],
    ['another site that names no origin', { 'sec-fetch-site': 'cross-site' }],
    ['a sibling subdomain that names no origin', { 'sec-fetch-site': 'same-site' }],
    ['an untrusted forwarded host', { origin: ELSEWHERE, 'x-forwarded-host': ELSEWHERE.slice(8) }],
  ])('is refused from %s', async ([, from], { expect }) => {
    const headers = { cookie, ...from };
    // A form can send this body with no preflight.
    const form = { ...headers, 'content-type': 'text/plain' };
    expect((await direct.post('/api/keys', '{"name":"Planted"}', form)).status).toBe(403);
    expect((await direct.stream('', headers)).response.statusCode).toBe(403);

    const socket = await Socket.open(`${direct.url}/ws`, headers);
    expect((await socket.closed).code).toBe(4401);
    expect(socket.frames).toEqual([]);
  });

  test("works from the proxy's public name", async () => {
    const from = { origin: 'https://hub.example.com', 'x-forwarded-host': 'hub.example.com' };
    expect((await proxied.get('/api/auth/me', { cookie, ...from })).status).toBe(200);
  });

  test('does not stop another site from using a token of its own', async () => {
    const { data: key } = await hub.operator.post('/api/keys', { name: 'Wallboard' });
    const socket = await Socket.open(`${direct.url}/ws`, { cookie, origin: ELSEWHERE });
    socket.send({ type: 'auth', token: key.key });
    socket.send({ type: 'publish', data: { channel: 'general', title: 'Hello' } });
    expect((await socket.next('published')).data.sender.id).toBe(key.id);
  });
});

test('only allowed origins may read answers', async () => {
  const allowed = async (origin: string) =>
    (await direct.get('/health', { origin })).headers.get('access-control-allow-origin');
  expect([await allowed(APP), await allowed(ELSEWHERE)]).toEqual([APP, null]);
});

test.for(['/health', '/api/users', '/api/nothing', '/api/%zz', '/api/docs'])(
  '%s has the security headers',
  async (path) => {
    expect(Object.fromEntries((await direct.get(path)).headers)).toMatchObject({
      'content-security-policy': expect.stringContaining("frame-ancestors 'none'"),
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'DENY',
      'referrer-policy': 'no-referrer',
    });
  },
);

describe('failed logins', () => {
  async function account() {
    const credentials = newcomer();
    await hub.operator.must('POST', '/api/users', credentials);
    return (api: Api, password: string, forwardedFor?: string) =>
      api.post(
        '/api/auth/login',
        { ...credentials, password },
        forwardedFor ? { 'x-forwarded-for': forwardedFor } : {},
      );
  }

  test('are counted over all replicas, and hold up no other account', async () => {
    const login = await account();
    await login(direct, 'a guess');
    await login(direct, 'a guess');

    const refused = await login(direct, PASSWORD);
    expect(refused.status).toBe(429);
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
    await expect.poll(async () => (await login(proxied, PASSWORD)).status).toBe(429);
    expect((await direct.post('/api/auth/login', ADMIN)).status).toBe(200);
  });

  test('sent all at once get no more guesses', async () => {
    const login = await account();
    const responses = await Promise.all([1, 2, 3, 4].map(() => login(direct, 'a guess')));
    expect(responses.map(({ status }) => status).sort()).toEqual([401, 401, 429, 429]);
  });

  test('are counted alike for an account that does not exist', async () => {
    const credentials = newcomer();
    const statuses = [];
    for (const org of [undefined, 'default', undefined])
      statuses.push((await direct.post('/api/auth/login', { ...credentials, org })).status);
    expect(statuses).toEqual([401, 401, 429]);
  });

  test('are counted for each client behind a trusted proxy', async () => {
    const login = await account();
    // The proxy appends the address that it saw to whatever the client claimed.
    await login(proxied, 'a guess', '198.51.100.1, 192.0.2.1');
    await login(proxied, 'a guess', '198.51.100.2, 192.0.2.1');

    expect((await login(proxied, PASSWORD, '192.0.2.1')).status).toBe(429);
    expect((await login(proxied, PASSWORD, '192.0.2.2')).status).toBe(200);
  });

  test('ignore X-Forwarded-For without TRUST_PROXY', async () => {
    const login = await account();
    await login(direct, 'a guess', '192.0.2.1');
    await login(direct, 'a guess', '192.0.2.2');
    expect((await login(direct, PASSWORD, '192.0.2.3')).status).toBe(429);
  });
});

test('no token, key or password reaches the log, wherever it is sent', async () => {
  const key = (await hub.operator.post('/api/keys', { name: 'Scanner' })).data.key;
  const secrets = [hub.operator.token!, key, `${hub.operator.token}x`];
  for (const secret of secrets) {
    const [bearer, inCookie] = [
      { authorization: `Bearer ${secret}` },
      { cookie: `jwtToken=${secret}` },
    ];
    for (const headers of [
      bearer,
      inCookie,
      { authorization: secret },
      { 'x-request-id': secret },
    ]) {
      await direct.get('/api/auth/me', headers);
      await (await direct.stream(`token=${secret}`, headers)).close();
      await (await Socket.open(`${direct.url}/ws?token=${secret}`, headers)).close();
    }
    for (const path of ['/', '/api/', '/api/users/', '/api/docs/', '/api/%zz', '/api/inbox?token='])
      await hub.operator.get(path + secret);
    await direct.post('/api/auth/login', `{"password":"${secret}`);

    const socket = await Socket.open(`${direct.url}/ws`);
    socket.send(`{"type":"auth","token":"${secret}`);
    socket.send({ type: 'auth', token: secret });
    await socket.next(({ type, code }) => type === 'connected' || code === 'unauthorized');
  }
  await direct.get('/health', { 'x-request-id': 'the-last-request' });
  await hub.replicas[0].prints(/the-last-request/);

  const log = hub.replicas.map(({ output }) => output).join('');
  // Its end, so that a token which was cut short or rewritten is found too.
  for (const secret of [...secrets, PASSWORD, DISCARDED_PASSWORD, ADMIN.password])
    expect(log.includes(secret.slice(-16)), `${secret} is in the log`).toBe(false);
});
