import { type DynamicModule, Module } from '@nestjs/common';
import { AccountsModule } from './features/accounts/accounts.module.js';
import { ChannelsModule } from './features/channels/channels.module.js';
import { ConsoleModule } from './features/console/console.module.js';
import { HooksModule } from './features/hooks/hooks.module.js';
import { InboxModule } from './features/inbox/inbox.module.js';
import { LaterModule } from './features/later/later.module.js';
import { NotificationsModule } from './features/notifications/notifications.module.js';
import { OpsModule } from './features/ops/ops.module.js';
import { WatchesModule } from './features/watches/watches.module.js';
import { OutboxModule } from './features/outbox/outbox.module.js';
import { PeopleModule } from './features/outbox/people/people.module.js';
import { PlatformModule, type Resources } from './platform/platform.module.js';
import { CompatModule } from './transports/compat.module.js';
import { PgWireModule } from './transports/pgwire/pgwire.module.js';
import { SseModule } from './transports/sse/sse.module.js';
import { WebSocketModule } from './transports/websocket/websocket.module.js';

@Module({})
export class AppModule {
  static with(resources: Resources): DynamicModule {
    return {
      module: AppModule,
      imports: [
        PlatformModule.with(resources),

        AccountsModule,
        NotificationsModule,
        InboxModule,
        ChannelsModule,
        HooksModule,
        WatchesModule,
        OutboxModule,
        LaterModule,
        PeopleModule,
        OpsModule,
        ConsoleModule,

        WebSocketModule,
        SseModule,
        PgWireModule,
        CompatModule.with(resources.settings),
      ],
    };
  }
}
