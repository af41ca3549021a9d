import { Injectable } from '@nestjs/common';
import { rateLimited } from '#domain';
import { Settings } from '../../platform/settings/settings.js';

/** A token bucket for each org, holding one second's worth. */
@Injectable()
export class PublishLimiter {
  private readonly buckets = new Map<string, { tokens: number; at: number }>();

  constructor(private readonly settings: Settings) {}

  take(org: string, count: number): void {
    const rate = this.settings.maxPublishesPerSecond;
    const now = performance.now();
    let bucket = this.buckets.get(org);
    if (!bucket) this.buckets.set(org, (bucket = { tokens: rate, at: now }));
    bucket.tokens = Math.min(rate, bucket.tokens + ((now - bucket.at) * rate) / 1000);
    bucket.at = now;

    // A batch larger than the bucket passes when it is full, and is paid off afterwards.
    const missing = Math.min(count, rate) - bucket.tokens;
    if (missing > 0) {
      throw rateLimited(
        `An org may publish at most ${rate} a second on one replica.`,
        Math.ceil(missing / rate),
      );
    }
    bucket.tokens -= count;
  }
}
