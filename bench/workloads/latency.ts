import { setTimeout as sleep } from 'node:timers/promises';
import { forSeconds, inFlight } from '../load/in-flight.js';
import type { Publisher } from '../load/publisher.js';
import { SERVER_NAMES } from '../servers/server.js';
import { percentile } from '../stats.js';
import type { Stage } from './stage.js';
import type { Figures, Workload } from './workload.js';

/** Lets each publish find the servers at rest, not still busy with the one before. */
const PAUSE_MS = 5;
const FAN_OUT_PER_SECOND = 20;

/** With fewer than a hundred publishes in a run, its p99 would only tell of the slowest one. */
const FAN_OUT_LENGTHENING = 3;

/** Times every delivery of what `schedule` publishes, from just before its request is written. */
async function latencies(
  stage: Stage,
  publisher: Publisher,
  schedule: (publish: () => Promise<unknown>) => Promise<void>,
): Promise<Figures> {
  await publisher.wake(1);
  const sentAt = new Map<number, number>();
  const samples: number[] = [];
  publisher.audience.onDelivery = (sequence) => {
    samples.push(performance.now() - (sentAt.get(sequence) ?? NaN));
  };
  const timing = await stage.time(async () => {
    await schedule(() => {
      sentAt.set(publisher.published, performance.now());
      return publisher.publish();
    });
    await publisher.audience.verify();
  });
  publisher.audience.onDelivery = undefined;
  return { p50: percentile(samples, 50), p99: percentile(samples, 99), ...timing };
}

export const latency: Workload = {
  name: 'latency',
  // uWebSockets.js has no way to reach another process.
  servers: SERVER_NAMES.filter((name) => name !== 'uws'),
  rows: [
    {
      label: 'Latency to another replica, median',
      chartTitle: 'Latency to another replica, median',
      figure: 'p50',
      unit: 'ms',
    },
  ],
  async prepare(stage) {
    const publisher = await stage.subscribe(1, 2);
    await publisher.saturate(1, stage.settings.warmUp);
    return () =>
      latencies(stage, publisher, (publish) =>
        inFlight(1, forSeconds(stage.settings.seconds), async () => {
          await publish();
          await publisher.audience.verify();
          await sleep(PAUSE_MS);
        }),
      );
  },
};

export const fanOutLatency: Workload = {
  name: 'fanout-latency',
  servers: SERVER_NAMES,
  rows: [
    {
      label: 'Latency to 1,000 subscribers, p99',
      chartTitle: 'Latency to 1,000 subscribers, p99',
      figure: 'p99',
      unit: 'ms',
    },
  ],
  async prepare(stage) {
    const publisher = await stage.subscribe(stage.sized(1000));
    await publisher.saturate(1, stage.settings.warmUp);
    // Each publish has its own timer, so a slow response cannot hold the next one back.
    const length = Math.ceil(stage.settings.seconds * FAN_OUT_LENGTHENING * FAN_OUT_PER_SECOND);
    const delays = Array.from({ length }, (_, index) => ((index + 1) * 1000) / FAN_OUT_PER_SECOND);
    return () =>
      latencies(stage, publisher, async (publish) => {
        await Promise.all(delays.map((delay) => sleep(delay).then(publish)));
      });
  },
};
