import { Client, type IFrame, type StompConfig } from '@stomp/stompjs';
import { io } from 'socket.io-client';
import SockJS from 'sockjs-client';
import { expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import type { Api } from '#testing/api';
import { Socket } from '#testing/listeners';

export const DIRECT_QUEUE = '/user/queue/notificacion';
export const EVENT_QUEUE = '/user/queue/notificacion/evento';

/** A real client of any dialect, which ends with the running test. */
export interface Hearer {
  /** Those of the notifications that it was told of, in order. */
  ids(): string[];
  closed: Promise<unknown>;
}

export const hears = (client: Hearer, { id }: { id: string }) =>
  expect.poll(() => client.ids().includes(id), { timeout: 45_000 }).toBe(true);

async function plainSocket(url: string, headers: object, idOf: (frame: any) => string | undefined) {
  const socket = await Socket.open(url, headers);
  onTestFinished(() => socket.close());
  return Object.assign(socket, { ids: () => socket.frames.flatMap((frame) => idOf(frame) ?? []) });
}

export const klaxon = (api: Api, headers: object = api.headers) =>
  plainSocket(`${api.url}/api/ws`, headers, (it) =>
    it.kind === 'item.created' ? it.id : undefined,
  );

export const joystick = (api: Api, headers: object = api.headers) =>
  plainSocket(`${api.url}/ws/notifications`, headers, (it) => it.payload?.id);

/** Rejects with the `connect_error`, if there is one. */
export async function socketIo(api: Api, options: Parameters<typeof io>[1] = {}) {
  const socket = io(api.url, { auth: { token: api.token }, forceNew: true, ...options });
  onTestFinished(() => void socket.disconnect());
  const events: [string, any][] = [];
  socket.onAny((name, payload) => events.push([name, payload]));
  const named = (wanted: string) => events.filter(([name]) => name === wanted).map(([, it]) => it);
  const closed = new Promise((resolve) => socket.once('disconnect', resolve));
  await new Promise<void>((resolve, reject) => {
    socket.once('connect', resolve).once('connect_error', reject);
  });
  return { socket, named, closed, ids: () => named('notification').map(({ id }) => id) };
}

/** Over SockJS with only that transport, or with its own choice, or else over a raw WebSocket. */
export function stompLink(url: string, transport: string, headers = {}) {
  if (transport === 'raw') {
    const protocols = ['v12.stomp', 'v11.stomp', 'v10.stomp'];
    return new WebSocket(`${url.replace('http', 'ws')}/chats/websocket`, protocols, { headers });
  }
  const transports = transport === 'default' ? undefined : [transport];
  return new SockJS(`${url}/chats`, null, { transports, timeout: 30_000 });
}

/** Rejects with the message of an ERROR frame that answers CONNECT. */
export async function stomp(
  api: Api,
  transport = 'raw',
  config: StompConfig = {},
  queues = [DIRECT_QUEUE],
) {
  const errors: IFrame[] = [];
  const messages: { queue: string; body: any }[] = [];
  const client = new Client({
    webSocketFactory: () => stompLink(api.url, transport),
    connectHeaders: api.token ? { Authorization: `Bearer ${api.token}` } : {},
    reconnectDelay: 0,
    ...config,
  });
  onTestFinished(() => client.deactivate({ force: true }));
  const closed = new Promise<any>((resolve) => (client.onWebSocketClose = resolve));
  const connected = await new Promise<IFrame>((resolve, reject) => {
    client.onConnect = resolve;
    client.onStompError = (frame) => {
      errors.push(frame);
      reject(new Error(frame.body));
    };
    void closed.then(({ code }) => reject(new Error(`Closed with ${code}.`)));
    client.activate();
  });

  let receipts = 0;
  const withReceipt = (act: (headers: { receipt: string }) => unknown) =>
    new Promise((resolve) => {
      const receipt = `receipt-${++receipts}`;
      client.watchForReceipt(receipt, resolve);
      act({ receipt });
    });
  const send = (destination: string, body: object) =>
    withReceipt((headers) => client.publish({ destination, headers, body: JSON.stringify(body) }));
  for (const queue of queues) {
    const record = ({ body }: IFrame) => messages.push({ queue, body: JSON.parse(body) });
    await withReceipt((headers) => client.subscribe(queue, record, { ...headers, id: queue }));
  }
  const on = (queue: string) => messages.filter((it) => it.queue === queue).map(({ body }) => body);
  const ids = () => on(DIRECT_QUEUE).map(({ id }) => id);
  return { client, connected, errors, closed, withReceipt, send, on, ids };
}

/** Every dialect on every transport. All of them hear a direct notification. */
export const TRANSPORTS: Record<string, (api: Api) => Promise<Hearer>> = {
  Klaxon: (api) => klaxon(api),
  Joystick: (api) => joystick(api),
  'Socket.IO by default': (api) => socketIo(api),
  'Socket.IO on a WebSocket': (api) => socketIo(api, { transports: ['websocket'] }),
  'Socket.IO by polling': (api) => socketIo(api, { transports: ['polling'] }),
  'STOMP on a raw WebSocket': (api) => stomp(api, 'raw'),
  'STOMP on a SockJS WebSocket': (api) => stomp(api, 'websocket'),
  'STOMP by XHR streaming': (api) => stomp(api, 'xhr-streaming'),
  'STOMP by XHR polling': (api) => stomp(api, 'xhr-polling'),
  'STOMP by EventSource': (api) => stomp(api, 'eventsource'),
};

export async function connectAll(api: Api) {
  const open = Object.entries(TRANSPORTS).map(async ([name, connect]) => ({
    name,
    client: await connect(api),
  }));
  const all = await Promise.all(open);
  return {
    /** Each client's ids by the name of its transport, once all of them have heard `last`. */
    async idsThrough(last: { id: string }) {
      const deaf = () => all.filter(({ client }) => !client.ids().includes(last.id));
      await expect.poll(() => deaf().map(({ name }) => name), { timeout: 45_000 }).toEqual([]);
      return this.ids();
    },
    ids: () => Object.fromEntries(all.map(({ name, client }) => [name, client.ids()])),
    closed: () => Promise.all(all.map(({ client }) => client.closed)),
  };
}

/** What `connectAll` reports when every client heard exactly these. */
export const onEach = (...notifications: { id: string }[]) =>
  Object.fromEntries(
    Object.keys(TRANSPORTS).map((name) => [name, notifications.map(({ id }) => id)]),
  );
