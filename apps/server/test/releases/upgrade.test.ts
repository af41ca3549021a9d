import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startProvider } from '../../../../scripts/release/provider.js';
import { Api } from '#testing/api';
import type { Outsider } from '#testing/database';
import { Hub } from '#testing/hub';
import { CURRENT, RELEASES } from './releases.js';
import { Served } from './served.js';

const provider = await startProvider();
afterAll(() => provider.stop());

// The tests share a hub, and those that compare it with the record come before those that write.
describe.each(RELEASES)('on the data of $name', (release) => {
  const record = release.record();
  const hub = new Hub({ replicas: 0, env: { ...record.settings, ...provider.env } });
  let db: Outsider;
  let served: Served;
  let url: string;

  beforeAll(async () => {
    db = await release.restore((await hub.start()).database);
    ({ url } = await hub.serve());
    served = new Served(release, url);
  });
  afterAll(() => hub.stop());

  test('keys and tokens get the same responses, searches included', () => served.expectResponses());

  test('a repeated request gets its first result', () => served.expectRepeats());

  test('cursors resume with the same frames', () => served.expectReplays());

  test('passwords sign in', async () => {
    for (const [caller, login] of Object.entries<object>(record.logins)) {
      const { data: me } = await served.as(caller).get('/api/auth/me');
      expect((await hub.login(login, { url })).id).toBe(me.id);
    }
  });

  test("a provider's user is the same user, and a deleted one stays deleted", async () => {
    const { kept, deleted } = record.identities;
    const me = async (claims: object) =>
      new Api(url, await provider.token(claims)).get('/api/auth/me');

    const iat = Math.floor(Date.now() / 1000);
    expect((await me({ ...kept.claims, iat })).data).toMatchObject({ id: kept.id, role: 'member' });
    expect((await me(deleted.claims)).status).toBe(401);
  });

  test('the watch still fires, with its columns', async () => {
    const socket = await served.as('member').socket({ channel: 'orders' });
    await db.query(`INSERT INTO orders VALUES (2, 'new', 'secret')`);
    await db.query(`UPDATE orders SET state = 'sent' WHERE id = 2`);
    await db.query('DELETE FROM orders WHERE id = 2');

    for (const [op, state] of Object.entries({ insert: 'new', update: 'sent', delete: 'sent' })) {
      const { payload } = await socket.next('notify');
      expect(JSON.parse(payload)).toEqual({ table: 'orders', op, row: { id: 2, state } });
    }
  });

  test('the named listener goes on from its bookmark', async () => {
    await db.query(`INSERT INTO rowcast_notify (channel, payload) VALUES ('shipping', 'new')`);
    const listener = CURRENT.program('listener', { ...hub.database.env, UNTIL: 'new' });

    const lines = (await listener.finished()).trim().split('\n');
    expect(lines.filter((it: string) => it !== 'started')).toEqual(['missed 1', 'missed 2', 'new']);
  });

  test('the API and plain SQL publish behind the old rows', async () => {
    const member = served.as('member');
    const unread = async () => (await member.get('/api/inbox/count')).data.unread;
    const [before, found] = [await unread(), await member.titles('/api/notifications?q=truck')];
    const since = record.replays[0].frames.at(-1).cursor;
    const socket = await member.socket({ channel: 'general', since });

    await db.query(`INSERT INTO rowcast_publish (channel, title) VALUES ('general', 'SQL truck')`);
    await socket.hears(await served.as('key').publish({ title: 'API truck' }));

    expect(socket.titles).toEqual(['SQL truck', 'API truck']);
    expect(await unread()).toBe(before + 2);
    await expect
      .poll(() => member.titles('/api/notifications?q=truck'))
      .toEqual(['API truck', 'SQL truck', ...found]);
  });

  test('an old form can be answered, and an old notification edited', async () => {
    const { data: old } = await served.as('admin').get('/api/notifications?scope=org&status=open');
    const path = `/api/notifications/${old.find(({ form }: any) => form).id}`;

    const edited = await served.as('member').patch(path, { title: 'Sunday shift' });
    const answered = await served
      .as('viewer')
      .post(`${path}/answer`, { values: { approve: false } });

    expect(edited.status).toBe(200);
    expect(answered.data).toMatchObject({ title: 'Sunday shift', status: 'answered' });
  });
});
