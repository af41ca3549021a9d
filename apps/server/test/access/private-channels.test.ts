import { beforeAll, expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { type Org, useSharedHub } from '#testing/hub';
import { listenEverywhere } from './support/listening.js';

const hub = useSharedHub();

let org: Org;
beforeAll(async () => void (org = await hub.org()));

let serial = 0;

/** A private channel with one member, and an outsider who joined the org before it had any rows. */
async function scene(outsiderRole = 'member') {
  const channel = `board-${++serial}`;
  const [member, outsider] = [await org.user(), await org.user(outsiderRole)];
  await org.privateChannel(channel, member);
  const { cursor: since } = await org.admin.publish({ title: 'Start' });
  const publishSecret = (fields = {}) => org.admin.publish({ channel, title: 'Merger', ...fields });
  return { channel, member, outsider, since, publishSecret };
}

/** All that the caller can learn of a channel and its one notification over REST. */
async function sightOf(caller: Api, { id, channel }: any) {
  const lists = async (path: string) =>
    JSON.stringify((await caller.must('GET', path)).data).includes(`"${channel}"`);
  const finds = async (path: string) => (await caller.get(path)).status !== 404;
  return {
    channels: await lists('/api/channels'),
    history: await lists('/api/notifications'),
    filter: await lists(`/api/notifications?channel=${channel}`),
    search: await lists('/api/notifications?q=merger'),
    inbox: await lists('/api/inbox'),
    inboxSearch: await lists('/api/inbox?q=merger'),
    byId: await finds(`/api/notifications/${id}`),
    delivery: await finds(`/api/notifications/${id}/delivery`),
  };
}

async function expectSight(caller: Api, secret: object, sees: boolean) {
  const sight = await sightOf(caller.on(hub.replicas[1]), secret);
  expect(sight).toEqual(Object.fromEntries(Object.keys(sight).map((way) => [way, sees])));
}

const unread = async (caller: Api) => (await caller.get('/api/inbox/count')).data.unread;

/** The rows after `since`, up to a fresh marker, on a socket and on a stream of the second replica. */
async function replayOf(caller: Api, since: string) {
  const marker = await org.admin.publish({ title: 'End' });
  const there = caller.on(hub.replicas[1]);
  const [socket, stream] = [await there.socket(), await there.stream(`since=${since}`)];
  socket.send({ type: 'subscribe_all', since });
  await Promise.all([socket.hears(marker), stream.hears(marker)]);
  expect(rowsOf(stream)).toEqual(rowsOf(socket));
  return rowsOf(socket).filter((row) => row !== 'End');
}

const rowsOf = ({ frames }: { frames: any[] }) =>
  frames
    .filter(({ type }) => ['notification', 'event', 'notify'].includes(type))
    .map((frame) => frame.kind ?? frame.payload ?? frame.data.title);

test('lists, counts and search hide it from an outsider', async () => {
  const { member, outsider, publishSecret } = await scene();
  const secret = await publishSecret();

  await expectSight(member, secret, true);
  await expectSight(outsider, secret, false);
  expect([await unread(member), await unread(outsider)]).toEqual([2, 1]);
});

test('an outsider can neither write to it nor act on its notifications', async () => {
  const { channel, outsider, publishSecret } = await scene();
  const { id } = await publishSecret({ form: { fields: [{ name: 'agree', type: 'yesno' }] } });
  const draft = { channel: ` ${channel.toUpperCase()} `, title: 'Hello' };

  const responses = [
    await outsider.post('/api/notifications', draft),
    await outsider.post('/api/notifications/batch', { notifications: [draft] }),
    await outsider.post('/api/notify', { channel }),
    await outsider.patch(`/api/notifications/${id}`, { title: 'Edited' }),
    await outsider.post(`/api/notifications/${id}/answer`, { values: { agree: true } }),
    await outsider.post(`/api/inbox/${id}/read`),
  ];
  expect(responses.map(({ status }) => status)).toEqual([403, 403, 403, 404, 404, 404]);
  const bulk = await outsider.post('/api/inbox/bulk', { action: 'read', ids: [id] });
  expect(bulk.data.skipped).toEqual([id]);
  const socket = await outsider.socket();
  socket.send({ type: 'publish', data: draft });
  expect((await socket.next('error')).code).toBe('forbidden');
});

test.for(['viewer', 'admin'])(
  'no kind of row reaches an outside %s, live or replayed',
  async (role) => {
    const { channel, member, outsider, since, publishSecret } = await scene(role);
    const inside = await listenEverywhere(hub, member);
    const outside = await listenEverywhere(hub, outsider);
    const inbox = await outsider.socket({ inbox: true });

    const { id } = await publishSecret();
    await org.admin.must('PATCH', `/api/notifications/${id}`, { title: 'Merger is off' });
    await org.admin.must('POST', '/api/notify', { channel, payload: 'bare' });
    await publishSecret({ title: 'Typing', transient: true });
    const end = await org.admin.publish({ title: 'End' });

    const owed = ['Merger', 'item.updated', 'bare'];
    for (const listener of [...inside.all, ...outside.all, inbox]) {
      await listener.hears(end);
      const isInside = inside.all.includes(listener);
      expect(rowsOf(listener)).toEqual(isInside ? [...owed, 'Typing', 'End'] : ['End']);
    }
    expect(await replayOf(member, since)).toEqual(owed);
    expect(await replayOf(outsider, since)).toEqual([]);
  },
);

test('asking for it by name is refused, and the other channels asked for work', async () => {
  const { channel, outsider, since, publishSecret } = await scene();
  await publishSecret();
  const socket = await outsider.socket({ channels: [channel, 'general'], since });
  const stream = await outsider.stream(`channel=${channel}&channel=general&since=${since}`);
  const end = await org.admin.publish({ title: 'End' });

  for (const listener of [socket, stream]) {
    await listener.hears(end);
    expect(listener.ofType('error')).toMatchObject([{ code: 'forbidden', channel }]);
    expect(listener.titles).toEqual(['End']);
  }
});

test('an admin outside it sees it only by asking for the whole org', async () => {
  const { channel, outsider: admin, publishSecret } = await scene('admin');
  const { id } = await publishSecret();
  const history = async (scope: string) =>
    (await admin.get(`/api/notifications?channel=${channel}${scope}`)).data;

  expect(await history('')).toEqual([]);
  expect(await history('&scope=org')).toMatchObject([{ id }]);
});

test('a removed member stops hearing it on every replica, and replay obeys that', async () => {
  const { channel, member, since, publishSecret } = await scene();
  const { all } = await listenEverywhere(hub, member);
  all.push(await member.on(hub.replicas[1]).socket({ channels: [channel, 'general'] }));
  const secret = await publishSecret();
  await Promise.all(all.map((listener) => listener.hears(secret)));

  await org.admin.must('DELETE', `/api/channels/${channel}/members/${member.id}`);
  await publishSecret({ title: 'After' });
  const end = await org.admin.publish({ title: 'End' });

  for (const listener of all) {
    await listener.hears(end);
    expect(listener.titles).toEqual(['Merger', 'End']);
  }
  expect(await replayOf(member, since)).toEqual([]);
  await expectSight(member, secret, false);
});

test('a new member hears it on connections that are already open, and reads its past', async () => {
  const { channel, outsider, since, publishSecret } = await scene();
  const past = await publishSecret();
  const { all } = await listenEverywhere(hub, outsider);

  await org.admin.must('PUT', `/api/channels/${channel}/members/${outsider.id}`);
  const next = await outsider.on(hub.replicas[1]).publish({ channel, title: 'Thanks' });

  await Promise.all(all.map((listener) => listener.hears(next)));
  expect(await replayOf(outsider, since)).toEqual(['Merger', 'Thanks']);
  await expectSight(outsider, past, true);
});

test.for([
  ['made private', 'PATCH', '/api/channels/closing', 'closing'],
  ['created private', 'POST', '/api/channels', 'unborn'],
])('a channel that is %s drops those who had subscribed', async ([, method, path, channel]) => {
  const exists = method === 'PATCH';
  if (exists) await org.admin.must('POST', '/api/channels', { name: channel });
  const outsider = (await org.user()).on(hub.replicas[1]);
  const socket = await outsider.socket({ channels: [channel, 'general'] });

  await org.admin.must(method, path, { visibility: 'private', ...(!exists && { name: channel }) });
  await org.admin.publish({ channel, title: 'Merger' });

  await socket.hears(await org.admin.publish({ title: 'End' }));
  expect(socket.titles).toEqual(['End']);
});
