import { Injectable } from '@nestjs/common';
import { FeedStore, type OrgLoad } from '#domain';
import { ChangeFeed } from '#persistence';
import { Connections } from '../../routing/connections.js';

export interface FeedLag {
  feedPosition: number;
  lagRows: number;
  lagMs: number;
}

/** This replica's state at this moment, for its reports and its metrics alike. */
@Injectable()
export class Vitals {
  constructor(
    private readonly connections: Connections,
    private readonly feed: ChangeFeed,
    private readonly store: FeedStore,
  ) {}

  /** Of each org that has connections here. */
  loads(): OrgLoad[] {
    return [...this.connections.audiences]
      .filter(([, { size }]) => size > 0)
      .map(([org, { size, catchingUp }]) => ({ org, connections: size, catchingUp }));
  }

  /** How many committed rows have yet to be routed here, and how long the oldest has waited. */
  async lag(): Promise<FeedLag> {
    const { position } = this.feed;
    const now = Date.now();
    const [next] = (await this.store.readAfter(position, 1)).rows;
    return {
      feedPosition: position.id,
      lagRows: next ? (await this.store.head()).id - position.id : 0,
      lagMs: next ? Math.max(0, now - next.createdAt) : 0,
    };
  }
}
