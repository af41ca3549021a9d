import { Webhook } from 'standardwebhooks';
import { describe, expect, test } from 'vitest';
import { useHub } from '#testing/hub';
import { destinationOf, ENV, FORM, startReceiver } from './support.js';

const hub = useHub({ replicas: 2, env: { ...ENV, PUBLIC_URL: 'https://hub.example.com/' } });

const verify = (secret: string, { text, headers }) => new Webhook(secret).verify(text, headers);

describe('a webhook', () => {
  test('gets what is published after it was made, signed', async () => {
    const org = await hub.org();
    await org.admin.publish({ title: 'Before' });
    const { receiver, secret, settled, id } = await destinationOf(org);
    const sent = await org.admin.on(hub.replicas[1]).publish({ title: 'Żółć 🚚' });
    delete sent.cursor;

    const [row] = await settled(1);
    expect(row).toMatchObject({ status: 'sent', attempts: 1, destination: id, lastError: null });
    expect(receiver.requests.map((it) => verify(secret, it))).toEqual([
      { type: 'notification.created', timestamp: row.createdAt, data: sent },
    ]);
    expect(receiver.requests[0].headers['webhook-id']).toBe(row.id);
    expect((await org.admin.get(`/api/outbox?notification=${sent.id}`)).data).toEqual([row]);
  });

  test("is sent by an application's commit, and not by its rollback", async () => {
    const org = await hub.org();
    const { receiver, settled } = await destinationOf(org);
    const app = hub.database.connect();
    for (const end of ['ROLLBACK', 'COMMIT']) {
      await app.query('BEGIN');
      const insert = `INSERT INTO rowcast_publish (org, channel, title) VALUES (?, 'orders', ?)`;
      await app.query(insert, org.slug, end);
      await app.query(end);
    }
    await settled(1);
    expect(receiver.titles).toEqual(['COMMIT']);
  });

  test('gets each of a burst once, though two replicas plan and send', async () => {
    const org = await hub.org();
    const { receiver, settled } = await destinationOf(org);
    const bursts = await Promise.all(hub.replicas.map((it) => org.admin.on(it).publishMany(300)));
    await settled(600);
    const ids = (notifications) => notifications.map(({ id }) => id).sort();
    expect(ids(receiver.requests.map(({ body }) => body.data))).toEqual(ids(bursts.flat()));
  });

  test('is signed with both secrets during a rotation, and then with the new one', async () => {
    const org = await hub.org();
    const { receiver, secret: first, path, settled } = await destinationOf(org);
    const second = (await org.admin.must('POST', `${path}/rotate`)).data.secret;
    await org.admin.publish();
    await settled(1);
    for (const secret of [first, second]) verify(secret, receiver.requests[0]);

    const third = (await org.admin.must('POST', `${path}/rotate`, { overlap: '0s' })).data.secret;
    await org.admin.publish();
    await settled(2);
    verify(third, receiver.requests[1]);
    for (const secret of [first, second])
      expect(() => verify(secret, receiver.requests[1])).toThrow('No matching signature');
  });
});

describe('a destination hears', () => {
  test('open channels or those it names, from its priority up, and nothing direct or transient', async () => {
    const org = await hub.org();
    await org.privateChannel('board');
    const all = await destinationOf(org);
    const named = await destinationOf(org, { channels: ['Board', 'dock'] });
    const urgent = await destinationOf(org, { minPriority: 'high' });
    await org.admin.publish({ recipient: org.admin.id, title: 'direct', priority: 'critical' });
    await org.admin.publish({ channel: 'dock', title: 'transient', transient: true });
    await org.admin.publish({ channel: 'board', title: 'board', priority: 'critical' });
    await org.admin.publish({ channel: 'yard', title: 'yard', priority: 'low' });
    await org.admin.publish({ channel: 'dock', title: 'dock', priority: 'high' });

    await Promise.all([all.settled(2), named.settled(2), urgent.settled(1)]);
    expect(all.receiver.titles.sort()).toEqual(['dock', 'yard']);
    expect(named.receiver.titles.sort()).toEqual(['board', 'dock']);
    expect(urgent.receiver.titles).toEqual(['dock']);
  });

  test('the events that it asks for, each as it was', async () => {
    const org = await hub.org();
    const plain = await destinationOf(org);
    const keen = await destinationOf(org, { events: ['item.updated', 'item.answered', 'notify'] });
    const { id } = await org.admin.publish({ title: 'One', form: FORM });
    await Promise.all([plain.settled(1), keen.settled(1)]);
    for (const title of ['Two', 'Three'])
      await org.admin.must('PATCH', `/api/notifications/${id}`, { title });
    await org.admin.must('POST', `/api/notifications/${id}/answer`, { values: { approve: true } });
    await org.admin.must('POST', '/api/notify', { channel: 'jobs', payload: 'ready' });

    const rows = await keen.settled(5);
    const bodies = new Map(keen.receiver.requests.map((it) => [it.headers['webhook-id'], it.body]));
    expect(rows.map((row) => bodies.get(row.id))).toMatchObject([
      { type: 'notification.created', data: { title: 'One' } },
      { type: 'item.updated', data: { title: 'Two', status: 'open' } },
      { type: 'item.updated', data: { title: 'Three' } },
      { type: 'item.answered', data: { response: { values: { approve: true } } } },
      { type: 'notify', data: { channel: 'jobs', payload: 'ready' } },
    ]);
    expect(await plain.rows()).toHaveLength(1);
  });
});

describe('an escalation', () => {
  test('goes step by step while nobody reads', async () => {
    const org = await hub.org();
    const steps = [];
    for (const unreadFor of ['0s', '500ms', '1s'])
      steps.push(await destinationOf(org, { unreadFor }));
    const { createdAt } = await org.admin.publish();
    // An account's past counts as read, which must not pass for somebody reading it.
    await org.user();
    for (const [index, { settled, receiver }] of steps.entries()) {
      await settled(1);
      expect(receiver.requests[0].at - Date.parse(createdAt)).toBeGreaterThanOrEqual(index * 500);
    }
  });

  test('stops once it is read, answered, withdrawn, replaced, hidden or deleted', async () => {
    const org = await hub.org();
    const { admin } = org;
    const [reader, stranger, guest] = [await org.user(), await org.user(), await org.user('guest')];
    await org.privateChannel('board');
    const open = await destinationOf(org, { unreadFor: '1h' });
    const board = await destinationOf(org, { unreadFor: '1h', channels: ['board'] });
    const publish = async (title, fields = {}) => (await admin.publish({ title, ...fields })).id;

    await publish('read with all');
    await publish('not theirs to read', { channel: 'board' });
    await stranger.must('POST', '/api/inbox/bulk', { action: 'read', all: true });
    await reader.must('POST', `/api/inbox/${await publish('read')}/read`);
    await reader.must(
      'POST',
      `/api/notifications/${await publish('asked', { form: FORM })}/answer`,
      {
        values: { approve: true },
      },
    );
    await admin.must('PATCH', `/api/notifications/${await publish('withdrawn')}`, {
      status: 'withdrawn',
    });
    await publish('replaced', { key: 'disk' });
    await publish('replacement', { key: 'disk' });
    await publish('hidden', { channel: 'yard' });
    const deleted = await publish('deleted');
    await guest.must('POST', '/api/inbox/bulk', { action: 'read', all: true });
    await expect.poll(open.rows).toHaveLength(8);
    await admin.must('PATCH', '/api/channels/yard', { visibility: 'private' });
    await admin.must('DELETE', `/api/notifications/${deleted}`);

    // An hour passes. Any change to a destination makes the replicas look again.
    await hub.database.query('UPDATE rowcast_outbox SET due_at = 0 WHERE org = ?', org.slug);
    await admin.must('PATCH', open.path, { name: 'Later' });
    expect((await open.settled(7)).map(({ lastError }) => lastError)).toEqual([
      'It was read.',
      'It was read.',
      expect.stringMatching(/It was (answered|read)/),
      'It was withdrawn.',
      'It was replaced.',
      null,
      'The destination no longer hears it.',
    ]);
    await board.settled(1);
    expect([open.receiver.titles, board.receiver.titles]).toEqual([
      ['replacement'],
      ['not theirs to read'],
    ]);
  });
});

describe('a receiver that fails', () => {
  test('is retried with one id until the waits run out, and again by hand', async () => {
    const org = await hub.org();
    const { receiver, secret, settled } = await destinationOf(org, {}, () => 500);
    const healthy = await destinationOf(org);
    await org.admin.publish();
    const [row] = await settled(1);
    const error = 'The receiver responded with 500.';
    expect(row).toMatchObject({ status: 'failed', attempts: 3, lastError: error });
    expect(row.history.map((it) => it.error)).toEqual([error, error, error]);
    expect((await org.admin.get('/api/outbox?status=failed')).data).toEqual([row]);

    receiver.respond = () => 204;
    await org.admin.must('POST', `/api/outbox/${row.id}/retry`);
    expect(await settled(1)).toMatchObject([{ status: 'sent', attempts: 4, lastError: null }]);
    expect(receiver.requests.map((it) => it.headers['webhook-id'])).toEqual(Array(4).fill(row.id));
    for (const request of receiver.requests) verify(secret, request);
    expect((await org.admin.post(`/api/outbox/${row.id}/retry`)).status).toBe(409);
    await healthy.settled(1);
    expect(healthy.receiver.requests).toHaveLength(1);
  });

  test('is left alone for as long as it asks', async () => {
    const org = await hub.org();
    const { receiver, settled } = await destinationOf(org, {}, (_, response) => {
      receiver.respond = () => 200;
      response.writeHead(503, { 'retry-after': '1' }).end();
    });
    await org.admin.publish();
    expect(await settled(1)).toMatchObject([{ status: 'sent', attempts: 2 }]);
    expect(receiver.requests[1].at - receiver.requests[0].at).toBeGreaterThanOrEqual(1000);
  });

  test('leads nowhere by a redirect', async () => {
    const org = await hub.org();
    const elsewhere = await startReceiver();
    const { settled } = await destinationOf(org, {}, (_, response) => {
      response.writeHead(307, { location: elsewhere.url }).end();
    });
    await org.admin.publish();
    expect((await settled(1))[0].lastError).toMatch('redirects are not followed');
    expect(elsewhere.requests).toEqual([]);
  });

  test('by hanging holds up no other, of its org or another', async () => {
    const [org, other] = [await hub.org(), await hub.org()];
    const hanging = [];
    for (let count = 0; count < 4; count++) hanging.push(await destinationOf(org, {}, () => {}));
    await org.admin.publishMany(40);
    const hung = () => hanging.reduce((sum, it) => sum + it.receiver.requests.length, 0);
    await expect.poll(hung).toBeGreaterThan(64);

    const healthy = [await destinationOf(org), await destinationOf(other)];
    for (const { admin } of [org, other]) await admin.publishMany(20);
    for (const { settled } of healthy) await settled(20);
    // Not one of the hanging requests had to end first.
    for (const { rows } of hanging) expect((await rows()).filter((it) => it.attempts)).toEqual([]);
  });

  test('with 410 is disabled, which each admin is told once', async () => {
    const org = await hub.org();
    const member = await org.user();
    const { receiver, path, settled } = await destinationOf(org, {}, () => 410);
    await org.admin.publishMany(3);
    const [row] = await settled(3);
    expect((await org.admin.get(path)).data).toMatchObject({
      enabled: false,
      disabledReason: 'The receiver responded with 410.',
    });
    const told = (api) => api.titles('/api/inbox?source=outbox');
    expect(await told(org.admin)).toEqual(['The destination "On call" was disabled']);
    expect(await told(member)).toEqual([]);
    expect((await org.admin.post(`/api/outbox/${row.id}/retry`)).status).toBe(409);

    receiver.respond = () => 200;
    await org.admin.publish({ title: 'While it was off' });
    await org.admin.must('PATCH', path, { enabled: true });
    await org.admin.must('POST', `/api/outbox/${row.id}/retry`);
    await org.admin.publish();
    const statuses = (await settled(4)).map(({ status }) => status);
    expect(statuses).toEqual(['sent', 'failed', 'failed', 'sent']);
  });

  test('for more than a day is disabled', async () => {
    const org = await hub.org();
    const { path, settled } = await destinationOf(org, {}, () => 500);
    await org.admin.publish();
    const [{ id }] = await settled(1);
    expect((await org.admin.get(path)).data.enabled).toBe(true);
    const history = JSON.stringify([{ at: new Date(Date.now() - 9e7), error: 'Long ago.' }]);
    await hub.database.query('UPDATE rowcast_outbox SET history = ? WHERE id = ?', history, id);
    await org.admin.must('POST', `/api/outbox/${id}/retry`);
    await settled(1);
    expect((await org.admin.get(path)).data.disabledReason).toMatch('more than a day');
  });
});

describe('a chat', () => {
  const LOUD = { title: '<!channel> & **all**', message: '[x](y) <@U1>', url: '/trucks/7' };
  const HUGE = { title: '<'.repeat(500), message: '\u0001😀&'.repeat(2700) };

  test('on Slack gets text that stays text, within its limits', async () => {
    const org = await hub.org();
    const { receiver, settled } = await destinationOf(org, { type: 'slack' });
    await org.admin.publishMany(2, (index) => [LOUD, HUGE][index]);
    await settled(2);
    expect(receiver.requests[0].body.text).toMatch(/^&lt;!channel&gt; &amp; \*\*all\*\*/);
    const all = receiver.requests.map(({ text }) => text).join();
    expect(all.match(/<[^>]*>/g)).toEqual(['<https://hub.example.com/trucks/7|Open>']);
    for (const { type, text } of receiver.requests.flatMap(({ body }) => body.blocks)) {
      if (!text) continue;
      expect(text.text.length).toBeLessThanOrEqual(type === 'header' ? 150 : 3000);
      expect(text.text.isWellFormed()).toBe(true);
    }
  });

  test('on Slack loses nothing of a burst, at a message a second, however often it is throttled', async () => {
    const org = await hub.org();
    const accepted = [];
    const { receiver, settled } = await destinationOf(org, { type: 'slack' }, ({ body }, reply) => {
      if (receiver.requests.length <= 3)
        return void reply.writeHead(429, { 'retry-after': '0' }).end();
      accepted.push(...body.text.split('\n'));
      return 200;
    });
    const burst = await org.admin.publishMany(16, () => ({ message: 'x'.repeat(1000) }));
    await settled(16);
    expect(accepted.sort()).toEqual(burst.map(({ title }) => title).sort());
    expect(receiver.requests.length).toBeLessThan(8);
    for (const [index, { at, body }] of receiver.requests.entries()) {
      expect(body.blocks.length).toBeLessThanOrEqual(50);
      expect(at - (receiver.requests[index - 1]?.at ?? 0)).toBeGreaterThanOrEqual(999);
    }
  });

  test('on Slack is dead after a 404', async () => {
    const org = await hub.org();
    const { path, settled } = await destinationOf(org, { type: 'slack' }, () => 404);
    await org.admin.publish();
    expect(await settled(1)).toMatchObject([{ status: 'failed', attempts: 1 }]);
    expect((await org.admin.get(path)).data.enabled).toBe(false);
  });

  test('on Teams gets cards of under 20 KB, with no text that is read as Markdown', async () => {
    const org = await hub.org();
    const { receiver, settled } = await destinationOf(org, { type: 'teams' }, () => 202);
    await org.admin.publishMany(3, (index) => [LOUD, HUGE, HUGE][index]);
    expect(await settled(3)).toMatchObject(Array(3).fill({ status: 'sent' }));
    const [{ contentType, content }] = receiver.requests[0].body.attachments;
    expect([contentType, content.version]).toEqual([
      'application/vnd.microsoft.card.adaptive',
      '1.4',
    ]);
    expect(content.body[0].items).toMatchObject([
      { inlines: [{ type: 'TextRun', text: LOUD.title }] },
      { inlines: [{ type: 'TextRun', text: LOUD.message }] },
      { inlines: [{ text: '#general · medium' }] },
      { actions: [{ url: 'https://hub.example.com/trucks/7' }] },
    ]);
    for (const { text } of receiver.requests) {
      expect(Buffer.byteLength(text)).toBeLessThan(20_000);
      expect(text).not.toContain('"TextBlock"');
    }
  });
});
