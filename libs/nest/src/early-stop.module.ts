import { Module, type OnModuleDestroy } from '@nestjs/common';
import { firstValueFrom, race, timer } from 'rxjs';
import { Application } from './application.js';
import { Listeners } from './listeners.js';

/** A call may be waiting for something that only ends when its provider closes. */
const WAIT_FOR_CALLS_MS = 5000;

/**
 * Stops the listeners before the providers that their methods use begin to close. RowcastModule is
 * global, so its own turn comes after those.
 */
@Module({})
export class EarlyStopModule implements OnModuleDestroy {
  constructor(
    application: Application,
    private readonly listeners: Listeners,
  ) {
    application.destroyFirst(EarlyStopModule);
  }

  async onModuleDestroy(): Promise<void> {
    await firstValueFrom(race(this.listeners.onModuleDestroy(), timer(WAIT_FOR_CALLS_MS)));
  }
}
