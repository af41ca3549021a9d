import { Inject, Module, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { Logger } from 'pino';
import { Watches, WatchKeeper } from '#persistence';
import { ErrorLog } from '../../platform/logging/error-log.js';
import { LOGGER } from '../../platform/logging/logger.js';
import { stores } from '../../platform/stores.js';
import { WatchesController } from './watches.controller.js';

@Module({ imports: [stores(WatchKeeper, Watches)], controllers: [WatchesController] })
export class WatchesModule implements OnModuleInit, OnModuleDestroy {
  constructor(
    private readonly keeper: WatchKeeper,
    private readonly errorLog: ErrorLog,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): Promise<void> {
    return this.keeper.start({
      warn: (message) => this.logger.warn(message),
      fail: (error) => this.errorLog.record(error, { task: 'watches' }),
    });
  }

  onModuleDestroy(): Promise<void> {
    return this.keeper.stop();
  }
}
