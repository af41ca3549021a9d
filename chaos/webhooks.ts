import type { ServerResponse } from 'node:http';
import { type Received, Receiver } from '../libs/testing/receiver.js';
import { ask } from './ask.js';
import type { Dice } from './dice.js';
import type { Fault } from './faults.js';
import type { Publish, Webhooks } from './history.js';
import { killAndRestart } from './replica.js';
import { CHANNELS, type Stage } from './stage.js';
import { until } from './until.js';

/** Short waits, and so many that no message runs out of them. */
export const OUTBOX_SETTINGS = {
  OUTBOUND_ALLOW: '127.0.0.1',
  OUTBOUND_RETRIES: Array<string>(100).fill('500ms').join(),
  OUTBOUND_TIMEOUT_MS: '1000',
};

const FAILURES: ((response: ServerResponse) => unknown)[] = [
  (response) => response.writeHead(500).end(),
  (response) => response.writeHead(503, { 'retry-after': '0' }).end(),
  (response) => response.destroy(),
];

/** The receiver of one destination. */
export class Endpoint {
  /** While it is, no request gets a response. */
  isHanging = false;
  readonly receiver = new Receiver((request, response) => this.respond(request, response));

  constructor(
    readonly webhooks: Webhooks,
    private readonly failingPercent: number,
    private readonly dice: Dice,
  ) {}

  async register(stage: Stage): Promise<void> {
    const { name, channels } = this.webhooks;
    const { url } = await this.receiver.start();
    await ask(stage, '/api/destinations', { name, channels, type: 'webhook', url });
  }

  private respond({ headers, body }: Received, response: ServerResponse): void {
    const isTaken = !this.isHanging && this.dice.between(1, 100) > this.failingPercent;
    const key = (body as { data: { title: string } }).data.title;
    this.webhooks.requests.push({ key, id: headers['webhook-id'] ?? '', isTaken });
    if (isTaken) response.end();
    else if (!this.isHanging) this.dice.pick(FAILURES)(response);
  }
}

export const endpointsFor = (dice: Dice): Endpoint[] => [
  new Endpoint({ name: 'the steady receiver', channels: CHANNELS, requests: [] }, 0, dice),
  new Endpoint({ name: 'the flaky receiver', channels: CHANNELS.slice(1), requests: [] }, 20, dice),
];

/** Resolves once the outbox has planned these publishes, and has nothing left to send. */
export async function outboxDrains(stage: Stage, last: Publish[]): Promise<void> {
  await until('the last publishes to reach every receiver', () =>
    stage.endpoints.every(({ webhooks: { channels, requests } }) =>
      last.every((it) => !channels.includes(it.channel) || requests.some((r) => r.key === it.key)),
    ),
  );
  await until(
    'the outbox to drain',
    async () => (await ask<unknown[]>(stage, '/api/outbox?status=pending')).data.length === 0,
  );
}

/** All replicas but one die meanwhile, so usually also the one that is sending to it. */
export const hangReceiver: Fault = async ({ endpoints, replicas }, dice) => {
  const victim = dice.pick(endpoints);
  const { requests } = victim.webhooks;
  const before = requests.length;
  victim.isHanging = true;
  try {
    await until('a webhook to hang', () => requests.length > before);
    await killAndRestart(dice.shuffle(replicas).slice(1));
  } finally {
    victim.isHanging = false;
  }
};
