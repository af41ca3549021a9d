import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import type { Api } from '#testing/api';
import { useSharedHub } from '#testing/hub';
import { DIRECT_QUEUE, EVENT_QUEUE, hears, stomp } from './clients.js';

const hub = useSharedHub();
const far = (api: Api) => api.on(hub.replicas[1]);
const STORED = '/app/enviar/notificacion';
const BOTH = [DIRECT_QUEUE, EVENT_QUEUE];
const AWKWARD = 'Niño: "100%25" \\n\r\n\nid:1 <b>😀\u2028';

async function twoParties() {
  const org = await hub.org();
  const sender = await org.user('member', { externalId: '42', username: 'candidate' });
  return { org, sender, recipient: await org.user('viewer') };
}

describe('messaging', () => {
  test.each(['default', 'raw', 'xhr-streaming', 'xhr-polling', 'eventsource'])(
    'a SEND over the %s transport arrives as written, from the credential',
    async (transport) => {
      const { sender, recipient } = await twoParties();
      const [from, to] = await Promise.all([
        stomp(sender, transport),
        stomp(far(recipient), transport, {}, BOTH),
      ]);
      const fields = {
        asunto: AWKWARD,
        cuerpo: AWKWARD,
        destinatario: recipient.account.email,
        idVacante: 7,
      };

      await from.send(STORED, {
        ...fields,
        remitente: 'admin@example.com',
        idRemitente: 1,
        estadoEnvio: 'RECIBIDO',
      });

      const [stored] = (await far(recipient).get('/api/inbox')).data;
      await hears(to, stored);
      expect(stored.data).toEqual({ idVacante: 7 });
      expect(to.on(DIRECT_QUEUE)).toEqual([
        {
          ...fields,
          id: stored.id,
          fechaEnvio: stored.createdAt,
          remitente: sender.account.email,
          idRemitente: 42,
          nameRemitente: 'candidate',
          isVisible: true,
          estadoEnvio: 'ENVIADO',
        },
      ]);
      expect([to.on(EVENT_QUEUE), to.connected.headers.version]).toEqual([[], '1.2']);
    },
  );

  test('an event comes on both queues until one is unsubscribed, and is not stored', async () => {
    const { org, recipient } = await twoParties();
    const [from, to] = [await stomp(org.admin), await stomp(far(recipient), 'default', {}, BOTH)];
    const event = (asunto: string) =>
      from.send('/app/enviar/evento', { asunto, destinatario: recipient.id });
    const subjects = () => BOTH.map((queue) => to.on(queue).map(({ asunto }) => asunto));
    const strays: unknown[] = [];
    to.client.onUnhandledMessage = (message) => strays.push(message);

    await org.admin.publish({ channel: 'general', transient: true });
    await event('First');
    await expect.poll(subjects).toEqual([['First'], ['First']]);
    await to.withReceipt((headers) => to.client.unsubscribe(DIRECT_QUEUE, headers));
    await event('Second');

    await expect.poll(subjects).toEqual([['First'], ['First', 'Second']]);
    expect([strays, to.on(EVENT_QUEUE)[0].idRemitente]).toEqual([[], null]);
    expect((await recipient.get('/api/inbox')).data).toEqual([]);
  });

  test('what is sent in pieces and just before DISCONNECT is kept, in order', async () => {
    const { sender, recipient } = await twoParties();
    const { client } = await stomp(sender, 'raw', {
      splitLargeFrames: true,
      maxWebSocketChunkSize: 7,
    });
    const subjects = Array.from({ length: 20 }, (_, index) => `No. ${index}`);
    for (const asunto of subjects) {
      client.publish({
        destination: STORED,
        body: JSON.stringify({ asunto, destinatario: recipient.id }),
      });
    }
    await client.deactivate();

    expect(
      (await recipient.get('/api/inbox')).data.map(({ title }: any) => title).reverse(),
    ).toEqual(subjects);
  });

  test('text stays text in headers', async () => {
    const { client, errors, closed } = await stomp(hub.operator);
    const receipt = 'a:b\r\nmessage:forged';
    const field = 'x\n\nforged:1\0';

    client.publish({
      destination: STORED,
      headers: { receipt },
      body: JSON.stringify({ [field]: 1 }),
    });

    await closed;
    expect(Object.keys(errors[0].headers).sort()).toEqual([
      'code',
      'content-length',
      'content-type',
      'message',
      'receipt-id',
    ]);
    expect(errors[0].headers['receipt-id']).toBe(receipt);
    expect(errors[0].headers.message).toContain('x\n\nforged:1\ufffd is not a known field');
  });

  test('a viewer may not send, and a bad token may not connect', async () => {
    const { recipient } = await twoParties();
    const viewer = await stomp(recipient, 'xhr-polling');
    void viewer.send(STORED, { asunto: 'Hola', destinatario: recipient.id });

    await viewer.closed;
    expect(viewer.errors[0].headers).toMatchObject({
      code: 'forbidden',
      'receipt-id': 'receipt-2',
    });
    await expect(
      stomp(recipient, 'default', { connectHeaders: { Authorization: 'Bearer x' } }),
    ).rejects.toThrow(/token/);
  });

  test.each([
    ['nonsense\0', 'a blank line'],
    ['BEGIN\ntransaction:1\n\n\0', 'only SUBSCRIBE'],
    ['SEND\nno colon\n\n\0', 'a colon'],
    ['SEND\na:\\t\n\n\0', 'escape'],
    ['SEND\ncontent-length:1\n\nlong\0', 'longer than content-length'],
    ['SEND\n\n{}\0', 'the header "destination"'],
    ['SEND\ndestination:/app/other\n\n{}\0', 'destination must be'],
    [`SEND\ndestination:${STORED}\n\n{\0`, 'not valid JSON'],
    [
      `SEND\ndestination:${STORED}\n\n{"asunto":"a","destinatario":"nobody@example.com"}\0`,
      'is not the id, email',
    ],
    ['SUBSCRIBE\nid:1\ndestination:/user/other/queue/notificacion\n\n\0', 'destination must be'],
    [`SUBSCRIBE\nid:1\nack:client\ndestination:${DIRECT_QUEUE}\n\n\0`, 'ack must be'],
  ])('%j gets an ERROR, and is closed', async (frame, cause) => {
    const { client, errors, closed } = await stomp(hub.operator);
    client.webSocket?.send(frame);

    expect((await closed).code).toBe(1008);
    expect(errors.map(({ body }) => body)).toEqual([expect.stringContaining(cause)]);
  });

  test.each([
    [
      '/chats/websocket',
      [`SUBSCRIBE\nid:1\ndestination:${DIRECT_QUEUE}\n\n\0`],
      'CONNECT frame first',
    ],
    ['/chats/websocket', ['CONNECT\naccept-version:1.0\n\n\0'], 'accept-version must include'],
    [
      '/chats/websocket',
      ['CONNECT\n\n', 'x'.repeat(40_000), 'x'.repeat(40_000)],
      'at most 65536 bytes',
    ],
    ['/chats/0/a/websocket', ['[1]'], 'list of strings'],
  ])('%s refuses a bad opening (%#)', async (path, messages, cause) => {
    const link = new WebSocket(hub.url.replace('http', 'ws') + path);
    let received = '';
    link.on('message', (bytes) => (received += bytes));
    await once(link, 'open');
    for (const message of messages) link.send(message);

    await once(link, 'close');
    expect(received).toMatch(new RegExp(`ERROR.*${cause}`, 's'));
  });

  test('SockJS over HTTP refuses an unknown session, a broken payload and a second reader', async () => {
    const post = (path: string, body?: string) => hub.anonymous.post(`/chats/0/${path}`, body);
    expect((await post('unknown/xhr_send', '["\\n"]')).status).toBe(404);
    const first = await fetch(`${hub.url}/chats/0/taken/xhr_streaming`, { method: 'POST' });

    expect((await post('taken/xhr_send', '["')).status).toBe(400);
    expect((await post('taken/xhr')).body).toBe('c[2010,"Another connection still open"]\n');
    await first.body?.cancel();
    await expect.poll(async () => (await post('taken/xhr_send', '["\\n"]')).status).toBe(404);
  });
});

describe('the routes', () => {
  const get = async (api: Api, path: string) =>
    (await far(api).must('GET', `/api/notificaciones/${path}`)).body;
  const put = (api: Api, path: string) => api.put(`/api/notificaciones/edit/${path}`);
  const states = ({ content }: any) => content.map((it: any) => `${it.asunto} ${it.estadoEnvio}`);

  test('list direct notifications as Spring pages, newest first', async () => {
    const { org, sender, recipient } = await twoParties();
    expect(await get(recipient, 'recibidas')).toEqual({
      content: [],
      totalElements: 0,
      totalPages: 0,
      number: 0,
      size: 10,
      first: true,
      last: true,
      empty: true,
    });
    const sent = await sender.publishMany(13, () => ({ channel: null, recipient: recipient.id }));
    await sender.must('PATCH', `/api/notifications/${sent[12].id}`, { status: 'withdrawn' });
    await sender.publish({ channel: 'general' });
    await org.admin.publish({ recipient: sender.id });

    for (const [api, list] of [
      [recipient, 'recibidas'],
      [sender, 'enviadas'],
    ] as const) {
      const first = await get(api, list);
      expect(first).toMatchObject({
        totalElements: 12,
        totalPages: 2,
        first: true,
        last: false,
        empty: false,
      });
      expect(states(first)).toHaveLength(10);
      const last = await get(api, `${list}?page=2&size=5`);
      expect(last).toMatchObject({ totalPages: 3, number: 2, size: 5, first: false, last: true });
      expect(states(last)).toEqual(['No. 1 ENVIADO', 'No. 0 ENVIADO']);
    }
  });

  test('show an acknowledgement to both parties, and take it only from the recipient', async () => {
    const { sender, recipient } = await twoParties();
    const [old, recent] = await sender.publishMany(2, () => ({
      channel: null,
      recipient: recipient.id,
    }));

    expect((await put(recipient, `estadoEnvio/${old.id}`)).body).toEqual({ status: 200 });
    expect((await put(sender, `estadoEnvio/${recent.id}`)).status).toBe(404);

    expect(states(await get(recipient, 'recibidas'))).toEqual(['No. 1 ENVIADO', 'No. 0 RECIBIDO']);
    expect(states(await get(sender, 'enviadas'))).toEqual(['No. 1 ENVIADO', 'No. 0 RECIBIDO']);
    expect(await get(recipient, 'recibidas/recientes')).toMatchObject({
      notificaciones: [{ id: recent.id }],
    });
    expect((await recipient.get('/api/inbox/count')).data.unread).toBe(1);
  });

  test('hide a notification for the caller alone', async () => {
    const { sender, recipient } = await twoParties();
    const { id } = await sender.publish({ recipient: recipient.id });
    const sizes = async () => {
      const pages = [await get(sender, 'enviadas'), await get(recipient, 'recibidas')];
      expect(pages.map((it) => it.totalElements)).toEqual(pages.map((it) => it.content.length));
      return pages.map((it) => it.totalElements);
    };

    expect((await put(sender, `visibilidad/${id}?visibilidad=false`)).body).toEqual({
      status: 200,
    });
    expect(await sizes()).toEqual([0, 1]);
    await put(sender, `visibilidad/${id}?visibilidad=true`);
    await put(recipient, `visibilidad/${id}?visibilidad=false`);
    expect(await sizes()).toEqual([1, 0]);
    expect(await get(recipient, 'recibidas/recientes')).toEqual({ notificaciones: [] });
  });

  test('refuse as Spring does', async () => {
    const timestamp = expect.any(String);
    const anonymous = await hub.anonymous.get('/api/notificaciones/recibidas');

    expect([anonymous.status, anonymous.body.error]).toEqual([401, 'Unauthorized']);
    expect((await put(hub.operator, 'visibilidad/1')).body).toEqual({
      timestamp,
      status: 400,
      error: 'Bad Request',
      message: 'visibilidad is required.',
    });
  });
});
