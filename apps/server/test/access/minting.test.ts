import { randomUUID } from 'node:crypto';
import { SignJWT } from 'jose';
import { beforeAll, describe, expect, test } from 'vitest';
import { Api } from '#testing/api';
import { type Org, PASSWORD, useHub } from '#testing/hub';

const JWT_SECRET = 'a secret of at least thirty-two characters';
const hub = useHub({ replicas: 2, env: { JWT_SECRET, WRITE_TIMEOUT_MS: '2000' } });

let org: Org;
beforeAll(async () => void (org = await hub.org()));

const holderOf = ({ data }: any) => new Api(hub.url, data.token, data.user);
const mint = async (minter: Api, { id }: { id: string }) =>
  holderOf(await minter.must('POST', '/api/auth/token', { user: id }));
const refresh = async (caller: Api) => holderOf(await caller.must('POST', '/api/auth/refresh'));
const createUser = async (role: string) => {
  const details = { email: `${randomUUID()}@example.com`, role };
  return (await org.admin.must('POST', '/api/users', details)).data;
};
const auditOf = async (target: string) =>
  (await org.admin.get('/api/audit')).data.filter((it: any) => it.target === target);

/** What a token of an admin can still do, on the second replica once it has caught up. */
async function powersOf(holder: Api) {
  const caller = holder.on(hub.replicas[1]);
  await (await org.admin.on(hub.replicas[1]).socket({ channel: 'general' })).close();
  const attempts = {
    publish: await caller.post('/api/notify', { channel: 'general' }),
    refresh: await caller.post('/api/auth/refresh'),
    mint: await caller.post('/api/auth/token', { user: org.admin.id }),
    administer: await caller.post('/api/keys', { name: 'Spare', role: 'admin' }),
    readAll: await caller.get('/api/notifications?scope=org'),
  };
  return Object.entries(attempts).flatMap(([power, { status }]) => (status === 403 ? [] : power));
}
const ALL = ['publish', 'refresh', 'mint', 'administer', 'readAll'];

describe('a minted token cannot be refreshed, mint or administer', () => {
  test('once its key is deleted, nor can those refreshed from it or minted by it', async () => {
    const key = await org.key('admin');
    const first = await mint(key, await createUser('admin'));
    const holders = [first, await refresh(await refresh(first)), await mint(first, org.admin)];
    for (const holder of holders) expect(await powersOf(holder)).toEqual(ALL);

    await org.admin.must('DELETE', `/api/keys/${key.id}`);
    for (const holder of holders) expect(await powersOf(holder)).toEqual(['publish']);
    expect((await first.get('/api/users')).body.error).toMatch(/minted/);
    expect((await first.get('/api/auth/me')).data.role).toBe('member');
  });

  test.for<[string, string, object?]>([
    ['demoted', 'PATCH', { role: 'member' }],
    ['given a new password', 'PATCH', { password: PASSWORD }],
    ['removed', 'DELETE'],
  ])('once the admin who minted it is %s', async ([, method, body]) => {
    const minter = await org.user('admin');
    const holder = await mint(minter, org.admin);
    const viewer = await mint(minter, await createUser('viewer'));
    expect(await powersOf(holder)).toEqual(ALL);

    await org.admin.must(method, `/api/users/${minter.id}`, body);
    expect(await powersOf(holder)).toEqual(['publish']);
    expect((await viewer.post('/api/auth/refresh')).status).toBe(403);
    expect((await viewer.get('/api/auth/me')).data.role).toBe('viewer');
  });

  test('on a socket that is open on another replica', async () => {
    const key = await org.key('admin');
    await org.privateChannel('board');
    const holder = await mint(key, await createUser('admin'));
    const socket = await holder.on(hub.replicas[1]).socket({ channel: 'general' });
    const publish = { type: 'publish', data: { channel: 'board', title: 'As an admin' } };
    socket.send(publish);
    await socket.next('published');

    await org.admin.must('DELETE', `/api/keys/${key.id}`);
    await socket.hears(await org.admin.publish());
    socket.send(publish);
    expect((await socket.next('error')).code).toBe('forbidden');
  });
});

test('a chain of minters has a bound, which minting for oneself never reaches', async () => {
  let holder = org.admin;
  for (let count = 0; count < 10; count++) holder = await mint(holder, org.admin);
  for (let count = 0; count < 7; count++) holder = await mint(holder, await createUser('admin'));
  holder = await mint(holder, await createUser('admin'));

  const refused = await holder.post('/api/auth/token', { user: org.admin.id });
  expect([refused.status, refused.body.error]).toEqual([403, expect.stringMatching(/8 minters/)]);
});

describe('a token that is too old to name its minter', () => {
  async function oldToken(user: { id: string }, seconds: number) {
    const iat = Math.floor(Date.now() / 1000);
    const claims = { sub: user.id, org: org.slug, sid: randomUUID(), ver: 0 };
    const token = await new SignJWT({ ...claims, iss: 'rowcast', iat, exp: iat + seconds })
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .sign(Buffer.from(JWT_SECRET));
    return new Api(hub.url, token);
  }
  const LOGIN_SECONDS = 12 * 3600;

  test('goes on as a login, if nobody minted for its user', async () => {
    const holder = await oldToken(await createUser('admin'), LOGIN_SECONDS);
    expect(await powersOf(holder)).toEqual(ALL);
    expect(await powersOf(await refresh(holder))).toEqual(ALL);
  });

  test('depends on the minters in the audit log, whatever its lifetime', async () => {
    const [key, between, user] = [
      await org.key('admin'),
      await createUser('admin'),
      await createUser('admin'),
    ];
    await mint(await mint(key, between), user);
    const holders = [await oldToken(user, 900), await oldToken(user, LOGIN_SECONDS)];
    holders.push(await refresh(holders[0]));
    for (const holder of holders) expect(await powersOf(holder)).toEqual(ALL);

    await org.admin.must('DELETE', `/api/keys/${key.id}`);
    for (const holder of holders) expect(await powersOf(holder)).toEqual(['publish']);
    // No token is minted for this long.
    expect(await powersOf(await oldToken(user, 7 * 86_400))).toEqual(ALL);
  });

  test('only runs out, if it was minted and the log does not say by whom', async () => {
    expect(await powersOf(await oldToken(await createUser('admin'), 900))).toEqual(['publish']);
  });
});

describe('the audit log', () => {
  test('names the minters of a token that makes a change', async () => {
    const key = await org.key('admin');
    const first = await mint(key, await createUser('admin'));
    const second = await refresh(await mint(first, org.admin));
    const { data: spare } = await second.must('POST', '/api/keys', { name: 'Spare' });
    const { data: user } = await first.must('POST', '/api/users', { email: 'new@example.com' });

    const byKey = { id: key.id, name: 'admin key' };
    expect(await auditOf(user.id)).toMatchObject([{ details: { mintedBy: [byKey] } }]);
    expect(await auditOf(spare.id)).toMatchObject([
      {
        actorId: org.admin.id,
        details: { name: 'Spare', mintedBy: [byKey, { id: first.id, name: first.account.email }] },
      },
    ]);
  });

  test('misses no mint and no login while another program holds the write lock', async () => {
    const user = await org.user('member', { password: PASSWORD });
    const credentials = { email: user.account.email, password: PASSWORD, org: org.slug };
    const outsider = hub.database.connect();
    await outsider.takeWriteLock();
    try {
      await hub.login(credentials);
      await hub.anonymous.post('/api/auth/login', { ...credentials, password: 'a guess' });
      // It waits out the write timeout, and so have the entries before it.
      expect((await org.admin.post('/api/auth/token', { user: user.id })).status).toBe(503);
      await hub.replicas[0].prints(new RegExp(`"auth.login",.*"${user.id}"`));
    } finally {
      await outsider.query('COMMIT');
    }

    await expect
      .poll(async () => (await auditOf(user.id)).map((it: any) => it.action).sort())
      .toEqual(['auth.login', 'auth.login_failed', 'auth.token_minted', 'user.created']);
  });
});
