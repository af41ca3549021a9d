import { once } from 'node:events';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { CompatModule } from '../../src/transports/compat.module.js';
import { Packets } from '../../src/transports/socket-io/packets.js';
import { EnvReader } from '../../src/platform/settings/env-reader.js';
import { Settings } from '../../src/platform/settings/settings.js';
import { useHub } from '#testing/hub';
import { Socket } from '#testing/listeners';
import { joystick, socketIo, stomp, stompLink } from './clients.js';

// A client that misses two heartbeats is dropped, so only the tests about them meet any.
const hub = useHub({
  replicas: [{}, { HEARTBEAT_MS: '200' }],
  env: {
    COMPAT: 'Joystick, socket.io, stomp',
    MAX_FRAMES_PER_SECOND: '50',
    MAX_SUBSCRIPTIONS: '1',
    LOG_LEVEL: 'debug',
    DEBUG: '*',
  },
});
const settingsOf = (env: Record<string, string>) => new Settings(new EnvReader(env));
const CONNECT = () => `CONNECT\naccept-version:1.2\nAuthorization:${hub.operator.token}\n`;

async function rawStomp({ url } = hub.replicas[0]) {
  const link = stompLink(url, 'raw') as WebSocket;
  const received: string[] = [];
  link.on('message', (bytes) => received.push(String(bytes)));
  await once(link, 'open');
  return { link, received, closed: once(link, 'close') };
}

/** A session ends if its next poll is two heartbeats late, as on a busy machine. It then opens another. */
function sockJsHeartbeat(url: string, transport: string) {
  const link: any = stompLink(url, transport);
  return new Promise<void>((resolve) => {
    link.onclose = () => resolve(sockJsHeartbeat(url, transport));
    link.addEventListener('heartbeat', () => {
      link.onclose = null;
      link.close();
      resolve();
    });
  });
}

test('a dialect that COMPAT leaves out is not there', async () => {
  await expect(Socket.open(`${hub.url}/api/ws`)).rejects.toThrow(/hang up|ECONNRESET/);
});

test('COMPAT takes "all" and "none", and a bad setting names what is allowed', () => {
  const enabled = (COMPAT: string) => CompatModule.with(settingsOf({ COMPAT })).imports?.length;

  expect(['', 'all', 'none', 'klaxon'].map(enabled)).toEqual([6, 6, 0, 1]);
  expect(() => enabled('mqtt')).toThrow(/^COMPAT must be .*klaxon, joystick, socketio, stomp/);
  expect(() => new Packets(settingsOf({ SOCKETIO_EVENTS: 'news,disconnect' }))).toThrow(
    /^SOCKETIO_EVENTS must be .*other than connect/,
  );
});

test('a quiet connection gets the heartbeats of its protocol', async () => {
  const beating = hub.replicas[1];
  const plain = await joystick(hub.operator.on(beating));
  const pings: Promise<unknown>[] = [once(plain.ws, 'ping')];
  const { socket } = await socketIo(hub.operator.on(beating));
  pings.push(new Promise<void>((resolve) => socket.io.once('ping', resolve)));
  for (const transport of ['websocket', 'xhr-streaming', 'xhr-polling', 'eventsource'])
    pings.push(sockJsHeartbeat(beating.url, transport));
  const { link, received } = await rawStomp(beating);
  link.send(`${CONNECT()}heart-beat:0,100\n\n\0`);

  await Promise.all(pings);
  await expect
    .poll(() => received.slice(0, 3))
    .toEqual([expect.stringContaining('heart-beat:200,200'), '\n', '\n']);
  link.terminate();
});

test('a STOMP client that promised heart-beats is closed when they stop', async () => {
  const { link, received, closed } = await rawStomp(hub.replicas[1]);
  link.send(`${CONNECT()}heart-beat:100,0\n\n\0`);

  await closed;
  expect(received.at(-1)).toMatch(/^ERROR\nmessage:The heart-beats have stopped/);
});

test('the limits on frames and subscriptions hold', async () => {
  const flooding = await rawStomp();
  flooding.link.send(`${CONNECT()}\n\0${'UNSUBSCRIBE\nid:0\n\n\0'.repeat(1000)}`);
  expect((await flooding.closed)[0]).toBe(4429);

  const chatty = await socketIo(hub.operator, { reconnection: false, transports: ['polling'] });
  for (let count = 0; count < 1000; count++) chatty.socket.emit('hello');
  await chatty.closed;

  const greedy = await stomp(hub.operator);
  greedy.client.subscribe('/user/queue/notificacion', () => {});
  await greedy.closed;
  expect(greedy.errors[0].body).toContain('at most 1 subscriptions');
});

test('no token is logged, even with DEBUG=*', async () => {
  const { token } = hub.operator;
  await socketIo(hub.operator, { query: { token }, transports: ['polling'] });
  await socketIo(hub.operator, { transports: ['websocket'] });
  await stomp(hub.operator, 'xhr-polling');
  await hub.anonymous.get(`/chats/info?token=${token}`);

  await Promise.all(hub.replicas.map((replica) => replica.stop()));
  expect(hub.replicas[0].output).toContain('"route":"/socket.io');
  for (const { output } of hub.replicas) expect(output).not.toContain(token);
});
