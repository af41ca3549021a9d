import { afterAll, beforeAll, expect, test } from 'vitest';
import { Api, type ApiResponse } from '#testing/api';
import { PASSWORD, useHub } from '#testing/hub';
import { Socket } from '#testing/listeners';
import { statusOf } from './support/listening.js';
import { AUDIENCE, CLIENT_ID, signIn, startProvider } from './support/open-id-provider.js';

const claims = new Map<string, Record<string, unknown>>();
const provider = await startProvider(claims);
afterAll(() => provider.stop());

const hub = useHub({
  env: {
    OIDC_ISSUER: `${provider.issuer}/`,
    OIDC_AUDIENCE: AUDIENCE,
    OIDC_ORG: 'northwind',
    OIDC_CLIENT_ID: CLIENT_ID,
    OIDC_SCOPES: 'openid hub',
    OIDC_ROLES: 'Shift Leads = admin, dispatchers=member',
    OIDC_ROLES_CLAIM: 'realm_access.roles',
  },
});

const tokensOf = async (login: string) =>
  signIn((await hub.anonymous.get('/api/auth/config')).data.oidc, login);

async function signedIn(login: string, ownClaims = {}) {
  claims.set(login, ownClaims);
  const { access_token: token } = await tokensOf(login);
  const { data } = await new Api(hub.url, token).must('GET', '/api/auth/me');
  return new Api(hub.url, token, data);
}

const inGroups = (...roles: string[]) => ({ realm_access: { roles } });

let beforeTheOrg: ApiResponse;
let founder: Api;

beforeAll(async () => {
  beforeTheOrg = await new Api(hub.url, (await tokensOf('early')).access_token).get('/api/auth/me');
  const admin = { email: 'founder@example.com', password: PASSWORD };
  await hub.operator.must('POST', '/api/orgs', { slug: 'northwind', admin });
  founder = await hub.login(admin);
});

test('until OIDC_ORG exists, tokens get an response that says so', () => {
  expect(beforeTheOrg).toMatchObject({
    status: 503,
    body: { error: expect.stringMatching(/OIDC_ORG.*northwind/) },
  });
});

test('an access token from the code flow works on REST, /ws and SSE', async () => {
  const user = await signedIn('picker', { email: 'Picker@Example.com', email_verified: true });
  expect(user.account).toMatchObject({
    org: 'northwind',
    role: 'viewer',
    name: 'picker',
    email: 'picker@example.com',
    externalId: 'picker',
  });

  const byFrame = await Socket.open(`${hub.url}/ws`);
  byFrame.send({ type: 'auth', token: user.token });
  await byFrame.subscribe({ inbox: true });
  const [byHeader, stream] = [await user.socket({ inbox: true }), await user.stream('inbox=true')];
  await stream.next('subscribed');
  const direct = await founder.publish({ recipient: 'picker@example.com' });

  await Promise.all([byFrame, byHeader, stream].map((listener) => listener.hears(direct)));
  expect((await signedIn('picker')).id).toBe(user.id);
});

test('the ID token, which is for the console and not the API, is refused', async () => {
  expect(await statusOf(new Api(hub.url, (await tokensOf('picker')).id_token))).toBe(401);
});

test('a subject is matched to an external id, and never to an email', async () => {
  const details = { email: 'planner@example.com', externalId: 'planner' };
  const { data: planner } = await founder.must('POST', '/api/users', details);

  const namesake = await signedIn('planner@example.com', { email: 'planner@example.com' });
  expect([namesake.id === planner.id, namesake.account.email]).toEqual([false, null]);
  expect((await signedIn('planner')).account).toMatchObject({ id: planner.id, role: 'member' });
});

test('an address that the provider has not verified is not taken', async () => {
  const address = 'director@example.com';
  const unverified = { email: address, email_verified: false, preferred_username: address };
  expect((await signedIn('visitor', unverified)).account.email).toBeNull();
});

test('a known user gets in while another process holds the write lock', async () => {
  const { id } = await signedIn('loader');
  const outsider = hub.database.connect();
  await outsider.takeWriteLock();
  const again = await signedIn('loader', { name: 'Loader' }).finally(() =>
    outsider.query('COMMIT'),
  );
  expect(again.id).toBe(id);
});

test('groups give roles, but cannot take away the last admin', async () => {
  expect((await signedIn('lead', inGroups('dispatchers'))).account.role).toBe('member');
  const lead = await signedIn('lead', inGroups('shift leads'));
  await lead.must('PATCH', `/api/users/${founder.id}`, { role: 'member' });

  expect((await signedIn('lead', inGroups())).account.role).toBe('admin');
  await lead.must('PATCH', `/api/users/${founder.id}`, { role: 'admin' });
  expect((await signedIn('lead', inGroups())).account.role).toBe('viewer');
});
