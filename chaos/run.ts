import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ask } from './ask.js';
import { createDatabase, type Engine } from './database.js';
import type { Dice } from './dice.js';
import { faultsFor } from './faults.js';
import type { History } from './history.js';
import { Publisher } from './publisher.js';
import { everyReplicaAcknowledges, refusalsOf, Replica } from './replica.js';
import { CHANNELS, type Stage } from './stage.js';
import { Subscriber } from './subscriber.js';
import { PATIENCE_MS, until } from './until.js';
import { endpointsFor, OUTBOX_SETTINGS, outboxDrains } from './webhooks.js';

const REPLICAS = 3;
const PUBLISHERS = 6;
const SUBSCRIBERS = 8;

/** Short, so that a held lock is soon a refusal and a paused replica soon missed. */
const SETTINGS = { WRITE_TIMEOUT_MS: '1000', HEARTBEAT_MS: '500', LOG_LEVEL: 'warn' };

async function readStored(stage: Stage): Promise<string[]> {
  const keys: string[] = [];
  for (let before: string | null = ''; before !== null;) {
    const path: string = `/api/notifications?scope=org&limit=1000${before && `&before=${before}`}`;
    const { data, meta } = await ask<{ title: string }[]>(stage, path);
    keys.push(...data.map(({ title }) => title));
    before = meta.next;
  }
  return keys.reverse();
}

async function injectFaults(stage: Stage, dice: Dice, rounds: number): Promise<void> {
  await everyReplicaAcknowledges(stage.replicas);
  for (let round = 1; round <= rounds; round++) {
    for (const [name, fault] of dice.shuffle(Object.entries(faultsFor(stage)))) {
      await sleep(dice.between(100, 600));
      const [startedAt, refusals] = [performance.now(), refusalsOf(stage.replicas)];
      await fault(stage, dice.for(`${name} ${round}`));
      await everyReplicaAcknowledges(stage.replicas);
      const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
      const refused = refusalsOf(stage.replicas) - refusals;
      console.log(
        `  ${name.padEnd(17)} ${seconds.padStart(5)} s ${String(refused).padStart(5)} refused`,
      );
    }
  }
}

async function perform(stage: Stage, dice: Dice, rounds: number): Promise<void> {
  const [publishing, listening] = [new AbortController(), new AbortController()];
  const subscribers = Array.from({ length: SUBSCRIBERS }, (_, index) => {
    const transport = index % 2 === 0 ? 'ws' : 'sse';
    const name = `${transport} subscriber ${index + 1}`;
    const channels = dice.shuffle(CHANNELS).slice(index % CHANNELS.length);
    return new Subscriber({ name, channels, keys: [] }, transport, stage, dice.for(name));
  });
  stage.history.hearings = subscribers.map(({ hearing }) => hearing);
  const actors = subscribers.map((subscriber) => subscriber.run(listening.signal));
  const publisher = (name: string, retries: boolean): Publisher =>
    new Publisher(name, retries, stage, dice.for(name));
  try {
    await until('every subscription', () => subscribers.every(({ cursor }) => cursor));
    const publishers = Array.from({ length: PUBLISHERS }, (_, index) =>
      publisher(`p${index + 1}`, index % 3 > 0).run(publishing.signal),
    );
    actors.push(...publishers);
    // If this fails, the subscribers still catch up, or what is on its way would be called lost.
    await injectFaults(stage, dice.for('faults'), rounds).catch((error: unknown) => {
      stage.history.incidents.push(String(error));
    });
    publishing.abort();
    await Promise.all(publishers);

    // Whoever has heard these has been sent all that was acknowledged before them.
    const last = await publisher('last', true).publish(CHANNELS, AbortSignal.timeout(PATIENCE_MS));
    await until('every subscriber to catch up', () =>
      stage.history.hearings.every(({ channels, keys }) =>
        last.every(({ channel, key }) => !channels.includes(channel) || keys.includes(key)),
      ),
    );
    await outboxDrains(stage, last);
    const connections = subscribers.reduce((sum, it) => sum + it.connections, 0);
    console.log(`  ${SUBSCRIBERS} subscribers made ${connections} connections`);
  } finally {
    publishing.abort();
    listening.abort();
    await Promise.all(actors);
  }
}

/** Takes a throwaway hub through every fault `rounds` times. Its files go into `folder`. */
export async function run(
  engine: Engine,
  dice: Dice,
  rounds: number,
  folder: string,
): Promise<History> {
  const endpoints = endpointsFor(dice.for('receivers'));
  const webhooks = endpoints.map((it) => it.webhooks);
  const history: History = { publishes: [], stored: [], hearings: [], webhooks, incidents: [] };
  const onIncident = (incident: unknown): void => void history.incidents.push(String(incident));
  const admin = { email: 'admin@example.com', password: randomBytes(12).toString('hex') };
  const database = await createDatabase(engine, folder);
  const env = { ...SETTINGS, ...OUTBOX_SETTINGS, ...database.env, ADMIN_PASSWORD: admin.password };
  const replicas = Array.from(
    { length: REPLICAS },
    (_, index) => new Replica(`replica-${index + 1}`, folder, env, onIncident),
  );
  const stage: Stage = { database, replicas, endpoints, history, headers: {} };
  const killAll = (): Promise<unknown> => Promise.all(replicas.map((replica) => replica.kill()));
  // A paused replica would not hear Ctrl-C.
  const onExit = (): void => void killAll();
  process.once('exit', onExit);
  try {
    await Promise.all(replicas.map((replica) => replica.start()));
    const { data } = await ask<{ token: string }>(stage, '/api/auth/login', admin);
    stage.headers = { authorization: `Bearer ${data.token}` };
    for (const endpoint of endpoints) await endpoint.register(stage);
    await perform(stage, dice, rounds).catch(onIncident);
    history.stored = await readStored(stage);
  } catch (error) {
    onIncident(error);
  } finally {
    process.off('exit', onExit);
    await killAll();
    for (const { receiver } of endpoints) receiver.stop();
    await database.server?.stop();
  }
  return history;
}
