import { setTimeout as sleep } from 'node:timers/promises';
import { residentBytes } from '../host/usage.js';
import type { Workload } from './workload.js';

/** Rowcast and Socket.IO ping every 25 s, and a shorter window could miss what that costs. */
const HEARTBEAT_MS = 25_000;
const SETTLE_MS = 3000;
const EMPTY_MS = 15_000;

export const idle: Workload = {
  name: 'idle',
  servers: ['rowcast', 'earlier', 'uws', 'nchan', 'socketio'],
  once: true,
  readsUsage: true,
  rows: [
    { label: '10,000 idle connections, memory each', figure: 'kilobytesEach', unit: 'KB' },
    { label: '10,000 idle connections, share of a core', figure: 'serverCpu', unit: '%' },
    { label: 'No connections, share of a core', figure: 'emptyCpu', unit: '%' },
  ],
  async prepare(stage) {
    const deployment = await stage.start();
    const subscriptions = await deployment.subscriptions(stage.sized(10_000));
    await deployment.restart?.();
    await sleep(SETTLE_MS);
    const before = residentBytes(stage.sandbox.pids());
    const { serverCpu: emptyCpu } = await stage.time(() => sleep(EMPTY_MS));

    const audience = stage.audience();
    await audience.join(subscriptions);
    return async () => {
      await sleep(SETTLE_MS);
      const timing = await stage.time(() => sleep(HEARTBEAT_MS));
      const growth = residentBytes(stage.sandbox.pids()) - before;

      await stage.publisher(deployment, audience).publish();
      await audience.verify();
      const kilobytesEach = growth / 1000 / subscriptions.length;
      return { kilobytesEach, emptyCpu, megabytesBefore: before / 1e6, ...timing };
    };
  },
};
