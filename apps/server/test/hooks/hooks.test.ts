import { once } from 'node:events';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { useSharedHub } from '#testing/hub';
import { alert, group, newHook } from './support.js';

const hub = useSharedHub();
const DAY_MS = 86_400_000;

/** A request whose headers are sent, and whose body is not. */
function started(url: string, length: number) {
  const sending = request(url, { method: 'POST', headers: { 'content-length': length } });
  sending.flushHeaders();
  return { sending, status: once(sending, 'response').then(([it]) => it.statusCode) };
}

test('a hook publishes to its channel under its name, by POST and PUT, on any replica', async () => {
  const hook = await newHook(hub);
  const listener = await hook.admin.socket({ channel: 'alerts' });
  expect(hook.url).toMatch(new RegExp(`^${hub.url}/hooks/rch_[0-9a-f]{48}$`));

  const { status, body } = await hook.send({ title: 'One', channel: 'other', recipient: 'x' });
  await hub.anonymous.on(hub.replicas[1]).must('PUT', hook.path, 'Two');
  await hook.send(undefined);
  expect([status, body]).toEqual([200, 'ok']);
  const all = await hook.published();
  expect(all).toMatchObject(
    ['One', 'Two', 'Monitoring'].map((title) => ({
      title,
      channel: 'alerts',
      sender: { id: hook.id, name: 'Monitoring' },
    })),
  );
  await listener.hears(all[1]);
  await listener.close();
});

test('its secret is no credential, and is in no list, audit entry, row, log or notification', async () => {
  const hook = await newHook(hub);
  await hook.send({ zen: 'Hello', hook: { config: { url: hook.url } } });
  await hook.send('broken', { 'content-encoding': 'gzip' });
  await hub.anonymous.get(hook.path);
  await hub.anonymous.post(`${hook.path}/%`);
  const me = await hub.anonymous.get('/api/auth/me', { authorization: `Bearer ${hook.secret}` });
  expect(me.status).toBe(401);
  const listed = await hook.listed();
  const rows = await hub.database.connect().query('SELECT * FROM rowcast_hooks');
  const { headers } = await hook.admin.must('DELETE', `/api/hooks/${hook.id}`);
  await hub.replicas[0].prints(new RegExp(headers.get('x-request-id')!));

  const { data: audit } = await hook.admin.get('/api/audit');
  expect(audit.slice(0, 2)).toMatchObject(
    ['hook.deleted', 'hook.created'].map((action) => ({
      action,
      target: hook.id,
      details: { name: 'Monitoring', channel: 'alerts' },
    })),
  );
  const seen = [listed, rows, audit, await hook.published(), hub.replicas[0].output];
  expect(JSON.stringify(seen)).not.toContain(hook.secret.slice(4, 16));
  expect((await hook.send('Late')).status).toBe(404);
});

test('an unknown secret is refused before its body arrives', async () => {
  const { sending, status } = started(`${hub.url}/hooks/rch_unknown`, 100_000);
  expect(await status).toBe(404);
  sending.destroy();
});

test('it publishes to a private channel, which only members hear', async () => {
  const hook = await newHook(hub);
  await hook.admin.must('PATCH', '/api/channels/alerts', { visibility: 'private' });
  const [inside, outside] = [await hook.org.user(), await hook.org.user()];
  await hook.admin.must('PUT', `/api/channels/alerts/members/${inside.id}`);
  await hook.send('Quiet');
  expect(await inside.titles('/api/inbox')).toEqual(['Quiet']);
  expect(await outside.titles('/api/inbox')).toEqual([]);
});

test('it dies with its channel, also for a request that is under way', async () => {
  const hook = await newHook(hub);
  const { sending, status } = started(hook.url, 4);
  await hook.send('Before');
  await hook.admin.must('DELETE', '/api/channels/alerts');
  sending.end('Late');
  expect([await status, (await hook.send('After', {}, 1)).status]).toEqual([404, 404]);
  expect((await hook.admin.get('/api/hooks')).data).toEqual([]);
  expect((await hook.admin.get('/api/channels?scope=org')).data).toEqual([]);
});

test('it dies with its org, and leaves no row', async () => {
  const hook = await newHook(hub);
  await hook.send(group(alert('a')));
  await hub.operator.must('DELETE', `/api/orgs/${hook.org.slug}`);
  expect((await hook.send('After', {}, 1)).status).toBe(404);
  const database = hub.database.connect();
  for (const table of ['rowcast_hooks', 'rowcast_hook_digests']) {
    const left = () => database.query(`SELECT 1 FROM ${table} WHERE org = '${hook.org.slug}'`);
    await expect.poll(left).toEqual([]);
  }
});

test('every replica learns of its last use and last error', async () => {
  const hook = await newHook(hub);
  expect(await hook.listed()).toMatchObject({ lastUsedAt: null, lastError: null });
  expect((await hook.send(gzipSync('x'.repeat(2 << 20)))).status).toBe(413);
  await hook.send('Fine');
  const listed = await hook.listed();
  expect(listed.lastError).toBe('The body must be at most 1048576 bytes, decompressed.');
  expect(listed.lastUsedAt >= listed.lastErrorAt).toBe(true);
  await expect.poll(() => hook.listed(1)).toEqual(listed);
});

test('each alert is published once, however its group changes and whichever replica is asked', async () => {
  const hook = await newHook(hub);
  const groups = [['a'], ['a', 'b'], ['b', 'c', 'b'], ['c', 'a']];
  const responses = await Promise.all(
    [...groups, ...groups, ...groups].map((names, index) =>
      hook.send(group(...names.map((name) => alert(name))), {}, index % 2),
    ),
  );
  expect(responses.filter(({ status }) => status !== 200)).toEqual([]);
  expect((await hook.published()).map(({ key }) => key).sort()).toEqual(['a', 'b', 'c']);
});

test('a resolved alert replaces the firing one, and a late retry does not bring that back', async () => {
  const hook = await newHook(hub);
  await hook.admin.publish({ channel: 'alerts', key: 'a', title: "Not the hook's" });
  await hook.send(group(alert('a')));
  await hook.send(group(alert('a', 'resolved')), {}, 1);
  await hook.send(group(alert('a')));
  const [others, firing, resolved, ...more] = await hook.published();
  expect([others.status, more]).toEqual(['open', []]);
  expect(firing).toMatchObject({ type: 'error', status: 'withdrawn', replacedBy: resolved.id });
  expect(resolved).toMatchObject({ type: 'success', status: 'open' });

  await hook.send(group(alert('a', 'firing', { startsAt: '2026-03-05T08:00:00Z' })));
  expect((await hook.published()).slice(2)).toMatchObject([
    { status: 'withdrawn' },
    { type: 'error', status: 'open' },
  ]);
});

test('an alert is remembered for 30 days after its last repeat', async () => {
  const hook = await newHook(hub);
  await hook.send(group(alert('repeated'), alert('silent')));
  const database = hub.database.connect();
  const own = `org = '${hook.org.slug}'`;
  const daysAgo = (days: number) => `'${new Date(Date.now() - days * DAY_MS).toISOString()}'`;
  await database.query(`UPDATE rowcast_hook_digests SET seen_at = ${daysAgo(29)} WHERE ${own}`);
  await hook.send(group(alert('repeated')), {}, 1);
  expect(await hook.published()).toHaveLength(2);

  await database.query(`
    UPDATE rowcast_hook_digests SET seen_at = ${daysAgo(31)} WHERE ${own} AND seen_at < ${daysAgo(1)}`);
  const kept = () => database.query(`SELECT 1 FROM rowcast_hook_digests WHERE ${own}`);
  await expect.poll(kept, { timeout: 40_000 }).toHaveLength(1);
});

test('a delivery id tells a retry, for that hook alone', async () => {
  const hook = await newHook(hub);
  const second = await hook.admin.must('POST', '/api/hooks', { name: 'Two', channel: 'alerts' });
  for (const replica of [0, 1]) {
    await hook.send('Identified', { 'webhook-id': '7' }, replica);
    await hook.send('Not identified', {}, replica);
  }
  await hub.anonymous.post(new URL(second.data.url).pathname, 'Other', { 'webhook-id': '7' });
  expect((await hook.published()).map(({ title }) => title)).toEqual([
    'Identified',
    'Not identified',
    'Not identified',
    'Other',
  ]);
});

test('what no engine could store as it came is published all the same', async () => {
  const hook = await newHook(hub, { title: 'Order {{order.id}}', message: '{{note}}' });
  const deep = `${'['.repeat(50_000)}${']'.repeat(50_000)}`;
  const json = `{"order":{"id":12345678901234567890},"note":"a\\u0000b\\ud800","deep":${deep}}`;
  expect((await hook.send(json)).status).toBe(200);
  expect(await hook.published()).toMatchObject([
    {
      title: 'Order 12345678901234567890',
      message: 'a\ufffdb\ufffd',
      data: { order: { id: '12345678901234567890' }, _cut: true },
    },
  ]);
});
