import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Api } from '#testing/api';
import { PASSWORD, type Replica, useHub } from '#testing/hub';
import { statusOf } from './support/listening.js';
import { Entra, now, person } from './support/entra.js';

const [entra, otherTenant] = [await Entra.start(), await Entra.start()];
afterAll(() => [entra, otherTenant].forEach((it) => it.stop()));

const ADMINS = randomUUID();
const hub = useHub({
  replicas: 2,
  env: {
    ...entra.env,
    OIDC_ISSUER: `${entra.v2Issuer},${otherTenant.v2Issuer}`,
    OIDC_ROLES_CLAIM: 'groups',
    OIDC_ROLES: `${ADMINS}=admin`,
  },
});

/** A replica with every opt-in setting. */
let strict: Replica;
beforeAll(async () => {
  strict = await hub.serve({
    OIDC_SUBJECT_CLAIM: 'uid,oid',
    OIDC_REQUIRED_SCOPES: 'access',
    OIDC_MATCH_EMAIL: 'on',
    OIDC_CREATE_USERS: 'off',
    OIDC_TRUST_EMAIL: 'on',
    OIDC_ACCEPT_ID_TOKENS: 'on',
  });
});

const ask = async (token: string | Promise<string>, replica = hub.replicas[0]) =>
  new Api(replica.url, await token).get('/api/auth/me');
const me = async (...args: Parameters<typeof ask>) => (await ask(...args)).data;
const address = () => `${randomUUID()}@example.com`;
const createUser = async (fields: object) =>
  (await hub.operator.must('POST', '/api/users', { email: address(), ...fields })).data;
const stored = async ({ id }: { id: string }) => (await hub.operator.get(`/api/users/${id}`)).data;

/** As providers other than Entra name people. */
const plain = (claims: object) => entra.v2({ tid: undefined, ...claims });

describe('an address', () => {
  const guest = { idp: `https://sts.windows.net/${randomUUID()}/` };

  test.for<[string, (email: string) => Promise<string>]>([
    ["a guest's email", (email) => entra.v2(person({ ...guest, email, login: undefined }))],
    ["a guest's login", (login) => entra.v2(person({ ...guest, login }))],
    ["a guest's login, by `acct`", (login) => entra.v2(person({ acct: 1, login }))],
    ["a member's email", (email) => entra.v2(person({ email, login: undefined }))],
    ['an email that nothing vouches for', (email) => plain({ email })],
  ])('is not taken from %s', async ([, tokenWith]) => {
    const email = address();
    expect((await me(tokenWith(email))).email).toBeNull();
    const sent = await hub.operator.post('/api/notifications', { recipient: email, title: 'Pay' });
    expect(sent.status).toBe(400);
  });

  test('is taken from a claim that is marked as verified', async () => {
    for (const mark of [{ xms_edov: true }, { xms_edov: '1' }, { email_verified: 'true' }]) {
      const email = address();
      expect((await me(entra.v2(person({ ...guest, email, ...mark })))).email).toBe(email);
    }
  });

  test('is given up when its token turns out not to vouch for it', async () => {
    const someone = person({ ...guest, email: address() });
    const user = await me(entra.v2({ ...someone, xms_edov: true, iat: now() - 60 }));
    await me(entra.v2(someone));
    await expect.poll(() => stored(user)).toMatchObject({ email: null });
  });

  test('follows its new holder, and an older token does not take it back', async () => {
    const login = address();
    const [leaver, joiner] = [person({ login, iat: now() - 60 }), person({ login })];
    const old = await me(entra.v2(leaver));
    await hub.operator.publish({ recipient: login, title: 'For the leaver' });
    const holder = await me(entra.v2(joiner));
    await me(entra.v2({ ...leaver, iat: now() - 30 }), hub.replicas[1]);

    expect((await hub.operator.publish({ recipient: login })).recipient).toBe(holder.id);
    expect((await stored(old)).email).toBeNull();
  });

  test('stays with a user of another tenant, or one who signs in with it', async () => {
    const login = address();
    const holder = await me(entra.v2(person({ login, iat: now() - 60 })));
    expect((await me(otherTenant.v2(person({ login, aud: entra.apiId })))).email).toBeNull();
    await hub.operator.must('PATCH', `/api/users/${holder.id}`, { password: PASSWORD });
    expect((await me(entra.v2(person({ login })))).email).toBeNull();
  });
});

describe("when the provider's clock is ahead", () => {
  test('a removed user stays removed on every replica', async () => {
    const someone = person({ iat: now() + 60 });
    const [used, unused] = [await entra.v2(someone), await entra.v2(someone)];
    await hub.operator.must('DELETE', `/api/users/${(await me(used)).id}`);

    for (const replica of hub.replicas)
      for (const token of [used, unused]) expect((await ask(token, replica)).status).toBe(401);
    expect((await ask(entra.v2({ ...someone, iat: now() + 63 }))).status).toBe(200);
  });

  test.for([0, 60])('by %i s, a demotion holds until a later token', async (ahead) => {
    const someone = person({ groups: [ADMINS], iat: now() + ahead });
    const [used, unused] = [await entra.v2(someone), await entra.v2(someone)];
    await hub.operator.must('PATCH', `/api/users/${(await me(used)).id}`, { role: 'viewer' });

    for (const token of [used, unused])
      expect((await me(token, hub.replicas[1])).role).toBe('viewer');
    expect((await me(entra.v2({ ...someone, iat: now() + ahead + 3 }))).role).toBe('admin');
  });
});

test('when tokens are dated five minutes back, a fresh one works after a revocation', async () => {
  const someone = person({ iat: now() - 300 });
  const [used, unused] = [await entra.v2(someone), await entra.v2(someone)];
  const { id } = await me(used);
  await hub.operator.must('PATCH', `/api/users/${id}`, { password: PASSWORD });

  for (const token of [used, unused]) expect((await ask(token, hub.replicas[1])).status).toBe(401);
  expect((await me(entra.v2({ ...someone, iat: now() - 297 })))?.id).toBe(id);
});

describe('a token of another kind', () => {
  const LOGOUT = { 'http://schemas.openid.net/event/backchannel-logout': {} };
  const tokenOf = (claims: object, header = {}) =>
    entra.v2(person({ ...claims }), undefined, header);

  test.for<[object, object?]>([
    [{}, { typ: 'logout+jwt' }],
    [{}, { typ: 'application/id_token+JWT' }],
    [{ events: LOGOUT }],
    [{ typ: 'ID' }],
    [{ typ: 'Refresh' }],
    [{ token_use: 'id' }],
    [{ at_hash: 'x' }],
    [{ nonce: 'x', scp: undefined }],
  ])('is refused: %j %j', async ([claims, header]) => {
    const { status, body } = await ask(tokenOf(claims, header));
    expect([status, body.error]).toEqual([401, expect.stringMatching(/not an access token/)]);
  });

  test.for<[object, object?]>([
    [{}, { typ: 'at+jwt' }],
    [{}, { typ: undefined }],
    [{ typ: 'Bearer', nonce: 'x' }],
    [{ token_use: 'access' }],
  ])('is not mistaken for %j %j', async ([claims, header]) => {
    expect((await ask(tokenOf(claims, header))).status).toBe(200);
  });

  test('can be let in if it is an ID token, and kept out by a required scope', async () => {
    const { externalId: oid } = await createUser({ externalId: randomUUID() });
    const statusWith = async (claims: object) =>
      (await ask(entra.v2({ oid, ...claims }), strict)).status;

    expect(await statusWith({ typ: 'ID' })).toBe(200);
    expect(await statusWith({ events: LOGOUT })).toBe(401);
    expect(await statusWith({ scp: ['read', 'access'] })).toBe(200);
    expect(await statusWith({ scp: undefined, scope: 'read access' })).toBe(200);
    for (const scp of [undefined, 'accessory']) expect(await statusWith({ scp })).toBe(401);
  });
});

describe('groups', () => {
  test('200 of them pass, with long names and a cookie beside them', async () => {
    const groups = [
      ...Array.from({ length: 199 }, () => `Warehouse staff ${randomUUID()}`),
      ADMINS,
    ];
    const caller = new Api(hub.url, await entra.v2(person({ groups })));
    const { data } = await caller.get('/api/auth/me', { cookie: `other=${'x'.repeat(4000)}` });
    expect(data?.role).toBe('admin');
    await caller.socket({ channel: 'general' });
  });

  test.for([{ _claim_names: { groups: 'src1' } }, { hasgroups: true }])(
    'too many to list keep the role, with a warning: %j',
    async (overage) => {
      const someone = person();
      await me(entra.v2({ ...someone, groups: [ADMINS], iat: now() - 60 }));
      const user = await me(entra.v2({ ...someone, ...overage, iat: now() - 30 }));
      expect(user.role).toBe('admin');
      await hub.replicas[0].prints(new RegExp(`"warn".*${someone.oid}.*too many groups`));

      expect((await me(entra.v2({ ...someone, groups: [] }))).role).toBe('viewer');
    },
  );
});

describe('with opt-in settings', () => {
  test('a login that is reused is another person', async () => {
    const [leaver, joiner] = [randomUUID(), randomUUID()];
    const { id } = await createUser({ externalId: leaver, role: 'admin' });
    const sub = address();

    expect((await me(plain({ sub, uid: leaver }), strict))?.id).toBe(id);
    expect((await ask(plain({ sub, uid: joiner }), strict)).status).toBe(403);
    expect((await ask(plain({ sub }), strict)).body.error).toMatch(/"uid"/);
  });

  test('someone created beforehand is found by a verified address, once', async () => {
    const employee = await createUser({});
    await hub.operator.publish({ recipient: employee.email, title: 'Welcome' });
    const doubted = person({ email: employee.email, xms_edov: false });
    expect((await ask(entra.v2(doubted), strict)).status).toBe(403);

    const caller = new Api(strict.url, await entra.v2(person({ login: employee.email })));
    expect(await me(caller.token!, strict)).toMatchObject({ id: employee.id, role: 'member' });
    expect(await caller.titles('/api/inbox')).toEqual(['Welcome']);
    expect((await ask(entra.v2(person({ login: employee.email })), strict)).status).toBe(403);
  });

  test('a provider that marks no address can be trusted for them', async () => {
    const { id, email } = await createUser({});
    expect((await me(plain({ uid: 1042, email }), strict))?.id).toBe(id);
  });

  test('a stranger is refused, and no user is created', async () => {
    const stranger = person();
    expect(await statusOf(new Api(strict.url, await entra.v2(stranger)))).toBe(403);
    expect((await hub.operator.get(`/api/users?q=${stranger.login}`)).data).toEqual([]);
  });

  test('matching by address does not start while anyone may register one', async () => {
    const command = hub.run(['serve'], { OIDC_MATCH_EMAIL: 'on', REGISTRATION: 'open' });
    await expect(command.listening()).rejects.toThrow(/OIDC_MATCH_EMAIL.*REGISTRATION/);
  });
});
