import { randomUUID } from 'node:crypto';
import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { afterAll, describe, expect, test } from 'vitest';
import { connectAll, onEach } from '../compat/clients.js';
import { connect, PG_ENV } from '../pgwire/clients.js';
import { Api } from '#testing/api';
import { ADMIN, PASSWORD, useHub } from '#testing/hub';
import { Socket } from '#testing/listeners';
import { Entra, now, person, signingKey } from './support/entra.js';
import { expectCutOff, statusOf } from './support/listening.js';

const entra = await Entra.start();
const otherTenant = await Entra.start();
afterAll(() => [entra, otherTenant].forEach((it) => it.stop()));

const hub = useHub({
  replicas: 2,
  env: { ...PG_ENV, ...entra.env, OIDC_ISSUER: `${entra.env.OIDC_ISSUER},${otherTenant.v2Issuer}` },
});

const bearer = async (token: string | Promise<string>) => new Api(hub.url, await token);
const me = async (token: string | Promise<string>) =>
  (await (await bearer(token)).must('GET', '/api/auth/me')).data;
const createUser = async (fields: object) =>
  (await hub.operator.must('POST', '/api/users', fields)).data;

describe('tokens', () => {
  test('the console is told where to sign in', async () => {
    expect((await hub.anonymous.get('/api/auth/config')).data).toEqual({
      registration: 'closed',
      oidc: {
        issuer: entra.v2Issuer,
        clientId: entra.clientId,
        scopes: ['openid', 'profile', 'offline_access', `api://${entra.apiId}/access`],
        authorizationEndpoint: `${entra.origin}/${entra.tenant}/oauth2/v2.0/authorize`,
        tokenEndpoint: `${entra.origin}/${entra.tenant}/oauth2/v2.0/token`,
      },
    });
  });

  test('v1 and v2 tokens are one user, checked with the keys that discovery names', async () => {
    const someone = person();
    const user = await me(entra.v2(someone));

    expect(user).toMatchObject({
      org: 'default',
      role: 'viewer',
      name: 'Dispatcher',
      email: someone.login,
      externalId: someone.oid,
    });
    expect(await me(entra.v1(someone))).toEqual(user);
    expect(await me(entra.v1({ ...someone, aud: entra.apiId }))).toEqual(user);
    expect(new Set(entra.requests)).toEqual(
      new Set([
        `/${entra.tenant}/v2.0/.well-known/openid-configuration`,
        `/${entra.tenant}/discovery/v2.0/keys`,
        `/${entra.tenant}/.well-known/openid-configuration`,
        '/common/discovery/keys',
      ]),
    );
  });

  const claimsOfValid = async () => decodeJwt(await entra.v2(person()));
  const withPublicKeyAsSecret = async () => {
    const [{ kid, publicKey }] = entra.keys;
    const secret = Buffer.from(publicKey.export({ type: 'spki', format: 'pem' }));
    return new SignJWT(await claimsOfValid())
      .setProtectedHeader({ alg: 'HS256', kid })
      .sign(secret);
  };

  test.for<[string, () => Promise<string>, RegExp]>([
    ['for another API', () => entra.v2(person({ aud: randomUUID() })), /OIDC_AUDIENCE/],
    ['for no API', () => entra.v2(person({ aud: undefined })), /"aud"/],
    ['of an unlisted issuer', () => otherTenant.v1(person()), /OIDC_ISSUER/],
    ['of nearly the issuer', () => entra.v2(person({ iss: `${entra.v2Issuer}/` })), /"iss"/],
    ['that has just expired', () => entra.v2(person({ exp: now() - 1 })), /expired/],
    ['that never expires', () => entra.v2(person({ exp: undefined })), /"exp"/],
    ['that is not valid yet', () => entra.v2(person({ nbf: now() + 3600 })), /"nbf"/],
    ['from the future', () => entra.v2(person({ iat: now() + 3600 })), /future/],
    ['about nobody', () => entra.v2({ sub: undefined }), /"sub"/],
    ['unsigned', async () => new UnsecuredJWT(await claimsOfValid()).encode(), /algorithm/],
    ['signed with the public key as a secret', withPublicKeyAsSecret, /algorithm/],
    ["signed with another tenant's key", () => entra.v2(person(), otherTenant.keys[0]), /key/],
    [
      'signed with another key under a known id',
      () => entra.v2(person(), { ...signingKey(), kid: entra.keys[0].kid }),
      /not valid/,
    ],
  ])('a token %s is refused, and creates no user', async ([, token, cause]) => {
    const before = await hub.operator.get('/api/users');
    const { status, body } = await (await bearer(token())).get('/api/auth/me');

    expect([status, body.error]).toEqual([401, expect.stringMatching(cause)]);
    expect((await hub.operator.get('/api/users')).data).toEqual(before.data);
  });

  test("a provider's clock may be a little ahead", async () => {
    const token = entra.v2(person({ iat: now() + 60, nbf: now() + 60 }));
    expect(await statusOf(await bearer(token))).toBe(200);
  });

  test('a socket is renewed with a newer token, and closed when its token expires', async () => {
    const someone = person();
    await me(entra.v2(someone));
    const shortLived = await bearer(entra.v2({ ...someone, exp: now() + 4 }));
    const [lapsing, renewed] = await Promise.all(
      [1, 2].map(() => shortLived.socket({ channel: 'general' })),
    );
    renewed.send({ type: 'auth', token: await entra.v1(someone) });
    await renewed.next('connected');

    expect((await lapsing.closed).code).toBe(4401);
    await renewed.hears(await hub.operator.publish());
  });

  test('a token is the password of a Postgres client', async () => {
    const token = await entra.v2(person());
    const client = await connect(hub.replicas[1], { token });
    await client.query('LISTEN orders');
    await hub.operator.must('POST', '/api/notify', { channel: 'orders', payload: '42' });

    expect(await client.settled()).toEqual([['orders', '42']]);
  });

  test('a token works in every dialect, until it is signed out', async () => {
    const caller = (await bearer(entra.v1(person()))).on(hub.replicas[1]);
    const { data: user } = await caller.must('GET', '/api/auth/me');
    const clients = await connectAll(caller);
    const direct = await hub.operator.publish({ recipient: user.id });
    expect(await clients.idsThrough(direct)).toEqual(onEach(direct));

    await caller.on(hub).must('POST', '/api/auth/logout');
    await clients.closed();
  });

  test("the hub does not trade a provider's token for its own", async () => {
    const caller = await bearer(entra.v2(person()));
    expect((await caller.post('/api/auth/refresh')).status).toBe(400);
  });
});

describe('identity', () => {
  test('first requests racing on two replicas make one user', async () => {
    const someone = person();
    const caller = await bearer(entra.v2(someone));
    const responses = await Promise.all(
      [0, 1, 0, 1, 0, 1].map((index) => caller.on(hub.replicas[index]).must('GET', '/api/auth/me')),
    );

    const { data: users } = await hub.operator.get(`/api/users?q=${someone.login}`);
    expect(users).toHaveLength(1);
    expect(responses.map(({ data }) => data.id)).toEqual(responses.map(() => users[0].id));
    const { data: log } = await hub.operator.get('/api/audit');
    expect(log.filter((it: any) => it.target === users[0].id).map((it: any) => it.action)).toEqual([
      'auth.login',
      'user.created',
    ]);
  });

  test('a user created beforehand is matched by external id, with their role and inbox', async () => {
    const someone = person();
    const user = await createUser({ email: 'planner@example.com', externalId: someone.oid });
    await hub.operator.publish({ recipient: someone.oid, title: 'Welcome' });
    const caller = await bearer(entra.v2(someone));

    expect(await me(caller.token!)).toMatchObject({
      id: user.id,
      role: 'member',
      email: 'planner@example.com',
    });
    expect((await caller.get('/api/inbox')).data[0].title).toBe('Welcome');
  });

  test('a renamed person is the same user, and an older token does not rename them back', async () => {
    const someone = person();
    const { id } = await me(entra.v1({ ...someone, iat: now() - 60 }));
    await me(entra.v1({ oid: someone.oid, iat: now() - 45 }));
    const renamed = await entra.v1({ ...someone, login: 'Renamed@Example.com', name: 'Foreman' });
    const expected = { id, email: 'renamed@example.com', name: 'Foreman' };

    await expect.poll(() => me(renamed)).toMatchObject(expected);
    expect(await me(entra.v1({ ...someone, iat: now() - 30 }))).toMatchObject(expected);
  });

  test('two people with one email are two users', async () => {
    const shared = { email: 'shared@example.com', xms_edov: true };
    const first = await me(entra.v2(person(shared)));
    const second = await me(entra.v2(person({ ...shared, iat: now() - 60 })));

    expect(second.id).not.toBe(first.id);
    expect([first.email, second.email]).toEqual(['shared@example.com', null]);
  });

  test("claiming the admin's email or id gives a new viewer", async () => {
    const claims = { email: ADMIN.email, login: ADMIN.email };
    for (const someone of [person(claims), person({ ...claims, oid: hub.operator.id })]) {
      const user = await me(entra.v2(someone));
      expect(user).toMatchObject({ role: 'viewer', email: null });
      expect(user.id).not.toBe(hub.operator.id);
    }
    expect((await hub.login(ADMIN)).id).toBe(hub.operator.id);
  });

  test('an unverified email is passed over', async () => {
    const someone = person({ email: 'director@example.com', xms_edov: false });
    expect((await me(entra.v2(someone))).email).toBe(someone.login);
  });

  test("another tenant cannot speak for this one's people", async () => {
    const someone = person({ aud: entra.apiId });
    const users = [
      await me(entra.v2(someone)),
      await me(otherTenant.v2(someone)),
      await me(otherTenant.v2({ ...someone, tid: entra.tenant })),
    ];
    expect(new Set(users.map(({ id }) => id)).size).toBe(3);
  });

  test('changing the external id hands a user to a re-created directory entry', async () => {
    const [old, recreated] = [person(), person()];
    const oldCaller = await bearer(entra.v2(old));
    const { id } = await me(oldCaller.token!);
    await hub.operator.must('PATCH', `/api/users/${id}`, { externalId: recreated.oid });

    expect((await me(entra.v2(recreated))).id).toBe(id);
    expect(await statusOf(oldCaller)).toBe(401);
  });

  test('claims of the wrong kind or length do no harm', async () => {
    const odd = { name: '🚚'.repeat(500), email: 7, login: 'a\0b', roles: { admin: true } };
    expect(await me(entra.v2(person(odd)))).toMatchObject({
      name: '🚚'.repeat(200),
      email: null,
      role: 'viewer',
    });
  });
});

describe('app roles', () => {
  test("an application's own token publishes with its app role", async () => {
    const oid = randomUUID();
    const app = { oid, sub: oid, scp: undefined, idtyp: 'app', roles: ['Rowcast.Member'] };
    const { sender } = await (await bearer(entra.v2(app))).publish();
    expect(sender.name).toBe(oid);
  });

  test('the highest mapped role counts, and unknown ones count for nothing', async () => {
    const roleOf = async (roles: string[]) => (await me(entra.v2(person({ roles })))).role;
    expect(await roleOf(['Rowcast.Viewer', 'rowcast.ADMIN', 'Rowcast.Member'])).toBe('admin');
    expect(await roleOf(['admin', 'constructor'])).toBe('viewer');
  });

  test('a role that is withdrawn ends for older tokens too, on every replica', async () => {
    const someone = person({ roles: ['Rowcast.Admin'], iat: now() - 60 });
    const older = (await bearer(entra.v2(someone))).on(hub.replicas[1]);
    expect((await older.get('/api/users')).status).toBe(200);

    expect((await me(entra.v2({ ...someone, roles: undefined, iat: now() }))).role).toBe('viewer');
    await expect.poll(async () => (await older.get('/api/users')).status).toBe(403);
    expect((await me(entra.v2(someone))).role).toBe('viewer');
  });

  test('a role given in the hub stays until a token carries a mapped one', async () => {
    const someone = person({ iat: now() - 60 });
    const { id } = await me(entra.v2(someone));
    await hub.operator.must('PATCH', `/api/users/${id}`, { role: 'admin' });

    expect((await me(entra.v2({ ...someone, iat: now() - 30 }))).role).toBe('admin');
    const assigned = { ...someone, iat: now(), roles: ['Rowcast.Member'] };
    expect((await me(entra.v2(assigned))).role).toBe('member');
  });
});

describe('revocation', () => {
  test('logout ends that token however it is spelt, and not the next one', async () => {
    const someone = person();
    const caller = await bearer(entra.v2(someone));
    await expectCutOff(hub, caller, hub.operator, () => caller.must('POST', '/api/auth/logout'));

    // The last character of a 2048-bit signature has four bits to spare.
    const token = caller.token!;
    const respelt =
      token.slice(0, -1) + String.fromCharCode(token.charCodeAt(token.length - 1) + 1);
    expect(await statusOf(await bearer(respelt))).toBe(401);
    expect(await statusOf(await bearer(entra.v2(someone)))).toBe(200);
  });

  test('a removed user comes back only with a later token, as a new viewer', async () => {
    const someone = person();
    const [caller, unused] = [await bearer(entra.v2(someone)), await entra.v1(someone)];
    const { id } = await me(caller.token!);
    await hub.operator.must('PATCH', `/api/users/${id}`, { role: 'member' });
    await expectCutOff(hub, caller, hub.operator, () => hub.operator.delete(`/api/users/${id}`));

    const socket = await Socket.open(`${hub.replicas[1].url}/ws`);
    socket.send({ type: 'auth', token: unused });
    expect((await socket.closed).code).toBe(4401);
    expect((await hub.operator.get(`/api/users?q=${someone.login}`)).data).toEqual([]);

    const returned = await me(entra.v2({ ...someone, iat: now() + 1 }));
    expect([returned.id === id, returned.role]).toEqual([false, 'viewer']);
    expect(await statusOf(caller)).toBe(401);
  });

  test('so does one who was removed before their first request', async () => {
    const someone = person();
    const caller = await bearer(entra.v2(someone));
    const { id } = await createUser({ email: someone.login, externalId: someone.oid });
    await hub.operator.must('DELETE', `/api/users/${id}`);
    expect(await statusOf(caller)).toBe(401);
  });

  test("a new password ends the provider's tokens too", async () => {
    const caller = await bearer(entra.v2(person()));
    const { id } = await me(caller.token!);
    await expectCutOff(hub, caller, hub.operator, () =>
      hub.operator.must('PATCH', `/api/users/${id}`, { password: PASSWORD }),
    );
  });
});
