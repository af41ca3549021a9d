import { beforeAll, expect, test } from 'vitest';
import { ADMIN, type Replica, useHub } from '#testing/hub';
import { hears, socketIo, TRANSPORTS } from './clients.js';

const hub = useHub({ replicas: 0 });
let supervisor: Replica;

beforeAll(async () => {
  supervisor = await hub.serve({}, ['--replicas', '2']);
  hub.operator = await hub.login(ADMIN, supervisor);
});

const started = () => supervisor.logs.filter(({ msg }) => msg === 'Replica started');

/** Enough that some are sure to have their requests reach both processes. */
const several = <Client>(connect: () => Promise<Client>) =>
  Promise.all(Array.from({ length: 8 }, connect));

test.each(Object.keys(TRANSPORTS).filter((name) => /default|polling|XHR|EventSource/.test(name)))(
  '%s hears everything',
  async (name) => {
    const { admin } = await hub.org();
    const clients = await several(() => TRANSPORTS[name](admin));
    const ids = [];
    for (let count = 0; count < 5; count++)
      ids.push((await admin.publish({ recipient: admin.id })).id);

    for (const client of clients) {
      await hears(client, { id: ids.at(-1) });
      expect(client.ids()).toEqual(ids);
    }
  },
);

test('a polling session moves to a WebSocket, whichever process takes that', async () => {
  const { admin } = await hub.org();
  const clients = await several(() => socketIo(admin, { reconnection: false }));
  const transports = () => new Set(clients.map(({ socket }) => socket.io.engine.transport.name));
  await expect.poll(transports).toEqual(new Set(['websocket']));

  const published = await admin.publish();
  for (const client of clients) await hears(client, published);
});

test('a replacement takes the place of a process that dies', async () => {
  const { admin } = await hub.org();
  process.kill(started()[0].replicaPid, 'SIGKILL');
  await expect.poll(started, { timeout: 45_000 }).toHaveLength(3);

  const clients = await several(() => TRANSPORTS['STOMP by XHR polling'](admin));
  const published = await admin.publish({ recipient: admin.id });
  for (const client of clients) await hears(client, published);
});

test('a stop ends the sessions that pass between processes, and is clean', async () => {
  const { admin } = await hub.org();
  const clients = [
    ...(await several(() => socketIo(admin))),
    ...(await several(() => TRANSPORTS['STOMP by XHR streaming'](admin))),
  ];

  expect(await supervisor.stop()).toBe(0);
  await Promise.all(clients.map(({ closed }) => closed));
  expect(supervisor.output).not.toContain('Could not stop cleanly');
});
