import { expect, test } from 'vitest';
import { ADMIN, useHub } from '#testing/hub';

const hub = useHub({ env: { WRITE_TIMEOUT_MS: '3000', STUCK_AFTER_MS: '1000' } });

test('while another process holds the write lock, reads and logins go on and publishes wait or get 503', async () => {
  const { operator } = hub;
  const before = await operator.publish({ title: 'Findable' });
  const db = hub.database.connect();
  await db.query('BEGIN IMMEDIATE');
  const refused = operator.post('/api/notifications', { channel: 'general', title: 'Refused' });
  await expect
    .poll(async () => (await operator.get('/ready')).body.error)
    .toBe('The database is not taking writes.');

  // All of these finish while the lock is held, so none of them waits for it.
  const signedIn = await hub.login(ADMIN);
  expect(
    (await hub.anonymous.post('/api/auth/login', { ...ADMIN, password: 'wrong' })).status,
  ).toBe(401);
  expect((await signedIn.get('/api/notifications')).data[0].id).toBe(before.id);
  expect((await signedIn.get('/api/notifications?q=findable')).status).toBe(200);
  const socket = await signedIn.socket({ channel: 'general' });
  const { status, headers } = await refused;
  expect([status, headers.get('retry-after')]).toEqual([503, '1']);

  socket.send({ type: 'publish', data: { channel: 'general', title: 'Waited' } });
  await socket.settle();
  await db.query('COMMIT');
  await socket.hears((await socket.next('published')).data);
  expect(socket.titles).toEqual(['Waited']);
  await expect.poll(async () => (await operator.get('/ready')).status).toBe(200);
});

test('after pruning everything and a VACUUM, ids do not go back', async () => {
  const socket = await hub.operator.socket({ channel: 'general' });
  const before = await hub.operator.publish();
  await socket.hears(await hub.operator.publish({ transient: true }));
  const db = hub.database.connect();
  const [{ highest }] = await db.query('SELECT max(id) AS highest FROM rowcast_feed');
  await db.query(`DELETE FROM rowcast_feed WHERE id <> ${parseInt(before.cursor)}`);
  await db.query('VACUUM');

  const after = await hub.operator.publish();
  expect(parseInt(after.cursor)).toBeGreaterThan(highest);
  await socket.hears(after);
  expect(socket.ofType('reset')).toEqual([]);
});
