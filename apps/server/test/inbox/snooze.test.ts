import { expect, test } from 'vitest';
import { useSharedHub } from '#testing/hub';

const hub = useSharedHub();

const LATER = '2099-01-01T00:00:00.000Z';

async function setUp() {
  const org = await hub.org();
  const me = await org.user('viewer');
  const { id } = await org.admin.publish({ title: 'Call back' });
  const unread = async (who = me) => (await who.get('/api/inbox/count')).data.unread;
  const snooze = (until: unknown, target = id) => me.post(`/api/inbox/${target}/snooze`, { until });
  return { org, me, id, unread, snooze };
}

test('it leaves one inbox, and comes back unread once although all was read and archived', async () => {
  const { org, me, id, unread, snooze } = await setUp();
  const socket = await me.on(hub.replicas[1]).socket({ inbox: true });

  expect((await snooze(LATER)).data.state).toMatchObject({ snoozedUntil: LATER });
  expect(await socket.next('event')).toMatchObject({
    kind: 'item.snoozed',
    id,
    data: { snoozedUntil: LATER, unreadChange: -1 },
  });
  expect(await me.titles('/api/inbox')).toEqual([]);
  expect(await me.titles('/api/inbox?state=snoozed')).toEqual(['Call back']);
  expect([await unread(), await unread(org.admin)]).toEqual([0, 1]);

  for (const action of ['read', 'archive'])
    await me.must('POST', '/api/inbox/bulk', { action, all: true });
  const until = Date.now() + 1500;
  expect((await snooze(until)).status).toBe(200);
  const woken = () => socket.ofType('event').filter(({ kind }) => kind === 'item.unsnoozed');
  await expect.poll(woken).toHaveLength(1);

  expect(Date.now()).toBeGreaterThanOrEqual(until);
  expect(await me.titles('/api/inbox?state=unread')).toEqual(['Call back']);
  expect(await me.titles('/api/inbox?state=snoozed')).toEqual([]);
  expect(await unread()).toBe(1);
  await me.must('POST', `/api/inbox/${id}/unsnooze`);
  await org.admin.publish();
  await socket.next('notification');
  expect(woken().map(({ data }) => data)).toEqual([
    { delivered: true, read: false, dismissed: false, archived: false, unreadChange: 1 },
  ]);
});

test('a time that is missing, unreadable or past is refused by name', async () => {
  const { snooze, unread } = await setUp();
  for (const until of [undefined, '', 'soon', '2099-02-30', '2020-01-01', true, {}]) {
    const { status, meta } = await snooze(until);
    expect([status, Object.keys(meta.fields)]).toEqual([400, ['until']]);
  }
  expect(await unread()).toBe(1);
});

test('an account has at most 1,000 snoozed, and may still change their times', async () => {
  const { org, me, id, snooze, unread } = await setUp();
  await org.admin.publishMany(1000);
  await hub.database.query(
    `INSERT INTO rowcast_snoozes (org, account_id, seq, due_at)
    SELECT org, ?, seq, 4070908800000 FROM rowcast_notifications WHERE org = ? AND id <> ?`,
    ...[me.id, org.slug, id],
  );
  expect(await unread()).toBe(1);
  expect((await snooze(LATER)).status).toBe(409);
  const [other] = (await me.get('/api/inbox?state=snoozed')).data;
  expect((await snooze(LATER, other.id)).status).toBe(200);

  await org.admin.must('DELETE', `/api/users/${me.id}`);
  for (const table of ['rowcast_snoozes', 'rowcast_outbox'])
    expect(await hub.database.query(`SELECT 1 FROM ${table} WHERE org = ?`, org.slug)).toEqual([]);
});
