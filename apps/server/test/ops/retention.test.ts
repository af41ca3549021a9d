import { expect, test } from 'vitest';
import type { Outsider } from '#testing/database';
import { useHub } from '#testing/hub';

// The shortest retention sets the pace, so both replicas prune every 25 ms, racing each other.
const hub = useHub({
  replicas: 2,
  env: { TRANSIENT_RETENTION: '50ms', NOTIFICATION_RETENTION: '30d', REPORT_EVERY_MS: '100' },
});

const LONG_AGO = '2001-01-01T00:00:00.000Z';

const count = async (db: Outsider, rows: string) =>
  Number((await db.query(`SELECT count(*) AS n FROM ${rows}`))[0].n);

/** As a writer would, so that it is one moment for both replicas. */
async function age(db: Outsider, update: string) {
  await db.takeWriteLock();
  await db.query(update);
  await db.query('COMMIT');
}

test('old notifications leave history, counts, tags, search and unread; the rest stay right', async () => {
  const org = await hub.org();
  const db = hub.database.connect();
  const reader = await org.user('viewer');
  const draft = (title: string) => (index: number) => ({
    title,
    tags: ['parcel', title],
    priority: index % 2 ? 'high' : 'low',
    ...(index % 5 === 0
      ? { channel: null, recipient: reader.id }
      : { channel: `dock-${index % 2}` }),
  });
  const old = await org.admin.publishMany(1200, draft('stale'));
  const lastOld = await org.admin.publish({ channel: 'dock-0', title: 'stale' });
  const fresh = await org.admin.publishMany(10, draft('fresh'));
  for (const [read, raised, withdrawn] of [old, fresh]) {
    await reader.must('POST', `/api/inbox/${read.id}/read`);
    await org.admin.must('PATCH', `/api/notifications/${raised.id}`, { priority: 'critical' });
    await org.admin.must('PATCH', `/api/notifications/${withdrawn.id}`, { status: 'withdrawn' });
  }
  await expect.poll(() => reader.titles('/api/notifications?q=stale')).not.toEqual([]);

  const pruned = `seq <= ${parseInt(lastOld.cursor)}`;
  await age(db, `UPDATE rowcast_notifications SET created_at = '${LONG_AGO}' WHERE ${pruned}`);
  await org.admin
    .on(hub.replicas[1])
    .publish({ channel: 'dock-1', title: 'fresh', tags: ['parcel'] });
  await expect.poll(() => count(db, `rowcast_notifications WHERE ${pruned}`)).toBe(0);

  for (const filter of ['', '&tag=parcel', '&q=fresh']) {
    await expect
      .poll(() => org.admin.titles(`/api/notifications?scope=org${filter}`))
      .toEqual(Array(11).fill('fresh'));
  }
  expect(await reader.titles('/api/notifications?q=stale')).toEqual([]);
  expect((await reader.get(`/api/notifications/${lastOld.id}`)).status).toBe(404);
  expect((await reader.get('/api/channels')).data).toMatchObject([
    { name: 'dock-0', notificationCount: 4 },
    { name: 'dock-1', notificationCount: 5 },
  ]);
  expect((await reader.get('/api/inbox/count')).data).toEqual({ unread: 9 });
  expect(await reader.titles('/api/inbox?state=unread')).toHaveLength(9);
  for (const table of ['tags', 'tally', 'tally_corrections', 'item_states', 'deliveries']) {
    expect(await count(db, `rowcast_${table} WHERE ${pruned}`), table).toBe(0);
  }
});

test('a pruned feed resets older cursors, resumes the rest, and leaves history and receipts alone', async () => {
  const { admin } = await hub.org();
  const db = hub.database.connect();
  const live = await admin.on(hub.replicas[1]).socket({ channel: 'general' });
  const publishOnce = () =>
    admin.post(
      '/api/notifications',
      { channel: 'other', title: '"Once"' },
      { 'idempotency-key': 'k' },
    );
  const original = await publishOnce();
  const first = await admin.publish({ title: 'first' });
  await admin.publishMany(1100, () => ({ channel: 'other' }));
  const lastExpired = await admin.publish({ title: 'last expired' });
  await live.hears(lastExpired);
  await (await admin.socket({ channel: 'general' })).close();

  const id = parseInt(lastExpired.cursor);
  await age(db, `UPDATE rowcast_feed SET created_at = 0 WHERE id <= ${id}`);
  const kept = await admin.publish({ title: 'kept' });
  await expect.poll(() => count(db, `rowcast_feed WHERE id < ${id}`)).toBe(0);

  const late = await admin.socket({ channel: 'general', since: first.cursor });
  expect(await late.next('reset')).toMatchObject({ reason: 'pruned' });
  const current = await admin.socket({ channel: 'general', since: lastExpired.cursor });
  await Promise.all([current.hears(kept), live.hears(kept)]);
  expect(current.titles).toEqual(['kept']);
  expect(live.ofType('reset')).toEqual([]);
  expect((await admin.get(`/api/notifications/${first.id}`)).status).toBe(200);
  expect((await publishOnce()).body).toEqual({
    ...original.body,
    meta: { ...original.meta, replayed: true },
  });
});

test('an idempotency key is forgotten once it has expired, and not before', async () => {
  const { admin } = await hub.org();
  const db = hub.database.connect();
  const publish = async (key: string) => {
    const draft = { channel: 'general', title: key };
    return (await admin.post('/api/notifications', draft, { 'idempotency-key': key })).data.id;
  };
  const [expired, recent] = [await publish('expired'), await publish('recent')];
  await age(
    db,
    `UPDATE rowcast_receipts SET created_at = '${LONG_AGO}' WHERE request NOT LIKE '% recent'`,
  );
  await expect.poll(() => count(db, 'rowcast_receipts')).toBe(1);
  expect(await publish('recent')).toBe(recent);
  expect(await publish('expired')).not.toBe(expired);
});

test('old audit entries go, and newer ones stay', async () => {
  const org = await hub.org();
  const db = hub.database.connect();
  await org.key();
  const [{ id: lastOld }] = await db.query('SELECT max(id) AS id FROM rowcast_audit');
  const key = await org.key();
  await age(db, `UPDATE rowcast_audit SET created_at = '${LONG_AGO}' WHERE id <= ${lastOld}`);
  await expect
    .poll(async () => (await org.admin.get('/api/audit')).data)
    .toMatchObject([{ action: 'key.created', target: key.id }]);
});

test('a dead replica ages out with its presence and traffic; the living stay', async () => {
  const org = await hub.org();
  const db = hub.database.connect();
  const doomed = hub.replicas[1];
  await org.admin.on(doomed).socket();
  const presence = `rowcast_presence WHERE org = '${org.slug}'`;
  await expect.poll(() => count(db, presence)).toBe(1);
  await doomed.stop('SIGKILL');

  const [{ id: lastOld }] = await db.query('SELECT max(id) AS id FROM rowcast_traffic');
  await age(db, `UPDATE rowcast_traffic SET created_at = '${LONG_AGO}' WHERE id <= ${lastOld}`);
  await age(
    db,
    `UPDATE rowcast_replicas SET seen_at = 0 WHERE id IN (SELECT replica FROM ${presence})`,
  );
  await expect.poll(() => count(db, 'rowcast_replicas')).toBe(1);
  expect(await count(db, presence)).toBe(0);
  await expect.poll(() => count(db, `rowcast_traffic WHERE created_at = '${LONG_AGO}'`)).toBe(0);
  expect((await hub.operator.get('/api/ops/replicas')).data).toMatchObject([
    { status: 'up', process: { pid: hub.replicas[0].child.pid } },
  ]);
});
