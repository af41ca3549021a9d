import { expect, test } from 'vitest';
import { useSharedHub } from '#testing/hub';

const hub = useSharedHub();

const form = {
  fields: [
    { name: 'approve', type: 'yesno', required: true },
    { name: 'hours', type: 'number', min: 1, max: 8 },
  ],
};

test('an edit reaches the audience and the sender, and history, tags and search follow it', async () => {
  const org = await hub.org();
  const [sender, recipient, other] = [await org.user(), await org.user(), await org.user()];
  const { id, cursor, ...original } = await sender.publish({
    recipient: recipient.id,
    title: 'Lorry',
    message: 'soon',
    tags: ['old', 'kept'],
  });
  const found = async (query: string) =>
    (await recipient.get(`/api/notifications?${query}`)).data.length;
  expect(await found('q=lorry')).toBe(1);

  const change = {
    title: 'Truck',
    message: '',
    priority: 'high',
    tags: ['kept', 'new'],
    data: { a: 1 },
  };
  const { data } = await sender.patch(`/api/notifications/${id}`, change);
  expect(data).toEqual({ ...original, id, ...change, updatedAt: expect.any(String) });
  expect((await recipient.get(`/api/notifications/${id}`)).data).toEqual(data);
  const queries = [
    'q=lorry',
    'q=truck',
    'tag=old',
    'tag=kept',
    'tag=new',
    'priority=medium',
    'priority=high',
  ];
  expect(await Promise.all(queries.map(found))).toEqual([0, 1, 0, 1, 1, 0, 1]);

  const last = await sender.publish();
  const heard = [];
  for (const api of [sender, recipient, other]) {
    const socket = await api.on(hub.replicas[1]).socket({ inbox: true, since: cursor });
    await socket.hears(last);
    heard.push(socket.ofType('event'));
  }
  const event = { type: 'event', kind: 'item.updated', id, data, cursor: expect.any(String) };
  expect(heard).toEqual([[event], [event], []]);
});

test('only its sender or an admin edits or withdraws it, and withdrawing is final', async () => {
  const org = await hub.org();
  const [sender, other] = [await org.user(), await org.user()];
  const path = `/api/notifications/${(await sender.publish({ form })).id}`;
  expect((await other.patch(path, { title: 'Mine now' })).status).toBe(403);
  for (const bad of [{}, { channel: 'b' }, { status: 'answered' }, { title: 'x'.repeat(501) }]) {
    expect((await sender.patch(path, bad)).status).toBe(400);
  }
  expect((await org.admin.patch(path, { status: 'withdrawn' })).data.status).toBe('withdrawn');
  expect((await other.get('/api/inbox?state=all')).data).toEqual([]);
  expect((await sender.patch(path, { title: 'Back' })).status).toBe(409);
  expect((await other.post(`${path}/answer`, { values: { approve: true } })).status).toBe(409);
});

test('a bad answer names its fields and leaves the form open; only the audience answers', async () => {
  const org = await hub.org();
  const [sender, recipient] = [await org.user(), await org.user('viewer')];
  const path = `/api/notifications/${(await sender.publish({ recipient: recipient.id, form })).id}/answer`;
  const senderSocket = await sender.on(hub.replicas[1]).socket({ inbox: true });

  const bad = await recipient.post(path, { values: { hours: 9, extra: 1 } });
  expect([bad.status, bad.meta.fields]).toEqual([
    400,
    {
      approve: 'approve is required.',
      hours: 'hours must be at most 8.',
      extra: 'extra is not a field of this form.',
    },
  ]);
  expect((await sender.post(path, { values: { approve: true } })).status).toBe(403);

  const { data } = await recipient.post(path, { values: { approve: false, hours: '2' } });
  expect(data).toMatchObject({
    status: 'answered',
    response: { values: { approve: false, hours: 2 }, by: { id: recipient.id } },
  });
  expect(await senderSocket.next('event')).toMatchObject({ kind: 'item.answered', data });
});

test('a form that cannot be answered is refused, as is an answer where there is no form', async () => {
  const post = (fields: object) =>
    hub.operator.post('/api/notifications', { channel: 'a', title: 'x', ...fields });
  expect(
    Object.keys((await post({ form: { fields: [{ name: 'a', type: 'select' }] } })).meta.fields),
  ).toEqual(['form.fields.0.options']);
  expect(Object.keys((await post({ form, transient: true })).meta.fields)).toEqual(['form']);
  const response = await hub.operator.post(
    `/api/notifications/${(await post({})).data.id}/answer`,
    {
      values: {},
    },
  );
  expect([response.status, response.body.error]).toEqual([
    400,
    'This notification has no form to answer.',
  ]);
});

test('of answers that race on two replicas exactly one wins, and only it is announced', async () => {
  const { admin } = await hub.org();
  const forms = await admin.publishMany(10, () => ({ form }));
  const socket = await admin.socket({ channel: 'general' });
  const winners = [];
  for (const { id } of forms) {
    const answer = (hours: number) =>
      admin
        .on(hub.replicas[hours % 2])
        .post(`/api/notifications/${id}/answer`, { values: { approve: true, hours } });
    const responses = await Promise.all([1, 2, 3, 4].map(answer));
    expect(responses.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
    winners.push(responses.find(({ status }) => status === 200)!.data);
  }
  await socket.hears(await admin.publish());
  expect(socket.ofType('event').map(({ data }) => data)).toEqual(winners);
  expect((await admin.get('/api/notifications?status=answered')).data).toEqual(winners.reverse());
});
