import { Module } from '@nestjs/common';
import { InboxStore } from '#domain';
import { CredentialsModule } from '../../features/accounts/credentials/credentials.module.js';
import { NotificationsModule } from '../../features/notifications/notifications.module.js';
import { stores } from '../../platform/stores.js';
import { RoutingModule } from '../../routing/routing.module.js';
import { NativeGateway } from './native.gateway.js';

@Module({
  imports: [stores(InboxStore), CredentialsModule, NotificationsModule, RoutingModule],
  providers: [NativeGateway],
})
export class WebSocketModule {}
