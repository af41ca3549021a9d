import { Module } from '@nestjs/common';
import { CredentialsModule } from '../../features/accounts/credentials/credentials.module.js';
import { NotificationsModule } from '../../features/notifications/notifications.module.js';
import { RoutingModule } from '../../routing/routing.module.js';
import { PgWireServer } from './pgwire.server.js';

@Module({
  imports: [CredentialsModule, NotificationsModule, RoutingModule],
  providers: [PgWireServer],
})
export class PgWireModule {}
