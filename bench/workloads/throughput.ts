import { newIdempotencyKey } from '../../libs/client/src/idempotency-key.js';
import type { Publisher } from '../load/publisher.js';
import { PublisherThread } from '../load/publisher-thread.js';
import { Hub } from '../servers/hub.js';
import { ROWCASTS, SERVER_NAMES } from '../servers/server.js';
import type { Stage } from './stage.js';
import type { Measure, Workload } from './workload.js';

/** The clock stops at the last delivery, so accepting faster than delivering gains nothing. */
async function deliveryRate(
  stage: Stage,
  publisher: Publisher | PublisherThread,
  inFlight: number,
): Promise<Measure> {
  const { audience } = publisher;
  await publisher.saturate(inFlight, stage.settings.warmUp);
  return async () => {
    await publisher.wake(inFlight);
    const [deliveries, throttled] = [audience.deliveries, publisher.throttled];
    const timing = await stage.time(() => publisher.saturate(inFlight, stage.settings.seconds));
    const rate = (audience.deliveries - deliveries) / timing.seconds;
    return { rate, throttled: publisher.throttled - throttled, ...timing };
  };
}

async function fanOutRate(stage: Stage, isCompact: boolean): Promise<Measure> {
  const [server, count] = [await stage.start(), stage.sized(1000)];
  const audience = stage.audience();
  await audience.join(
    isCompact && server instanceof Hub
      ? (await server.api.createUsers(count)).map((user) => server.toChannelCompactly(user))
      : await server.subscriptions(count),
  );
  const publisher = new PublisherThread(server.publishing, audience);
  stage.sandbox.defer(() => publisher.worker.terminate());
  return deliveryRate(stage, publisher, 32);
}

export const fanOut: Workload = {
  name: 'fanout',
  servers: SERVER_NAMES,
  rows: [
    {
      label: 'Fan-out to 1,000 subscribers, deliveries',
      chartTitle: 'Deliveries to 1,000 subscribers',
      figure: 'rate',
      unit: '/s',
    },
  ],
  prepare: (stage) => fanOutRate(stage, false),
};

export const compactFanOut: Workload = {
  name: 'fanout-compact',
  servers: ['rowcast', 'rowcast-pg', 'uws'],
  rows: [{ label: 'The same with compact frames, as our client asks', figure: 'rate', unit: '/s' }],
  prepare: (stage) => fanOutRate(stage, true),
};

export const ingest: Workload = {
  name: 'ingest',
  servers: SERVER_NAMES,
  rows: [
    {
      label: 'Ingest, publishes',
      chartTitle: 'Ingest, 64 publishes in flight',
      figure: 'rate',
      unit: '/s',
    },
  ],
  prepare: async (stage) => deliveryRate(stage, await stage.subscribe(1), 64),
};

export const idempotent: Workload = {
  name: 'idempotent',
  servers: ROWCASTS,
  rows: [
    { label: 'Ingest with idempotency keys, as our client sends', figure: 'rate', unit: '/s' },
    { label: 'Ingest with keys, over that without', figure: 'ratio', unit: '×' },
  ],
  async prepare(stage) {
    const publisher = await stage.subscribe(1);
    publisher.newKey = newIdempotencyKey;
    const measure = await deliveryRate(stage, publisher, 64);
    return async () => {
      publisher.newKey = undefined;
      const { rate: plainRate = NaN } = await measure();
      publisher.newKey = newIdempotencyKey;
      const keyed = await measure();
      return { ...keyed, plainRate, ratio: (keyed.rate ?? NaN) / plainRate };
    };
  },
};

export const direct: Workload = {
  name: 'direct',
  servers: ROWCASTS,
  rows: [{ label: 'Direct to one of 5,000 users, publishes', figure: 'rate', unit: '/s' }],
  async prepare(stage) {
    const hub = await stage.startHub();
    const users = await hub.api.createUsers(stage.sized(5000));
    const audience = stage.audience();
    await audience.join(users.map((user) => hub.toInbox(user)));
    const recipients = users.map(({ id }) => id);
    return deliveryRate(stage, stage.publisher(hub, audience, recipients), 64);
  },
};
