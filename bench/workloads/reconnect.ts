import { setTimeout as sleep } from 'node:timers/promises';
import { HttpClient } from '../load/http-client.js';
import { Backlog } from './backlog.js';
import type { Workload } from './workload.js';

const MISSED = 100;
const PROBE_EVERY_MS = 100;
const PROBE_TIMEOUT_MS = 5000;

/** Asks on a new connection, as a load balancer does, so it queues behind the crowd. */
async function probeHealth(port: number): Promise<{ responded: boolean; ms: number }> {
  const http = new HttpClient(port);
  const start = performance.now();
  const responded = await Promise.race([
    http.send({ method: 'GET', path: '/health' }).then(
      () => true,
      () => false,
    ),
    sleep(PROBE_TIMEOUT_MS, false, { ref: false }),
  ]);
  http.disconnect();
  return { responded, ms: performance.now() - start };
}

export const reconnect: Workload = {
  name: 'reconnect',
  servers: ['rowcast', 'earlier'],
  rows: [
    { label: '5,000 reconnect at once, all caught up in', figure: 'seconds', unit: 's' },
    { label: '5,000 reconnect at once, slowest /health', figure: 'slowestHealth', unit: 'ms' },
    { label: '5,000 reconnect at once, failed /health', figure: 'failedHealth', unit: '' },
  ],
  async prepare(stage) {
    const hub = await stage.startHub();
    const backlog = await Backlog.begin(stage, hub, await hub.api.createUsers(stage.sized(5000)));
    await Backlog.grow(hub, [backlog], 0, MISSED);
    return async () => {
      // A restart is what sends everyone back at once, and it leaves every cache cold.
      await hub.restart();

      const { port } = hub.publishing;
      const pending = [probeHealth(port)];
      const prober = setInterval(() => pending.push(probeHealth(port)), PROBE_EVERY_MS);
      const timing = await stage.time(() => backlog.catchUp()).finally(() => clearInterval(prober));
      const probes = await Promise.all(pending);
      return {
        slowestHealth: Math.max(...probes.map(({ ms }) => ms)),
        failedHealth: probes.filter(({ responded }) => !responded).length,
        ...timing,
      };
    };
  },
};
