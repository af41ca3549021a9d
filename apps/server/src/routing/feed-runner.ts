import {
  type BeforeApplicationShutdown,
  Injectable,
  type OnApplicationShutdown,
  type OnModuleInit,
} from '@nestjs/common';
import { FeedStore } from '#domain';
import { ChangeFeed, DatabaseMonitor } from '#persistence';
import { briefly } from '../platform/briefly.js';
import { Router } from './router.js';

/** Publishers on open connections may keep the Writer busy; their rows can be had by resuming. */
const LAST_WRITES_MS = 250;

/** Runs the feed into the Router for as long as the replica lives. */
@Injectable()
export class FeedRunner implements OnModuleInit, BeforeApplicationShutdown, OnApplicationShutdown {
  constructor(
    private readonly database: DatabaseMonitor,
    private readonly store: FeedStore,
    private readonly feed: ChangeFeed,
    private readonly router: Router,
  ) {}

  async onModuleInit(): Promise<void> {
    const head = await this.store.head();
    this.router.open(head);
    await this.feed.start((batch) => this.router.route(batch), head);
  }

  /** The writes that were accepted are delivered first. */
  beforeApplicationShutdown(): Promise<void> {
    const lastWrites = briefly(this.database.writesSettled(), LAST_WRITES_MS);
    return this.router.close(this.feed.consumed(lastWrites));
  }

  onApplicationShutdown(): Promise<void> {
    return this.feed.stop();
  }
}
