import type { FactoryProvider } from '@nestjs/common';
import { NEVER, throttleTime } from 'rxjs';
import { FeedStore } from '#domain';
import { ChangeFeed, DatabaseMonitor } from '#persistence';
import { ErrorLog } from './logging/error-log.js';
import { Settings } from './settings/settings.js';

const LOG_ERRORS_EVERY_MS = 5000;

/** This replica's one tail of the feed. */
export const changeFeedProvider: FactoryProvider<ChangeFeed> = {
  provide: ChangeFeed,
  inject: [FeedStore, DatabaseMonitor, Settings, ErrorLog],
  useFactory(store: FeedStore, database: DatabaseMonitor, settings: Settings, log: ErrorLog) {
    const feed = new ChangeFeed(store, {
      pollMs: settings.feedPollMs,
      hints$: settings.feedHints ? database.hints$ : NEVER,
    });
    feed.errors$
      .pipe(throttleTime(LOG_ERRORS_EVERY_MS))
      .subscribe((error) => log.record(error, { task: 'feed' }));
    return feed;
  },
};
