import { Injectable } from '@nestjs/common';
import { ChangeFeed } from '#persistence';

/** Tells whether what was read about an org's accounts still holds, so that it can be cached. */
@Injectable()
export class AccountChanges {
  private count = 0;
  private lastLoss = 0;
  private readonly lastChange = new Map<string, number>();

  constructor(feed: ChangeFeed) {
    feed.batches$.subscribe(({ rows, lost }) => {
      if (lost) this.lastLoss = ++this.count;
      for (const { kind, org } of rows) {
        if (kind === 'account.changed') this.lastChange.set(org, ++this.count);
      }
    });
  }

  /** Take it before reading, so that a change during the read is not missed. */
  stamp(): number {
    return this.count;
  }

  noneSince(stamp: number, org: string): boolean {
    return stamp >= this.lastLoss && stamp >= (this.lastChange.get(org) ?? 0);
  }
}
