import { beforeAll, describe, expect, test } from 'vitest';
import { type Org, useHub } from '#testing/hub';
import { stomp } from '../compat/clients.js';

const hub = useHub({ env: { COMPAT: 'joystick,stomp' } });

let org: Org;
beforeAll(async () => void (org = await hub.org()));

describe('an edit', () => {
  const form = { fields: [{ name: 'approve', type: 'yesno', required: true }] };

  test('cannot reword a form that was answered', async () => {
    const sender = await org.user();
    const asked = { title: 'Approve 100 EUR?', message: 'For paper', data: { amount: 100 } };
    const path = `/api/notifications/${(await sender.publish({ ...asked, form })).id}`;
    await org.admin.must('POST', `${path}/answer`, { values: { approve: true } });

    const edits = [
      { title: 'Approve 100,000 EUR?' },
      { message: '' },
      { data: { amount: 1e5 } },
      { url: '/other' },
    ];
    for (const caller of [sender, org.admin])
      for (const edit of edits) expect((await caller.patch(path, edit)).status).toBe(409);
    const filed = await sender.patch(path, { ...asked, priority: 'low', tags: ['done'] });
    expect(filed.data).toMatchObject({ ...asked, status: 'answered', tags: ['done'] });
    expect((await sender.patch(path, { status: 'withdrawn' })).status).toBe(200);
  });

  test('by anyone but the sender is audited, without its text', async () => {
    const sender = await org.user();
    const { id } = await sender.publish();
    const path = `/api/notifications/${id}`;
    await sender.must('PATCH', path, { title: 'By its sender' });
    await org.admin.must('PATCH', path, { title: 'By an admin', priority: 'medium' });
    await org.admin.must('PATCH', path, { status: 'withdrawn' });

    const { data } = await org.admin.get('/api/audit');
    const entries = data.filter((it: any) => it.target === id).reverse();
    expect(entries.map((it: any) => [it.action, it.actorId, it.details])).toEqual([
      ['notification.updated', org.admin.id, { fields: ['title'] }],
      ['notification.updated', org.admin.id, { fields: ['status'] }],
    ]);
  });
});

describe('Idempotency-Key', () => {
  test('is honoured by a bare notify, apart from the keys of notifications', async () => {
    const sender = await org.user();
    const socket = await sender.socket({ channel: 'orders' });
    const key = { 'idempotency-key': 'order-42' };
    await sender.post('/api/notifications', { channel: 'other', title: 'Same key' }, key);
    const first = await sender.post('/api/notify', { channel: 'orders', payload: '42' }, key);
    const repeat = await sender.post('/api/notify', { channel: 'other', payload: '43' }, key);

    expect(first.body).toEqual({
      success: true,
      data: { channel: 'orders', payload: '42' },
      meta: { cursor: expect.any(String) },
    });
    expect(repeat.body).toEqual({ ...first.body, meta: { ...first.meta, replayed: true } });
    await socket.hears(await sender.publish({ channel: 'orders' }));
    expect(socket.ofType('notify')).toHaveLength(1);
  });

  test("is honoured by Joystick's send", async () => {
    const sender = await org.user();
    const send = () =>
      sender.post('/api/notifications/send', { title: 'Once' }, { 'idempotency-key': 'once' });
    const responses = await Promise.all([send(), send()]);

    const { data } = await sender.get('/api/notifications?sent=true');
    expect(data).toHaveLength(1);
    expect(responses.map(({ body }) => body.notificationId)).toEqual([data[0].id, data[0].id]);
  });

  test('is honoured as a header of a STOMP SEND', async () => {
    const sender = await org.user();
    const { client, withReceipt } = await stomp(sender);
    const body = JSON.stringify({ asunto: 'Once', cuerpo: 'Only', destinatario: sender.id });
    for (const name of ['idempotency-key', 'Idempotency-Key']) {
      await withReceipt((receipt) => {
        const headers = { ...receipt, [name]: 'once' };
        client.publish({ destination: '/app/enviar/notificacion', headers, body });
      });
    }
    expect(await sender.titles('/api/notifications?sent=true')).toEqual(['Once']);
  });
});
