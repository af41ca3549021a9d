import { createServer, type RequestListener } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { listenOnLoopback } from '../../libs/testing/loopback.js';
import type { Hub } from '../servers/hub.js';
import type { Stage } from './stage.js';
import type { Figures, Workload } from './workload.js';

const NOTIFICATIONS = 10_000;
const PATIENCE_MS = 120_000;

const DRAFT = JSON.stringify({ channel: 'orders', title: 'Shipped', message: 'x'.repeat(200) });

async function addDestination(stage: Stage, hub: Hub, listener: RequestListener): Promise<void> {
  const server = createServer(listener);
  const url = `http://127.0.0.1:${await listenOnLoopback(server)}/`;
  stage.sandbox.defer(() => server.close().closeAllConnections());
  await hub.api.call('POST', '/api/destinations', { name: 'Benchmark', type: 'webhook', url });
}

/** The clock runs from the first publish to the last webhook, so it covers storing and planning too. */
export const webhooks: Workload = {
  name: 'webhooks',
  servers: ['rowcast'],
  rows: [{ label: 'Webhooks to one receiver, while another hangs', figure: 'rate', unit: '/s' }],
  async prepare(stage) {
    const hub = await stage.startHub({ env: { OUTBOUND_ALLOW: '127.0.0.1' } });
    const arrived = new Set<unknown>();
    await addDestination(stage, hub, () => undefined);
    await addDestination(stage, hub, (request, response) => {
      arrived.add(request.headers['webhook-id']);
      request.resume().on('end', () => response.end());
    });

    const count = stage.sized(NOTIFICATIONS);
    const measure = async (): Promise<Figures> => {
      const [goal, deadline] = [arrived.size + count, performance.now() + PATIENCE_MS];
      const timing = await stage.time(async () => {
        await hub.api.publishAll(Array<string>(count).fill(DRAFT), hub.publishing.token);
        while (arrived.size < goal) {
          if (performance.now() > deadline) throw new Error(`${goal - arrived.size} never came.`);
          await sleep(5);
        }
      });
      return { rate: count / timing.seconds, ...timing };
    };
    await measure();
    return measure;
  },
};
