import { expect } from 'vitest';
import type { Api } from '#testing/api';
import type { Hub } from '#testing/hub';

export const statusOf = async (caller: Api) => (await caller.get('/api/auth/me')).status;

/** A socket and an event stream on each replica, subscribed to all that the caller may hear. */
export async function listenEverywhere(hub: Hub, caller: Api) {
  const callers = hub.replicas.map((replica) => caller.on(replica));
  const sockets = await Promise.all(callers.map((it) => it.socket()));
  const streams = await Promise.all(callers.map((it) => it.stream()));
  const all = [...sockets, ...streams];
  for (const socket of sockets) socket.send({ type: 'subscribe_all' });
  await Promise.all(all.map((listener) => listener.next('subscribed')));
  return { sockets, streams, all };
}

/** After `revoke`, nothing more reaches the caller on any replica, live, by replay or by REST. */
export async function expectCutOff(
  hub: Hub,
  caller: Api,
  publisher: Api,
  revoke: () => Promise<unknown>,
) {
  const { sockets, streams, all } = await listenEverywhere(hub, caller);
  const before = await publisher.publish({ title: 'Before' });
  await Promise.all(all.map((listener) => listener.hears(before)));

  await revoke();
  await publisher.on(hub.replicas.at(-1)!).publish({ title: 'After' });

  for (const socket of sockets) expect((await socket.closed).code).toBe(4401);
  for (const stream of streams) await stream.closed;
  for (const listener of all) expect(listener.titles).toEqual(['Before']);
  for (const replica of hub.replicas) {
    expect(await statusOf(caller.on(replica))).toBe(401);
    const replay = await caller.on(replica).stream(`since=${before.cursor}`);
    expect(replay.response.statusCode).toBe(401);
  }
}
