import { setTimeout as sleep } from 'node:timers/promises';
import type { Dice } from './dice.js';
import type { Publish } from './history.js';
import { CHANNELS, CLIENT_TIMEOUT_MS, type Stage } from './stage.js';

const RETRY_MS = 50;

/** Sends one request at a time, each to any replica. */
export class Publisher {
  private count = 0;

  constructor(
    private readonly name: string,
    /** With an idempotency key it repeats a request until it is acknowledged; without, never. */
    private readonly retries: boolean,
    private readonly stage: Stage,
    private readonly dice: Dice,
  ) {}

  async run(stop: AbortSignal): Promise<void> {
    while (!stop.aborted) {
      const size = this.dice.pick([1, 1, 1, 1, 8]);
      const channels = Array.from({ length: size }, () => this.dice.pick(CHANNELS));
      await this.publish(channels, stop);
      await sleep(this.dice.between(0, 30));
    }
  }

  /** One notification for each channel, in one request. */
  async publish(channels: string[], stop: AbortSignal): Promise<Publish[]> {
    const sentAt = performance.now();
    const publishes = channels.map((channel): Publish => {
      return { key: `${this.name}-${++this.count}`, channel, sentAt, ackedAt: null };
    });
    this.stage.history.publishes.push(...publishes);
    while (!(await this.attempt(publishes))) {
      await sleep(RETRY_MS);
      if (!this.retries || stop.aborted) return publishes;
    }
    for (const publish of publishes) publish.ackedAt = performance.now();
    return publishes;
  }

  private async attempt(publishes: Publish[]): Promise<boolean> {
    const { replicas, headers, history } = this.stage;
    const replica = this.dice.pick(replicas);
    if (replica.url === null) return false;
    const notifications = publishes.map(({ key, channel }) => ({ title: key, channel }));
    const isBatch = notifications.length > 1;
    try {
      const response = await fetch(`${replica.url}/api/notifications${isBatch ? '/batch' : ''}`, {
        method: 'POST',
        headers: {
          ...headers,
          ...(this.retries && { 'idempotency-key': `${this.name}-${this.count}` }),
        },
        body: JSON.stringify(isBatch ? { notifications } : notifications[0]),
        signal: AbortSignal.timeout(CLIENT_TIMEOUT_MS),
      });
      const body = await response.text();
      if (response.status === 201) replica.acknowledged += 1;
      else if (response.status === 503) replica.refused += 1;
      else history.incidents.push(`${replica.name} responded with ${response.status}: ${body}`);
      return response.status === 201;
    } catch {
      // No response came, so the request may or may not have been committed.
      return false;
    }
  }
}
