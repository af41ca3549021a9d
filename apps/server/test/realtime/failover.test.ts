import { expect, test } from 'vitest';
import type { Api } from '#testing/api';
import { startHub } from '#testing/hub';

const TOTAL = 10_000;
const PUBLISHERS = 24;
const CHANNELS = ['a', 'b', 'c'];

test(
  '10,000 notifications through three replicas survive a SIGKILL, once each and in one order',
  { timeout: 240_000 },
  async () => {
    const hub = await startHub({ replicas: 3, env: { LOG_LEVEL: 'warn' } });
    const key = await hub.defaultOrg.key();
    const apis = hub.replicas.map((replica) => key.on(replica));

    const open = (api: Api, transport: string, since?: string) =>
      transport === 'socket'
        ? api.socket({ channels: CHANNELS, since })
        : api.stream(
            CHANNELS.map((name) => `channel=${name}`).join('&'),
            since ? { 'last-event-id': since } : {},
          );
    const subscribers = [];
    for (const api of apis) {
      for (const transport of ['socket', 'stream']) {
        const listener = await open(api, transport);
        await listener.next('subscribed');
        subscribers.push({ transport, listeners: [listener] });
      }
    }

    const acknowledged: string[] = [];
    let next = 0;
    let retries = 0;
    async function publisher(home: number, upTo: number) {
      while (next < upTo) {
        const number = next++;
        const draft = { channel: CHANNELS[number % 3], title: String(number) };
        const send = (api: Api) =>
          api.post('/api/notifications', draft, { 'idempotency-key': draft.title });
        const response = await send(apis[home]).catch(() => (retries++, send(apis[0])));
        expect(response.status).toBe(201);
        acknowledged.push(response.data.id);
      }
    }
    // The publishers stop short of the end until the replica is back, so that it takes part again.
    const publishing = (upTo: number) =>
      Promise.all(Array.from({ length: PUBLISHERS }, (_, index) => publisher(index % 3, upTo)));

    const firstPart = publishing(0.8 * TOTAL);
    await expect.poll(() => acknowledged.length, { timeout: 120_000 }).toBeGreaterThan(0.3 * TOTAL);
    await hub.replicas[1].stop('SIGKILL');
    for (const { transport, listeners } of subscribers.slice(2, 4)) {
      await listeners[0].closed;
      listeners.push(await open(apis[2], transport, listeners[0].cursor));
    }
    apis[1] = key.on(await hub.serve());
    await firstPart;
    await publishing(TOTAL);

    const last = await apis[1].publish({ channel: 'a' });
    const heard = [];
    for (const { listeners } of subscribers) {
      await listeners.at(-1)!.hears(last);
      heard.push(listeners.flatMap((listener) => listener.notifications.map(({ id }) => id)));
    }
    expect(retries).toBeGreaterThan(0);
    expect(acknowledged).toHaveLength(TOTAL);
    expect(heard[0].toSorted()).toEqual([...acknowledged, last.id].sort());
    for (const ids of heard) expect(ids).toEqual(heard[0]);
  },
);
