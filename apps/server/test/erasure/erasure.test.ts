import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { ENGINE } from '#testing/database';
import { PASSWORD, useHub } from '#testing/hub';
import { joystick, klaxon, socketIo } from '../compat/clients.js';
import { setUp } from '../plain-sql/support.js';

const hub = useHub({ replicas: 2 });

/** FTS5 stores only the end of a word that starts like its neighbour, so the end is looked for. */
function newSecret() {
  const trace = randomBytes(8).toString('hex');
  return { word: `zzzzzzzz${randomBytes(4).toString('hex')}${trace}`, trace };
}

async function tablesWith(text: string, column?: string) {
  const db = hub.database.connect();
  const tables = await db.query(
    ENGINE === 'sqlite'
      ? `SELECT name FROM sqlite_schema WHERE type = 'table' AND sql NOT LIKE 'CREATE VIRTUAL%'`
      : `SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public'`,
  );
  const holds = (value) =>
    (Buffer.isBuffer(value) ? value.toString('latin1') : String(value)).includes(text);
  const found = [];
  for (const { name } of tables) {
    const rows = await db.query(`SELECT * FROM ${name}`);
    if (rows.some((row) => (column ? row[column] === text : Object.values(row).some(holds))))
      found.push(name);
  }
  return found;
}

const finished = () =>
  expect.poll(() => hub.database.kept().query('SELECT 1 FROM rowcast_erasures')).toEqual([]);

/** A notification with the word in every field, which is published twice over, edited, answered and indexed. */
async function plant(sender: Api, word: string, fields: object) {
  const draft = {
    ...{ title: word, message: word, source: word, key: word, tags: [word], data: { word } },
    ...{ url: `/${word}`, form: { fields: [{ name: 'why', type: 'text', label: word }] } },
    ...fields,
  };
  const repeat = () =>
    sender.post('/api/notifications', draft, { 'idempotency-key': word.slice(0, 16) });
  const { data } = await repeat();
  await sender.must('PATCH', `/api/notifications/${data.id}`, { message: `${word} edited` });
  await sender.must('POST', `/api/notifications/${data.id}/answer`, { values: { why: word } });
  expect(await sender.titles(`/api/notifications?q=${word}`)).toEqual([word]);
  return { id: data.id, repeat };
}

/** All that the caller can get by resuming from the cursor on the second replica, or by any list. */
async function everythingFor(caller: Api, since: string) {
  const api = caller.on(hub.replicas[1]);
  const socket = await api.socket({ channel: '*', since });
  const stream = await api.stream(`since=${since}`);
  const io = await socketIo(api, { auth: { token: api.token, since } });
  const pushed = [await klaxon(api), await joystick(api)];
  const last = await api.publish({ recipient: api.id });
  await Promise.all([socket.hears(last), stream.hears(last)]);
  for (const client of [io, ...pushed]) await expect.poll(() => client.ids()).toContain(last.id);
  await Promise.all([socket.close(), stream.close()]);
  expect(socket.ofType('reset')).toEqual([]);
  const lists = [];
  for (const path of [
    '/api/notifications',
    '/api/inbox?state=all',
    '/api/collections/notifications/records',
    '/api/notificaciones/recibidas',
    '/api/channels',
  ]) {
    lists.push((await api.must('GET', path)).body);
  }
  return JSON.stringify([
    socket.frames,
    stream.frames,
    io.named('notification'),
    pushed.map((it) => it.frames),
    lists,
  ]);
}

const unread = async (api: Api) => (await api.must('GET', '/api/inbox/count')).data.unread;

test('a deleted notification is in no table and on no transport, and its neighbours are as before', async () => {
  const org = await hub.org();
  const [sender, reader] = [await org.user(), await org.user()];
  const live = await reader.on(hub.replicas[1]).socket({ inbox: true });
  const since = live.cursor!;
  const [{ word, trace }, kept] = [newSecret(), newSecret()];
  const doomed = await plant(sender, word, { channel: 'general' });
  await plant(sender, kept.word, { channel: 'general' });
  const notifications = [word, kept.word].map((title) => ({ channel: 'general', title }));
  const batch = () =>
    sender.post('/api/notifications/batch', { notifications }, { 'idempotency-key': 'batch' });
  const [second] = (await batch()).data;
  await reader.must('POST', `/api/inbox/${second.id}/read`);
  expect(await everythingFor(reader, since)).toContain(trace);
  expect(await tablesWith(trace)).toContain(
    ENGINE === 'sqlite' ? 'rowcast_search_words_data' : 'rowcast_search',
  );
  const before = await unread(reader);

  expect((await reader.delete(`/api/notifications/${doomed.id}`)).status).toBe(403);
  await sender.must('DELETE', `/api/notifications/${doomed.id}`);
  await org.admin.must('DELETE', `/api/notifications/${second.id}`);
  expect(await unread(reader)).toBe(before - 1);
  const heard = await live.next((it) => it.id === doomed.id && it.data.status === 'withdrawn');
  expect(heard).toMatchObject({ kind: 'item.updated', data: { title: '', form: null } });

  const left = await everythingFor(reader, since);
  expect([left.includes(trace), left.includes(kept.trace)]).toEqual([false, true]);
  await finished();
  expect(await tablesWith(trace)).toEqual([]);
  expect(await reader.titles(`/api/notifications?q=${kept.word}`)).toHaveLength(2);
  expect((await reader.get('/api/channels')).data).toMatchObject([{ notificationCount: 2 }]);
  expect((await sender.delete(`/api/notifications/${doomed.id}`)).status).toBe(404);

  const again = await doomed.repeat();
  expect(again.body).toMatchObject({
    data: { id: doomed.id, title: '' },
    meta: { replayed: true },
  });
  expect((await batch()).data.map((it) => it.title)).toEqual(['', kept.word]);
  expect(await everythingFor(reader, again.meta.cursor)).toContain(kept.trace);
  expect((await org.admin.get('/api/audit?action=notification.deleted')).data).toMatchObject([
    { target: second.id, actorId: org.admin.id },
    { target: doomed.id, actorId: sender.id },
  ]);
});

test("a deleted private channel's past shows in no new one of that name", async () => {
  const [org, neighbour] = [await hub.org(), await hub.org()];
  const [member, outsider] = [await org.user(), await org.user()];
  await org.privateChannel('board', member);
  const live = await member.on(hub.replicas[1]).socket({ inbox: true });
  const since = live.cursor!;
  const { word, trace } = newSecret();
  const planted = await plant(member, word, { channel: 'board' });
  await member.post(
    '/api/notify',
    { channel: 'board', payload: word },
    { 'idempotency-key': 'bare' },
  );
  await member.publishMany(450, () => ({ channel: 'board', title: word }));
  await member.must('PUT', '/api/inbox/preferences', {
    channels: [{ channel: 'board', muted: true }],
  });
  await member.publish({ channel: 'yard', title: 'Kept' });
  await neighbour.admin.publish({ channel: 'board', title: 'Theirs' });
  // This leaves the rows in the second replica's memory.
  expect(await everythingFor(outsider, since)).not.toContain(trace);

  await org.admin.must('DELETE', '/api/channels/Board');
  await finished();
  await live.next((it) => it.kind === 'bulk.updated' && it.data.action === 'delete');
  expect((await org.admin.delete('/api/channels/board')).status).toBe(404);
  await outsider.publish({ channel: 'board', title: 'New' });
  expect([await member.titles('/api/inbox'), await unread(member)]).toEqual([['New', 'Kept'], 2]);
  for (const caller of [outsider, member])
    expect(await everythingFor(caller, since)).not.toContain(trace);
  expect(await tablesWith(trace)).toEqual([]);
  expect((await planted.repeat()).data).toMatchObject({ id: planted.id, title: '' });
  expect((await outsider.get('/api/channels')).data).toContainEqual(
    expect.objectContaining({ name: 'board', visibility: 'open', notificationCount: 1 }),
  );
  expect(await neighbour.admin.titles('/api/inbox')).toEqual(['Theirs']);
  expect((await org.admin.get('/api/audit?action=channel.deleted')).data).toMatchObject([
    { target: 'board' },
  ]);
});

test('a deletion that its replica left unfinished hides the past, and another replica finishes it', async () => {
  const { org, db } = await setUp(hub);
  const { word, trace } = newSecret();
  await org.admin.publish({ channel: 'old', title: word });
  // What the first transaction of a deletion leaves, without the row that wakes the replicas.
  await db.query(`UPDATE rowcast_channels SET visibility = 'private' WHERE org = ?`, org.slug);
  await db.query(
    `INSERT INTO rowcast_erasures VALUES ('left', ?, 'channel', 'old', 0, (SELECT max(id) FROM rowcast_feed), 0, 0)`,
    org.slug,
  );
  expect((await org.admin.get('/api/channels?scope=org')).data).toEqual([]);
  expect((await org.admin.patch('/api/channels/old', { visibility: 'open' })).status).toBe(404);
  expect((await org.admin.put(`/api/channels/old/members/${org.admin.id}`)).status).toBe(404);
  expect((await org.admin.post('/api/channels', { name: 'old' })).body.error).toMatch(
    /being deleted/,
  );
  await org.admin.publish({ channel: 'old', title: 'Meanwhile' });

  const fresh = await hub.serve();
  await finished();
  await fresh.stop();
  expect(await tablesWith(trace)).toEqual([]);
  expect([await org.admin.titles('/api/inbox'), await unread(org.admin)]).toEqual([
    ['Meanwhile'],
    1,
  ]);
});

test('a deleted org leaves no row, credential, socket or watch, and its slug starts afresh', async () => {
  const { org, db, watch, publish, socket } = await setUp(hub);
  const neighbour = await hub.org();
  const { word, trace } = newSecret();
  const [user, key] = [await org.user('member', { username: word }), await org.key()];
  await org.privateChannel(word, user);
  await plant(user, word, { channel: word });
  await user.must('POST', '/api/inbox/bulk', { action: 'read', all: true });
  await user.must('PUT', '/api/inbox/preferences', { channels: [{ channel: word, muted: true }] });
  await org.admin.publishMany(450, () => ({ title: word }));
  await db.query('CREATE TABLE parcels (id INTEGER PRIMARY KEY, note TEXT)');
  await watch('parcels');
  const remote = await key.on(hub.replicas[1]).socket({ channel: '*' });
  await neighbour.admin.publish({ title: 'Theirs' });

  expect((await hub.operator.delete('/api/orgs/default')).status).toBe(409);
  await hub.operator.must('DELETE', `/api/orgs/${org.slug}`);
  expect([(await socket.closed).code, (await remote.closed).code]).toEqual([4401, 4401]);
  for (const caller of [user, key]) expect((await caller.get('/api/auth/me')).status).toBe(401);
  await expect(publish({ channel: 'a', title: 'Late' })).rejects.toThrow('org is not the slug');
  await finished();
  await db.query(`INSERT INTO parcels VALUES (1, '${word}')`);
  await db.query('DELETE FROM parcels');
  expect(await tablesWith(trace)).toEqual([]);
  // Replicas may yet report the traffic and presence of its last seconds, which expire by themselves.
  const owned = (await tablesWith(org.slug, 'org')).filter((it) => !/traffic|presence/.test(it));
  expect(owned).toEqual(['rowcast_feed']);
  expect((await hub.operator.delete(`/api/orgs/${org.slug}`)).status).toBe(404);
  expect((await hub.operator.get('/api/audit?action=org.deleted')).data).toMatchObject([
    { target: org.slug },
  ]);

  const credentials = { email: 'new@example.com', password: PASSWORD };
  await hub.operator.must('POST', '/api/orgs', { slug: org.slug, admin: credentials });
  const admin = await hub.login({ ...credentials, org: org.slug });
  expect(await everythingFor(admin, socket.frames.find((it) => it.cursor).cursor)).not.toContain(
    trace,
  );
  const heard = await admin.on(hub.replicas[1]).socket({ channel: word });
  await heard.hears(await admin.publish({ channel: word }));
  expect(await neighbour.admin.titles('/api/notifications?q=theirs')).toEqual(['Theirs']);
});
