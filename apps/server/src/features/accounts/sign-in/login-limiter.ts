import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { FeedStore, rateLimited } from '#domain';
import { ChangeFeed } from '#persistence';
import { Settings } from '../../../platform/settings/settings.js';
import { sha256 } from '../../../platform/sha256.js';

const WINDOW_MS = 60_000;

/** Counts failed logins for each account and address. Failures ride the feed, so replicas count as one. */
@Injectable()
export class LoginLimiter {
  private readonly failures = new LRUCache<string, number[]>({ max: 20_000 });
  private readonly replica = randomUUID();

  constructor(
    private readonly settings: Settings,
    private readonly store: FeedStore,
    feed: ChangeFeed,
  ) {
    feed.batches$.subscribe(({ rows }) => {
      for (const { kind, subject, payload } of rows) {
        if (kind === 'login.failed' && subject && payload !== this.replica) this.count(subject);
      }
    });
  }

  requireAllowed(account: string, address: string): void {
    const { maxFailedLogins } = this.settings;
    const oldest = this.recent(keyOf(account, address)).at(-maxFailedLogins);
    if (oldest === undefined) return;
    const seconds = Math.ceil((oldest + WINDOW_MS - performance.now()) / 1000);
    throw rateLimited(
      `${maxFailedLogins} logins failed within a minute. Try again in ${seconds} s.`,
      seconds,
    );
  }

  /** Counts here at once; the promise is for the other replicas. */
  async recordFailure(org: string, account: string, address: string): Promise<void> {
    const subject = keyOf(account, address);
    this.count(subject);
    await this.store.append(org, [
      { org, kind: 'login.failed', subject, payload: this.replica, transient: true },
    ]);
  }

  private count(key: string): void {
    this.failures.set(key, [...this.recent(key), performance.now()]);
  }

  private recent(key: string): number[] {
    return (this.failures.get(key) ?? []).filter((at) => at > performance.now() - WINDOW_MS);
  }
}

const keyOf = (account: string, address: string): string => sha256(`${address} ${account}`);
