import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import type { Logger } from 'pino';
import { FeedStore } from '#domain';
import { DatabaseMonitor, type Storage } from '#persistence';
import { AccountChanges } from './access/account-changes.js';
import { changeFeedProvider } from './change-feed.provider.js';
import { ErrorFilter } from './http/error.filter.js';
import { Links } from './http/links.js';
import { IgnoredQuery } from './http/ignored-query.js';
import { Origins } from './http/origins.js';
import { ParsePipe } from './input/parse.js';
import { ErrorLog } from './logging/error-log.js';
import { LOGGER } from './logging/logger.js';
import { PublicErrors } from './logging/public-errors.js';
import { Settings } from './settings/settings.js';
import { STORAGE, stores } from './stores.js';

/** What a process has opened before Nest starts, and closes after it stops. */
export interface Resources {
  settings: Settings;
  logger: Logger;
  storage: Storage;
}

/** The one global module: the settings, the log and the feed. */
@Module({
  imports: [stores(DatabaseMonitor, FeedStore)],
  providers: [
    { provide: APP_PIPE, useClass: ParsePipe },
    { provide: APP_FILTER, useClass: ErrorFilter },
    IgnoredQuery,
  ],
})
export class PlatformModule {
  static with({ settings, logger, storage }: Resources): DynamicModule {
    const providers = [
      { provide: Settings, useValue: settings },
      { provide: LOGGER, useValue: logger },
      { provide: STORAGE, useValue: storage },
      changeFeedProvider,
      AccountChanges,
      ErrorLog,
      Links,
      Origins,
      PublicErrors,
    ];
    return { module: PlatformModule, global: true, providers, exports: providers };
  }
}
