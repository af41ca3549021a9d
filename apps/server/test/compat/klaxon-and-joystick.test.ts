import { once } from 'node:events';
import PocketBase from 'pocketbase';
import { describe, expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { useSharedHub } from '#testing/hub';
import { hears, joystick, klaxon } from './clients.js';

const hub = useSharedHub();
const far = (api: Api) => api.on(hub.replicas[1]);

describe('Klaxon', () => {
  test('is told of each change in exactly three fields', async () => {
    const org = await hub.org();
    const user = await org.user();
    await org.privateChannel('board');
    const client = await klaxon(far(user));

    await org.admin.publish({ channel: 'board' });
    const form = { fields: [{ name: 'note', type: 'text', label: 'Note' }] };
    const { id } = await org.admin.publish({ form });
    await org.admin.must('PATCH', `/api/notifications/${id}`, { title: 'Changed' });
    await user.must('POST', `/api/notifications/${id}/answer`, { values: { note: 'Fine' } });
    for (const action of ['read', 'dismiss', 'archive'])
      await user.must('POST', `/api/inbox/${id}/${action}`);
    await user.must('POST', '/api/inbox/bulk', { action: 'read', all: true });

    await client.next(({ kind }) => kind === 'bulk.updated');
    const changes = ['created', 'updated', 'answered', 'viewed', 'dismissed', 'archived'];
    expect(client.frames).toEqual([
      ...changes.map((change) => ({ org_id: org.slug, kind: `item.${change}`, id })),
      { org_id: org.slug, kind: 'bulk.updated', id: user.id },
    ]);
  });

  test('is told of a snooze and of its end in a kind that it knows', async () => {
    const org = await hub.org();
    const user = await org.user();
    const { id } = await org.admin.publish();
    const client = await klaxon(far(user));

    await user.must('POST', `/api/inbox/${id}/snooze`, { until: '2099-03-04' });
    await user.must('POST', `/api/inbox/${id}/unsnooze`);

    await hears(client, await org.admin.publish());
    expect(client.frames.filter(({ kind }) => kind !== 'item.created')).toEqual(
      Array(2).fill({ org_id: org.slug, kind: 'item.updated', id }),
    );
  });

  test('hears all that follows `open`, once, when it authenticates by frame and renews', async () => {
    const org = await hub.org();
    const client = await klaxon(far(hub.anonymous));
    const early = await org.admin.publish();
    client.send({ type: 'auth', token: org.admin.token });
    await hears(client, early);
    client.send({ type: 'auth', token: org.admin.token });
    client.ws.ping();
    await once(client.ws, 'pong');
    const late = await org.admin.publish();

    await hears(client, late);
    expect(client.frames.map(({ id }) => id)).toEqual([early.id, late.id]);
  });

  test.each([
    ['{"type":', 1008, 'not valid JSON'],
    ['{"type":"auth","token":"wrong"}', 4401, 'token'],
  ])('closes on %s with the reason, and sends no frame', async (frame, code, reason) => {
    const client = await klaxon(hub.anonymous);
    client.send(frame);

    expect(await client.closed).toEqual({ code, reason: expect.stringContaining(reason) });
    expect(client.frames).toEqual([]);
  });
});

describe('Joystick', () => {
  test('`send` publishes as the caller, and counts the connections of its own replica', async () => {
    const org = await hub.org();
    const user = await org.user();
    const clients = [await joystick(user), await joystick(org.admin), await joystick(far(user))];
    for (const client of clients) await client.settle();
    const fields = {
      type: 'warning',
      title: 'Battery',
      message: '12%',
      deviceId: 'd-1',
      dismissible: false,
    };

    const { status, body } = await user.post('/api/notifications/send', {
      ...fields,
      userId: org.admin.id,
    });

    expect([status, body]).toEqual([
      200,
      { success: true, notificationId: expect.any(String), clientsNotified: 2 },
    ]);
    const { data: stored } = await user.get(`/api/notifications/${body.notificationId}`);
    expect(stored).toMatchObject({ channel: 'general', source: 'd-1' });
    expect(await clients[2].next('notification')).toEqual({
      type: 'notification',
      payload: {
        ...fields,
        id: stored.id,
        userId: user.id,
        timestamp: Date.parse(stored.createdAt),
      },
    });
  });

  test('calls the sender "system" when there is none', async () => {
    const org = await hub.org();
    const client = await joystick(far(org.admin));

    await hub.database
      .connect()
      .query(
        "INSERT INTO rowcast_publish (org, channel, title) VALUES (?, 'general', 'Hi')",
        org.slug,
      );

    expect((await client.next('notification')).payload).toMatchObject({
      title: 'Hi',
      userId: 'system',
    });
  });

  test('`send` refuses in its own shape', async () => {
    const { status, body } = await hub.operator.post('/api/notifications/send', {
      message: 'Untitled',
    });

    expect([status, body]).toEqual([400, { success: false, error: 'title is required.' }]);
    expect((await hub.operator.post('/api/notifications/send', '{')).body).toEqual({
      success: false,
      error: expect.stringContaining('not valid JSON'),
    });
  });

  test('outlives a malformed frame, and hears nothing but new notifications', async () => {
    const org = await hub.org();
    const client = await joystick(far(org.admin));
    client.send('hello');
    await client.settle();
    const first = await org.admin.publish();
    await org.admin.must('POST', `/api/inbox/${first.id}/read`);

    await hears(client, await org.admin.publish());
    expect(client.frames.map(({ type }) => type)).toEqual([
      'error',
      'pong',
      'notification',
      'notification',
    ]);
    expect(client.frames[2].payload).not.toHaveProperty('deviceId');
  });
});

describe("Joystick's records", () => {
  function recordsFor(api: Api) {
    const pocketBase = new PocketBase(api.url);
    pocketBase.authStore.save(api.token ?? '');
    return pocketBase.autoCancellation(false).collection('notifications');
  }
  const titles = ({ items }: { items: any[] }) => items.map(({ title }) => title);

  test('come in numbered pages, newest first, less what the caller may not read', async () => {
    const org = await hub.org();
    const user = await org.user('viewer');
    await org.privateChannel('board');
    await org.admin.publishMany(4);
    await org.admin.publish({ channel: 'board' });
    await org.admin.publish({ recipient: org.admin.id });
    const newest = await org.admin.publish({ recipient: user.id, message: 'Hi', source: 'd-1' });
    const records = recordsFor(far(user));

    const created = newest.createdAt.replace('T', ' ');
    expect(await records.getList(1, 1, { sort: '-created' })).toEqual({
      page: 1,
      perPage: 1,
      totalItems: 5,
      totalPages: 5,
      items: [
        {
          id: newest.id,
          type: 'info',
          title: 'Hello',
          message: 'Hi',
          seen: [],
          device: 'd-1',
          user: org.admin.id,
          created,
          updated: created,
        },
      ],
    });
    expect(titles(await records.getList(2, 2))).toEqual(['No. 2', 'No. 1']);
    expect(await records.getList(9, 2)).toMatchObject({ items: [], totalPages: 3 });
    expect(await records.getFullList({ batch: 2 })).toHaveLength(5);
  });

  test('are filtered by device and by not being seen', async () => {
    const org = await hub.org();
    const user = await org.user();
    const source = "Dock's && gate";
    const [seen] = await org.admin.publishMany(3, (index) => ({
      source: index < 2 ? source : 'other',
    }));
    await recordsFor(user).update(seen.id, { 'seen+': user.id });
    const list = (filter: string, api = user) =>
      recordsFor(far(api)).getList(1, 30, {
        filter: new PocketBase().filter(filter, { source, id: user.id }),
      });

    expect(titles(await list('device = {:source}'))).toEqual(['No. 1', 'No. 0']);
    expect(titles(await list('seen !~ {:id}'))).toEqual(['No. 2', 'No. 1']);
    expect(titles(await list('seen !~ {:id}', org.admin))).toEqual(['No. 2', 'No. 1']);
    expect(await list('seen!~{:id}&&device={:source}')).toMatchObject({
      totalItems: 1,
      items: [{ title: 'No. 1' }],
    });
    await expect(list('seen !~ {:id}', await org.user())).rejects.toMatchObject({ status: 403 });
    await expect(list('seen !~ {:id}', hub.operator)).rejects.toMatchObject({ status: 404 });
    await expect(list("title = 'x'")).rejects.toMatchObject({
      status: 400,
      message: expect.stringContaining("device='ID' and seen!~'USER_ID'"),
    });
  });

  test('are seen only for oneself, and only an admin learns who else saw them', async () => {
    const org = await hub.org();
    const [one, two, three] = [await org.user(), await org.user(), await org.user()];
    const { id } = await org.admin.publish();

    expect(await recordsFor(one).update(id, { 'seen+': one.id })).toMatchObject({
      id,
      seen: [one.id],
    });
    await two.must('POST', '/api/inbox/bulk', { action: 'read', all: true });
    await expect(recordsFor(one).update(id, { 'seen+': three.id })).rejects.toMatchObject({
      status: 403,
    });

    const seenBy = async (api: Api) => (await recordsFor(far(api)).getList()).items[0].seen.sort();
    expect(await Promise.all([one, three, org.admin].map(seenBy))).toEqual([
      [one.id],
      [],
      [one.id, two.id].sort(),
    ]);
    expect((await one.get('/api/inbox/count')).data.unread).toBe(0);
    await expect(recordsFor(hub.anonymous).getList()).rejects.toMatchObject({ status: 401 });
  });
});
