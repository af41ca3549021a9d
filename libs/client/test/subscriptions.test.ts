import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { useHub } from '../../testing/hub.js';
import { ALL, INBOX, type Rowcast } from '../src/node.js';
import { clientOf, type Network, record, setUp } from './support.js';

// Quick heartbeats move cursors on, but may drop a busy client. Only tests that expect drops meet them.
const hub = useHub({ replicas: [{}, { HEARTBEAT_MS: '200' }] });

async function whileOffline(network: Network, client: Rowcast, steps: () => Promise<unknown>) {
  network.down = true;
  network.cut();
  await expect.poll(() => client.state.status).toBe('reconnecting');
  await steps();
  network.down = false;
}

describe('subscriptions', () => {
  test('each kind of row goes to its own subscription, over one socket', async () => {
    const { client, admin, network } = await setUp(hub);
    const dock = await record(client, ' Dock-4 ');
    const twin = await record(client, 'dock-4');
    const yard = await record(client, 'yard');

    const { id } = await admin.publish({ channel: 'dock-4', title: 'Late' });
    await admin.must('PATCH', `/api/notifications/${id}`, { title: 'Later' });
    await admin.must('POST', '/api/notify', { channel: 'yard', payload: '42' });

    await expect.poll(() => yard.notifies).toMatchObject([{ channel: 'yard', payload: '42' }]);
    expect([dock.titles, twin.titles, yard.titles, yard.events]).toEqual([
      ['Late'],
      ['Late'],
      [],
      [],
    ]);
    expect(dock.events).toMatchObject([{ kind: 'item.updated', data: { title: 'Later' } }]);
    expect(network.accepted).toBe(1);
  });

  test('the state follows the socket, which closes with the last subscription', async () => {
    const { client, network } = await setUp(hub);
    const states: string[] = [];
    client.onState(({ status }) => states.push(status));
    const { subscription } = await record(client, 'a');
    network.cut();
    await expect.poll(() => states).toHaveLength(4);
    subscription.unsubscribe();

    await expect.poll(() => network.open).toBe(0);
    expect(states).toEqual(['connecting', 'connected', 'reconnecting', 'connected', 'idle']);
  });

  test('a forbidden channel is reported, and the others work', async () => {
    const org = await hub.org();
    await org.privateChannel('board');
    const client = clientOf(await org.user());
    await expect(record(client, 'board')).rejects.toMatchObject({
      code: 'forbidden',
      channel: 'board',
    });

    const mixed = await record(client, ['board', 'dock']);
    await org.admin.publish({ channel: 'dock', title: 'Open' });
    await expect.poll(() => mixed.titles).toEqual(['Open']);
    expect(mixed.errors).toMatchObject([{ channel: 'board' }]);
  });

  test('the inbox obeys preferences beside a subscription that does not, and acknowledges', async () => {
    const { client, admin } = await setUp(hub);
    await admin.must('PUT', '/api/inbox/preferences', {
      channels: [{ channel: 'noise', muted: true }],
    });
    const inbox = await record(client, INBOX, { acknowledge: true });
    const all = await record(client, ALL);
    const muted = await admin.publish({ channel: 'noise', title: 'Muted' });
    const wanted = await admin.publish({ title: 'Wanted' });

    const delivered = async ({ id }: any) =>
      (await admin.get(`/api/notifications/${id}/delivery`)).data.delivered;
    await expect.poll(() => delivered(wanted)).toBe(1);
    await expect.poll(() => all.titles).toEqual(['Muted', 'Wanted']);
    expect([inbox.titles, await delivered(muted)]).toEqual([['Wanted'], 0]);
  });
});

describe('resuming', () => {
  test('a drop before the first message loses nothing, on another replica', async () => {
    const { client, admin, network } = await setUp(hub);
    const heard = await record(client, ['a', 'b']);
    await whileOffline(network, client, async () => {
      await admin.publishMany(4, (index) => ({ channel: 'ab'[index % 2] }));
      network.target = hub.replicas[1];
    });
    await expect.poll(() => heard.titles).toEqual(['No. 0', 'No. 1', 'No. 2', 'No. 3']);
  });

  test('a stored cursor replays for its own subscription alone', async () => {
    const { client, admin } = await setUp(hub);
    const live = await record(client, 'general');
    const { cursor } = await admin.publish({ title: '1' });
    await admin.publish({ title: '2' });
    await expect.poll(() => live.titles).toHaveLength(2);

    const replay = await record(client, 'general', { since: cursor });
    await admin.publish({ title: '3' });
    await expect
      .poll(() => [live.titles, replay.titles])
      .toEqual([
        ['1', '2', '3'],
        ['2', '3'],
      ]);
  });

  test('a cursor from another history is reported as a reset, once', async () => {
    const { client, admin, network } = await setUp(hub);
    const heard = await record(client, 'general', { since: '1-elsewhere' });
    await expect.poll(() => heard.resets).toHaveLength(1);
    await whileOffline(network, client, () => admin.publish({ title: 'After' }));
    await expect.poll(() => heard.titles).toEqual(['After']);
    expect(heard.resets).toMatchObject([{ reason: 'unknown' }]);
  });

  test('subscriptions added at any time each get their rows once and in order, whenever the link drops', async () => {
    const TOPICS = [['a'], ['b'], ['c'], ['a', 'b'], [ALL], [INBOX]];
    const step = fc.oneof(
      { weight: 2, arbitrary: fc.record({ subscribe: fc.constantFrom(...TOPICS) }) },
      {
        weight: 4,
        arbitrary: fc.record({
          publish: fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 40 }),
        }),
      },
      { weight: 2, arbitrary: fc.record({ cutTo: fc.constantFrom(0, 1) }) },
      { weight: 1, arbitrary: fc.record({ leave: fc.nat() }) },
    );
    const { admin, network } = await setUp(hub);
    let serial = 0;

    const property = fc.asyncProperty(
      fc.array(step, { minLength: 15, maxLength: 25 }),
      async (steps: any[]) => {
        const client = clientOf({ url: network.url, token: admin.token });
        const streams: { topics: string[]; owed: string[]; heard: any }[] = [];
        const caughtUp = () =>
          expect
            .poll(() => streams.map((it) => it.heard.titles))
            .toEqual(streams.map((it) => it.owed));

        for (const { subscribe, publish, cutTo, leave } of [
          ...steps,
          { publish: ['a', 'b', 'c'] },
        ]) {
          if (subscribe) {
            // One that equals an earlier subscription joins it, wherever that has got to.
            if (streams.some(({ topics }) => topics === subscribe)) await caughtUp();
            streams.push({ topics: subscribe, owed: [], heard: await record(client, subscribe) });
          } else if (publish) {
            const rows = await admin.publishMany(publish.length, (index) => ({
              channel: publish[index],
              title: String(++serial),
            }));
            for (const { topics, owed } of streams) {
              const takesAll = topics[0] === ALL || topics[0] === INBOX;
              owed.push(
                ...rows
                  .filter((it) => takesAll || topics.includes(it.channel))
                  .map((it) => it.title),
              );
            }
          } else if (cutTo !== undefined) {
            network.target = hub.replicas[cutTo];
            network.cut();
          } else {
            streams.splice(leave % (streams.length || 1), 1)[0]?.heard.subscription.unsubscribe();
          }
        }
        await caughtUp();
        client.close();
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 12, endOnFailure: true });
  });
});
