import { expect, test } from 'vitest';
import { useHub } from '#testing/hub';
import { connect, connectRaw, PG_ENV } from './clients.js';

const hub = useHub({ replicas: 2, env: { ...PG_ENV, MAX_BUFFERED_BYTES: '64KiB' } });
// Accounts are managed through the first replica, so the second learns of changes from the feed.
const open = (account) => connect(hub.replicas[1], account);

test('the password selects the org, whatever the user and database are called', async () => {
  const [north, south] = [await hub.org(), await hub.org()];
  const [ours, theirs] = [await open(await north.key()), await open(await south.user())];
  await Promise.all([ours.query('LISTEN orders'), theirs.query('LISTEN orders')]);
  await ours.query("NOTIFY orders, 'north'");
  await theirs.query("NOTIFY orders, 'south'");
  expect(await ours.settled()).toEqual([['orders', 'north']]);
  expect(await theirs.settled()).toEqual([['orders', 'south']]);
});

test('a wrong password is 28P01 and is not logged', async () => {
  await expect(open({ token: 'not-a-credential' })).rejects.toMatchObject({ code: '28P01' });
  const { token } = await (await hub.org()).key();
  await expect(open({ token: `${token}x` })).rejects.toMatchObject({ code: '28P01' });
  expect(hub.replicas[1].output).not.toContain(token);
});

test('a viewer listens but cannot notify', async () => {
  const org = await hub.org();
  const viewer = await open(await org.key('viewer'));
  await viewer.query('LISTEN a');
  expect(await viewer.refusal('NOTIFY a')).toBe('42501');
  await org.admin.must('POST', '/api/notify', { channel: 'a', payload: 'for all' });
  expect(await viewer.settled()).toEqual([['a', 'for all']]);
});

test('a private channel is for its members, and a refusal undoes the whole transaction', async () => {
  const org = await hub.org();
  const insider = await org.key();
  await org.privateChannel('payroll', insider);
  const [member, outsider] = [await open(insider), await open(await org.key())];
  await member.query('LISTEN payroll; LISTEN lobby');

  expect(await outsider.refusal('LISTEN lobby; NOTIFY lobby; LISTEN "Payroll"')).toBe('42501');
  expect(await outsider.refusal('LISTEN lobby; NOTIFY lobby; NOTIFY payroll')).toBe('42501');
  expect(await outsider.refusal('LISTEN "*"')).toBe('22023');
  expect(await outsider.refusal('LISTEN " @Inbox"')).toBe('22023');
  await member.query("NOTIFY payroll, 'secret'; NOTIFY lobby, 'open'");
  expect(await member.settled()).toEqual([
    ['payroll', 'secret'],
    ['lobby', 'open'],
  ]);
  expect([await outsider.channels(), outsider.heard]).toEqual([[], []]);
});

test('who is removed from a channel inside a transaction neither hears nor sends on it', async () => {
  const org = await hub.org();
  const key = await org.key();
  await org.privateChannel('payroll', key);
  const [member, admin] = [await open(key), await open(org.admin)];
  await admin.query('LISTEN payroll');
  await member.query('LISTEN payroll');
  await member.query("BEGIN; LISTEN lobby; NOTIFY payroll, 'late'");

  await org.admin.must('DELETE', `/api/channels/payroll/members/${key.id}`);
  await admin.query("NOTIFY payroll, 'after'");
  expect(await member.refusal('COMMIT')).toBe('42501');
  expect([await member.channels(), member.heard]).toEqual([['payroll'], []]);
  expect(await admin.settled()).toEqual([['payroll', 'after']]);
});

test('revoking a key ends its connections, and their open transactions with them', async () => {
  const org = await hub.org();
  const key = await org.key();
  const [idle, busy, admin] = [await open(key), await open(key), await open(org.admin)];
  await Promise.all([idle.query('LISTEN a'), admin.query('LISTEN a')]);
  await busy.query("BEGIN; NOTIFY a, 'never'");

  await org.admin.must('DELETE', `/api/keys/${key.id}`);
  await admin.query("NOTIFY a, 'after'");
  await expect.poll(() => [idle, busy].map((it) => it.errors[0]?.code)).toEqual(['28000', '28000']);
  expect(idle.heard).toEqual([]);
  expect(await admin.settled()).toEqual([['a', 'after']]);
  await expect(open(key)).rejects.toMatchObject({ code: '28P01' });
});

test('a stalled reader and a long transaction hold up nobody, and then get everything', async () => {
  const key = await (await hub.org()).key();
  const stalled = await connectRaw(hub.replicas[1], key);
  const [healthy, inTransaction] = [await open(key), await open(key)];
  await Promise.all([stalled, healthy, inTransaction].map((it) => it.query('LISTEN "Bulk"')));
  stalled.socket.pause();
  await inTransaction.query('BEGIN');

  // 12 MB: past the kernel's buffers, and past the rows that a replica keeps in memory.
  const payloads = Array.from({ length: 1500 }, (_, index) => String(index).padEnd(7900));
  for (let start = 0; start < payloads.length; start += 100) {
    await healthy.query(
      payloads
        .slice(start, start + 100)
        .map((it) => `NOTIFY bulk, '${it}'`)
        .join(';'),
    );
  }
  const expected = payloads.map(Number);
  expect(healthy.heard.map(([, payload]) => Number(payload))).toEqual(expected);
  expect([stalled.notifications, inTransaction.heard]).toEqual([[], []]);

  await inTransaction.query('COMMIT');
  expect(inTransaction.heard.map(([, payload]) => Number(payload))).toEqual(expected);
  stalled.socket.resume();
  await stalled.query('');
  expect(stalled.notifications.map((it) => Number(it.payload))).toEqual(expected);
});

test('a listener that is in and out of transactions under load hears each notify once, in order', async () => {
  const key = await (await hub.org()).key();
  const listener = await connectRaw(hub.replicas[1], key);
  const sender = await connect(hub.replicas[0], key);
  await listener.query('LISTEN a');

  const sent = Array.from({ length: 200 }, (_, index) => String(index));
  let isSending = true;
  const sending = (async () => {
    for (const payload of sent) await sender.query(`NOTIFY a, '${payload}'`);
  })().finally(() => (isSending = false));
  while (isSending) {
    await listener.query('BEGIN; LISTEN b');
    const heard = listener.notifications.length;
    await listener.query('UNLISTEN a; LISTEN a');
    expect(listener.notifications).toHaveLength(heard);
    await listener.query('COMMIT; UNLISTEN a; COMMIT; LISTEN a; UNLISTEN b');
  }
  await sending;
  await listener.query('');
  expect(listener.notifications.map((it) => it.payload)).toEqual(sent);
});

test('a listener whose rows were pruned is closed, and not left with a silent gap', async () => {
  const key = await (await hub.org()).key();
  const [listener, sender] = [await open(key), await open(key)];
  await listener.query('LISTEN a');
  await listener.query('BEGIN');
  // More than a replica keeps in memory.
  for (let round = 0; round < 4; round++) {
    const notify = (_, index) => `NOTIFY a, '${String(index).padEnd(7900)}'`;
    await sender.query(Array.from({ length: 100 }, notify).join(';'));
  }
  // A listener's query waits for its replica, which must have read the rows before they go.
  await sender.query('LISTEN other');
  await hub.database
    .connect()
    .query('DELETE FROM rowcast_feed WHERE id < (SELECT max(id) FROM rowcast_feed)');

  // The farewell comes just before the query's end, or just after it.
  await listener.query('COMMIT').catch((error) => listener.errors.unshift(error));
  await expect.poll(() => listener.errors[0]?.code).toBe('55000');
  expect(listener.heard).toEqual([]);
});
