import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { DestinationStore, type NewOutboxRow, OutboxStore } from '#domain';
import { OutboxSettings } from '../outbox-settings.js';

/** A destination's rows are counted again once this replica has planned this part of the bound. */
const RECOUNT_AFTER = 0.05;

/** Disables a destination that has too many rows pending. They then fail, and can be retried by hand. */
@Injectable()
export class Overflow {
  private readonly plannedSinceCount = new LRUCache<string, number>({ max: 10_000 });

  constructor(
    private readonly outbox: OutboxStore,
    private readonly destinations: DestinationStore,
    private readonly settings: OutboxSettings,
  ) {}

  async check(planned: NewOutboxRow[]): Promise<void> {
    const { maxPending } = this.settings;
    const toCount = new Map<string, string>();
    for (const { org, destinationId: id } of planned) {
      if (id === undefined) continue;
      const since = (this.plannedSinceCount.get(id) ?? Infinity) + 1;
      const isDue = since >= maxPending * RECOUNT_AFTER;
      this.plannedSinceCount.set(id, isDue ? 0 : since);
      if (isDue) toCount.set(id, org);
    }
    for (const [id, org] of toCount) {
      if ((await this.outbox.countPending(id, maxPending + 1)) <= maxPending) continue;
      const reason = `More than ${maxPending} messages were waiting for it.`;
      await this.destinations.disable(await this.destinations.get({ org }, id), reason);
    }
  }
}
