import { describe, expect, test } from 'vitest';
import { useHub } from '#testing/hub';
import { destinationOf, ENV, startReceiver } from './support.js';

const hub = useHub({ env: { ...ENV, LOG_LEVEL: 'debug', MAX_OUTBOX_PENDING: '20' } });

const rowsIn = (table: string, org: string) =>
  hub.database.query(`SELECT * FROM rowcast_${table} WHERE org = ?`, org);

test('a destination is listed and changed', async () => {
  const org = await hub.org();
  const fields = { channels: ['dock'], minPriority: 'high', unreadFor: '10m', events: ['notify'] };
  const { id, path, receiver } = await destinationOf(org, fields);
  const listed = { id, type: 'webhook', host: new URL(receiver.url).host, enabled: true };
  expect((await org.admin.get('/api/destinations')).data).toMatchObject([{ ...listed, ...fields }]);

  const { data } = await org.admin.patch(path, { channels: [], unreadFor: '', enabled: false });
  expect(data).toMatchObject({ ...fields, channels: [], unreadFor: null, enabled: false });
});

test.each([
  [{ url: undefined }, 'url is required'],
  [{ url: 'mailto:a@example.com' }, 'url must be an http or https URL'],
  [{ to: 'a@example.com' }, 'to is not for the type webhook'],
  [{ type: 'slack', events: ['notify'] }, 'notify only for a webhook'],
  [{ type: 'pager' }, 'type must be one of'],
  [{ unreadFor: 10 }, 'unreadFor must be a duration'],
  [{ unreadFor: '31d' }, 'at most 30d'],
  [{ channels: ['*'] }, 'reserved'],
])('%j is refused', async (fields, error) => {
  const { url } = await startReceiver();
  const body = { name: 'Bad', type: 'webhook', url, ...fields };
  const response = await hub.operator.post('/api/destinations', body);
  expect([response.status, response.body.error]).toEqual([400, expect.stringContaining(error)]);
});

test('a test tells how it went, and leaves no row', async () => {
  const org = await hub.org();
  const { path, receiver, rows } = await destinationOf(org);
  expect((await org.admin.post(`${path}/test`)).data).toEqual({ status: 'sent', error: null });
  receiver.respond = () => 401;
  expect((await org.admin.post(`${path}/test`)).data).toEqual({
    status: 'failed',
    error: 'The receiver responded with 401.',
  });
  expect(receiver.titles).toEqual(['Test from Rowcast', 'Test from Rowcast']);
  expect(await rows()).toEqual([]);
});

test('no list, log, error or audit entry shows a secret or a URL', async () => {
  const org = await hub.org();
  const { path, receiver, secret, settled } = await destinationOf(org, {}, (request, response) => {
    response.writeHead(410).end(`Cannot POST ${request.path}`);
  });
  const rotated = (await org.admin.must('POST', `${path}/rotate`)).data.secret;
  const responses = [
    await org.admin.patch(path, { url: `${receiver.url}?again` }),
    await org.admin.patch(path, { url: `${receiver.url} with spaces` }),
    await org.admin.post(`${path}/test`),
  ];
  await org.admin.publish();
  await settled(1);
  for (const list of ['destinations', 'outbox', 'inbox', 'audit'])
    responses.push(await org.admin.get(`/api/${list}`));
  expect(
    responses
      .at(-1)
      .data.map(({ action }) => action)
      .slice(0, 4),
  ).toEqual(['disabled', 'updated', 'updated', 'created'].map((it) => `destination.${it}`));
  await hub.replicas[0].prints(/api\/audit/);
  const shown = JSON.stringify(responses.map(({ body }) => body)) + hub.replicas[0].output;
  for (const hidden of ['hush-hush', secret, rotated]) expect(shown).not.toContain(hidden);
});

test('another org neither sees, changes nor feeds a destination', async () => {
  const [org, { admin: stranger }] = [await hub.org(), await hub.org()];
  const { id, path, receiver, settled } = await destinationOf(org, {}, () => 500);
  await stranger.publish({ title: 'Theirs' });
  await org.admin.publish({ title: 'Ours' });
  const [row] = await settled(1);
  const attempts = await Promise.all([
    stranger.get(path),
    stranger.patch(path, { name: 'Mine' }),
    stranger.post(`${path}/test`),
    stranger.post(`${path}/rotate`),
    stranger.delete(path),
    stranger.post(`/api/outbox/${row.id}/retry`),
  ]);
  expect(attempts.map(({ status }) => status)).toEqual(Array(6).fill(404));
  const filters = ['', `destination=${id}`, `notification=${row.notification}`];
  for (const list of ['destinations', ...filters.map((it) => `outbox?${it}`)])
    expect((await stranger.get(`/api/${list}`)).data).toEqual([]);
  expect(new Set(receiver.titles)).toEqual(new Set(['Ours']));
});

test('the outbox is paged, newest first', async () => {
  const org = await hub.org();
  const { settled } = await destinationOf(org, {}, ({ body }) => (body.data.data.odd ? 500 : 200));
  const published = await org.admin.publishMany(5, (index) => ({ data: { odd: index % 2 } }));
  await settled(5);
  const first = await org.admin.get('/api/outbox?limit=3');
  const second = await org.admin.get(`/api/outbox?limit=3&before=${first.meta.next}`);
  expect([...first.data, ...second.data].map((it) => it.notification)).toEqual(
    published.map(({ id }) => id).reverse(),
  );
  expect((await org.admin.get('/api/outbox?offset=3')).data).toEqual(second.data);
});

test('a destination with too much waiting is disabled', async () => {
  const org = await hub.org();
  const { path } = await destinationOf(org, { unreadFor: '1h' });
  await org.admin.publishMany(21);
  await expect
    .poll(async () => (await org.admin.get(path)).data.disabledReason)
    .toBe('More than 20 messages were waiting for it.');
});

test('/metrics counts outcomes', async () => {
  const count = async () => {
    const { body } = await hub.operator.get('/metrics');
    expect(body).toMatch(/^rowcast_outbox_overdue_seconds \d/m);
    return Number(/outcomes_total\{kind="teams",outcome="sent"\} (\d+)/.exec(body)?.[1]);
  };
  const org = await hub.org();
  await destinationOf(org, { type: 'teams' });
  await org.admin.publishMany(2);
  await expect.poll(count).toBe(2);
});

describe('deleting', () => {
  /** Failed events, which hold copies of the text. */
  async function failedEdits() {
    const org = await hub.org();
    const destination = await destinationOf(org, { events: ['item.updated'] }, () => 500);
    const ids = [];
    for (const channel of ['doomed', 'kept']) {
      ids.push((await org.admin.publish({ channel })).id);
      await org.admin.must('PATCH', `/api/notifications/${ids.at(-1)}`, {
        title: `${channel} text`,
      });
    }
    await destination.settled(4);
    const stored = async () => JSON.stringify(await rowsIn('outbox', org.slug));
    expect(await stored()).toContain('doomed text');
    return { org, destination, stored, doomed: ids[0] };
  }

  test('a notification clears its rows, and tells of it as withdrawn', async () => {
    const { org, destination, stored, doomed } = await failedEdits();
    await org.admin.must('DELETE', `/api/notifications/${doomed}`);
    await destination.settled(3);
    expect(await stored()).not.toContain('doomed text');
    const { data } = destination.receiver.requests.at(-1).body;
    expect(data).toMatchObject({ id: doomed, status: 'withdrawn', title: '' });
  });

  test('a channel clears its rows', async () => {
    const { org, stored } = await failedEdits();
    await org.admin.must('DELETE', '/api/channels/doomed');
    await expect.poll(stored).not.toContain('doomed');
    expect(await stored()).toContain('kept text');
  });

  test('a destination or an org leaves nothing', async () => {
    const [one, other] = [await failedEdits(), await failedEdits()];
    await one.org.admin.must('DELETE', one.destination.path);
    await hub.operator.must('DELETE', `/api/orgs/${other.org.slug}`);
    for (const { org } of [one, other]) {
      for (const table of ['outbox', 'destinations', 'enrolments'])
        await expect.poll(() => rowsIn(table, org.slug)).toEqual([]);
    }
  });
});
