import { Module } from '@nestjs/common';
import { InboxStore, NotificationStore, UserStore } from '#domain';
import { CredentialsModule } from '../../features/accounts/credentials/credentials.module.js';
import { NotificationsModule } from '../../features/notifications/notifications.module.js';
import { stores } from '../../platform/stores.js';
import { RoutingModule } from '../../routing/routing.module.js';
import { NumberedPages } from '../common/numbered-pages.js';
import { JoystickGateway } from './joystick.gateway.js';
import { RecordsController } from './records.controller.js';
import { SendController } from './send.controller.js';

@Module({
  imports: [
    stores(InboxStore, NotificationStore, UserStore),
    CredentialsModule,
    NotificationsModule,
    RoutingModule,
  ],
  controllers: [SendController, RecordsController],
  providers: [NumberedPages, JoystickGateway],
})
export class JoystickModule {}
