import { type DynamicModule, Module } from '@nestjs/common';
import { Application } from './application.js';
import { RowcastConnection } from './connection.js';
import { EarlyStopModule } from './early-stop.module.js';
import { Listeners } from './listeners.js';
import type { RowcastAsyncOptions, RowcastOptions } from './options.js';
import { RowcastService } from './rowcast.service.js';

/** Import it once, in the root module. `RowcastService` can then be injected anywhere. */
@Module({})
export class RowcastModule {
  static forRoot(options: RowcastOptions): DynamicModule {
    return this.forRootAsync({ useFactory: () => options });
  }

  static forRootAsync({
    imports = [],
    inject = [],
    useFactory,
  }: RowcastAsyncOptions): DynamicModule {
    // Asking for the Application lets it refuse a second Nest before the database is opened.
    const open = async (_: Application, ...injected: unknown[]): Promise<RowcastConnection> =>
      RowcastConnection.open(await useFactory(...injected));
    return {
      module: RowcastModule,
      global: true,
      imports: [EarlyStopModule, ...imports],
      providers: [
        { provide: RowcastConnection, useFactory: open, inject: [Application, ...inject] },
        Application,
        RowcastService,
        Listeners,
      ],
      exports: [RowcastService, Application, Listeners],
    };
  }
}
