import { expect, onTestFinished, test, vi } from 'vitest';
import WebSocket from 'ws';
import type { Api } from '../../testing/api.js';
import { useSharedHub } from '../../testing/hub.js';
import type { InboxOptions, RowcastOptions } from '../src/node.js';
import { clientOf, Network } from './support.js';

const hub = useSharedHub();

/** An inbox that has loaded, and whose requests are counted from then on. */
async function open(
  caller: { url: string; token?: string },
  options: InboxOptions = {},
  timing: RowcastOptions['timing'] = {},
) {
  const client = clientOf(caller, { timing: { reloadSpreadMs: 50, ...timing } });
  const { inbox } = client;
  await client.subscribe('@inbox', {}).ready();
  const list = inbox.list(options);
  onTestFinished(list.watch(() => {}));
  await expect.poll(() => list.current.loading).toBe(false);
  const shown = () => [inbox.unread, ...list.current.items.map(({ title }) => title)];
  const shows = (...expected: unknown[]) => expect.poll(shown).toEqual(expected);
  return { client, inbox, list, shows, requests: vi.spyOn(client, 'request') };
}

async function people() {
  const org = await hub.org();
  return { org, admin: org.admin, user: await org.user() };
}

const delivered = async (admin: Api, { id }: { id: string }) =>
  (await admin.must('GET', `/api/notifications/${id}/delivery`)).data.delivered;

test('arrivals, replacements, edits and other tabs change badge and list with no request', async () => {
  const { admin, user } = await people();
  await admin.publishMany(30);
  const old = await admin.publish({ title: 'Building', key: 'build' });
  const { shows, requests, inbox } = await open(user, { pageSize: 2 });

  const direct = await admin.publish({ recipient: user.id, title: 'Direct' });
  await shows(32, 'Direct', 'Building');
  await admin.publish({ title: 'Typing', transient: true });
  await admin.must('PATCH', `/api/notifications/${old.id}`, { title: 'Testing' });
  await shows(32, 'Direct', 'Testing');
  const built = await admin.publish({ title: 'Built', key: 'build' });
  await shows(32, 'Built', 'Direct');
  await user.must('POST', `/api/inbox/${direct.id}/read`);
  await shows(31, 'Built', 'Direct');
  await user.must('POST', `/api/inbox/${built.id}/snooze`, { until: '2099-01-01' });
  await shows(30, 'Direct', 'No. 29');
  await user.must('POST', `/api/inbox/${built.id}/unsnooze`);
  await shows(31, 'Built', 'Direct');
  await admin.must('DELETE', `/api/notifications/${built.id}`);
  await shows(30, 'Direct', 'No. 29');

  // The one load that is asked for shows that none was waiting behind it.
  expect(requests).not.toHaveBeenCalled();
  const { preferences } = inbox;
  inbox.reload();
  await expect.poll(() => inbox.preferences !== preferences).toBe(true);
  expect(requests).toHaveBeenCalledTimes(1);
});

test('changes whose effect is unknown wait for one load, at a random moment', async () => {
  const { admin, user } = await people();
  const rows = await admin.publishMany(30);
  const { shows, requests, inbox } = await open(user, { pageSize: 1 }, { reloadSpreadMs: 1e9 });

  for (const { id } of rows.slice(0, 3)) {
    await admin.must('PATCH', `/api/notifications/${id}`, { status: 'withdrawn' });
  }
  await admin.publish({ title: 'After' });
  await shows(31, 'After');
  expect(requests).not.toHaveBeenCalled();

  inbox.reload();
  await shows(28, 'After');
  expect(requests).toHaveBeenCalledTimes(1);
});

test('what a list shows is acknowledged, whether it was loaded or has arrived', async () => {
  const { admin, user } = await people();
  const [hidden, loaded] = await admin.publishMany(2);
  await open(user, { pageSize: 1 });
  const arrived = await admin.publish();

  await expect.poll(() => delivered(admin, arrived)).toBe(1);
  expect([await delivered(admin, loaded), await delivered(admin, hidden)]).toEqual([1, 0]);
});

test('it follows being let into a channel, being shut out, and the channel going', async () => {
  const { org, admin, user } = await people();
  await org.privateChannel('board');
  await admin.publish({ channel: 'board', title: 'Board' });
  await admin.publish({ channel: 'yard', title: 'Yard' });
  await admin.publish({ channel: 'dock', title: 'Dock' });
  const { shows } = await open(user);

  await admin.must('PUT', `/api/channels/board/members/${user.id}`);
  await shows(3, 'Dock', 'Yard', 'Board');
  await admin.must('PATCH', '/api/channels/yard', { visibility: 'private' });
  await shows(2, 'Dock', 'Board');
  await admin.must('DELETE', '/api/channels/dock');
  await shows(1, 'Board');
  await admin.must('DELETE', `/api/channels/board/members/${user.id}`);
  await shows(0);
});

test('it stays right through more arrivals than it keeps, and pages on from there', async () => {
  const { admin, user } = await people();
  const { shows, list, requests } = await open(user, { pageSize: 2 });
  await admin.publishMany(1100);
  await shows(1100, 'No. 1099', 'No. 1098');
  expect(requests).not.toHaveBeenCalled();

  const long = await open(user, { pageSize: 1050 });
  expect([long.list.current.items.length, long.list.current.hasMore]).toEqual([1050, true]);
  long.list.loadMore();
  await expect.poll(() => long.list.current.items.length).toBe(1100);
  expect([long.list.current.hasMore, list.current.hasMore]).toEqual([false, true]);
});

test('a load that fails is shown and tried again', async () => {
  const { admin, user } = await people();
  await admin.publish({ title: 'Waiting' });
  const network = await Network.to(hub);
  network.down = true;
  const { inbox } = clientOf({ url: network.url, token: user.token });
  const list = inbox.list();
  list.watch(() => {});
  await expect.poll(() => list.current.error?.code).toBe('unreachable');

  network.down = false;
  await expect
    .poll(() => list.current)
    .toMatchObject({ items: [{ title: 'Waiting' }], error: undefined });
});

test("with its socket silent, it still shows the user's own change", async () => {
  const { admin, user } = await people();
  const { id } = await admin.publish({ title: 'Old' });
  const network = await Network.to(hub);
  const Diverted = class extends WebSocket {
    constructor() {
      super(`${network.url.replace('http', 'ws')}/ws`);
    }
  };
  const client = clientOf(user, { WebSocket: Diverted, timing: { heartbeatMs: 1e6 } });
  await client.subscribe('@inbox', {}).ready();
  client.inbox.watch(() => {});
  await expect.poll(() => client.inbox.unread).toBe(1);

  network.goSilent();
  await client.inbox.apply('read', [id]);
  await expect.poll(() => client.inbox.unread).toBe(0);
});

test('of many who acknowledge one notification at once, only its audience counts', async () => {
  const { org, admin, user } = await people();
  const [guest, otherGuest, outsider] = [
    await org.user('guest'),
    await org.user('guest'),
    await org.user(),
  ];
  await org.privateChannel('board', user, guest);
  const sent = await admin.publish({ channel: 'board' });
  const stranger = (await hub.org()).admin;
  const callers = [outsider, otherGuest, stranger, user, user, guest];
  const sockets = await Promise.all(callers.map((it) => it.socket()));
  for (const socket of sockets) socket.send({ type: 'ack', ids: [sent.id] });

  // A write of each caller's that follows its acknowledgement.
  for (const it of callers)
    await it.must('POST', '/api/inbox/bulk', { action: 'ack', ids: ['none'] });
  await expect.poll(() => delivered(admin, sent)).toBe(2);
});
