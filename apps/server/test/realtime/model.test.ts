import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PRUNES_EAGERLY, pruneBefore } from '#testing/feed';
import { useHub } from '#testing/hub';
import type { Socket } from '#testing/listeners';

const hub = useHub({ replicas: [PRUNES_EAGERLY, {}] });

const channel = fc.constantFrom('a', 'b', 'c');
const topic = fc.constantFrom('a', 'b', 'c', '*');
const client = fc.nat(1);
const replica = fc.nat(1);
const kind = <K extends string>(name: K) => fc.constant(name);
const step = fc.oneof(
  { weight: 8, arbitrary: fc.record({ kind: kind('publish'), channel, replica }) },
  { weight: 3, arbitrary: fc.record({ kind: kind('subscribe'), client, topic }) },
  { weight: 1, arbitrary: fc.record({ kind: kind('unsubscribe'), client, topic }) },
  { weight: 3, arbitrary: fc.record({ kind: kind('disconnect'), client }) },
  { weight: 3, arbitrary: fc.record({ kind: kind('resume'), client, replica }) },
  { weight: 2, arbitrary: fc.record({ kind: kind('prune'), keep: fc.nat(2) }) },
);

/** The model of a client is its topics and the list of ids that it is owed. */
class Client {
  topics = new Set<string>();
  owed: string[] = [];
  sockets: Socket[] = [];
  isConnected = true;

  get socket() {
    return this.sockets.at(-1)!;
  }

  get heard() {
    return this.sockets.flatMap((socket) => socket.notifications.map(({ id }) => id));
  }

  async agreesWithModel() {
    if (!this.isConnected) return;
    await expect
      .poll(() => this.heard.length, { interval: 2 })
      .toBeGreaterThanOrEqual(this.owed.length);
    await this.socket.settle();
    expect(this.heard).toEqual(this.owed);
  }
}

test(
  'publish, subscribe, disconnect, resume and prune agree with a model',
  { timeout: 180_000 },
  async () => {
    const key = await hub.defaultOrg.key();
    const db = hub.database.connect();
    const witnesses = await Promise.all(
      hub.replicas.map((it) => key.on(it).socket({ channel: '*' })),
    );
    const seen = { resets: 0, replays: 0 };

    const property = fc.asyncProperty(
      fc.array(step, { minLength: 25, maxLength: 40 }),
      async (steps) => {
        const cursors = [(await key.publish({ channel: 'unheard' })).cursor];
        let oldestKept = 0;
        const clients = [new Client(), new Client()];
        for (const [index, it] of clients.entries())
          it.sockets.push(await key.on(hub.replicas[index]).socket());

        async function resume(it: Client, replica: number) {
          if (it.isConnected) return;
          const since = it.socket.cursor;
          const missed = it.owed.length - it.heard.length;
          const isPruned = cursors.indexOf(since) < oldestKept;
          if (isPruned) it.owed = it.heard;
          it.sockets.push(await key.on(hub.replicas[replica]).socket());
          it.isConnected = true;
          if (it.topics.size === 0) return;
          const replies = await it.socket.subscribe({ channels: [...it.topics], since });
          expect(replies.map(({ cursor }) => cursor)).toEqual([...it.topics].map(() => since));
          const resets = isPruned
            ? [{ type: 'reset', reason: 'pruned', cursor: cursors.at(-1) }]
            : [];
          expect(it.socket.ofType('reset')).toEqual(resets);
          seen.resets += resets.length;
          seen.replays += Number(!isPruned && missed > 0);
        }

        for (const step of steps) {
          if (step.kind === 'publish') {
            const { id, cursor } = await key
              .on(hub.replicas[step.replica])
              .publish({ channel: step.channel });
            cursors.push(cursor);
            for (const it of clients)
              if (it.topics.has('*') || it.topics.has(step.channel)) it.owed.push(id);
          } else if (step.kind === 'prune') {
            for (const it of clients) await it.agreesWithModel();
            // A replica that had yet to read a pruned row would rightly reset all its clients.
            for (const witness of witnesses)
              await expect.poll(() => witness.cursor, { interval: 2 }).toBe(cursors.at(-1));
            oldestKept = Math.max(oldestKept, cursors.length - 1 - step.keep);
            await pruneBefore(db, cursors[oldestKept]);
          } else if (step.kind === 'resume') {
            await resume(clients[step.client], step.replica);
          } else if (clients[step.client].isConnected) {
            const it = clients[step.client];
            if (step.kind === 'disconnect') {
              it.isConnected = false;
              await it.socket.close();
              continue;
            }
            await it.agreesWithModel();
            it.socket.send({ type: step.kind, channel: step.topic });
            await it.socket.settle();
            if (step.kind === 'subscribe') it.topics.add(step.topic);
            else if (step.topic === '*') it.topics.clear();
            else it.topics.delete(step.topic);
          }
        }
        for (const it of clients) {
          await resume(it, 0);
          await it.agreesWithModel();
          await it.socket.close();
        }
      },
    );

    await fc.assert(property, { seed: 20_261_220, numRuns: 25, endOnFailure: true });
    expect(seen.resets).toBeGreaterThan(2);
    expect(seen.replays).toBeGreaterThan(2);
  },
);
