import { Module } from '@nestjs/common';
import { Eraser, FeedStore, NotificationStore, ScheduleStore, UserStore } from '#domain';
import { stores } from '../../platform/stores.js';
import { RoutingModule } from '../../routing/routing.module.js';
import { CredentialsModule } from '../accounts/credentials/credentials.module.js';
import { NotificationsController } from './notifications.controller.js';
import { NotificationsService } from './notifications.service.js';
import { NotifyController } from './notify.controller.js';
import { NotifyService } from './notify.service.js';
import { PublishLimiter } from './publish-limiter.js';
import { PublishShortcut } from './publish-shortcut.js';
import { PublishController } from './publish.controller.js';
import { Publisher } from './publisher.js';
import { Recipients } from './recipients.js';

@Module({
  imports: [
    stores(Eraser, FeedStore, NotificationStore, ScheduleStore, UserStore),
    RoutingModule,
    CredentialsModule,
  ],
  controllers: [PublishController, NotificationsController, NotifyController],
  providers: [
    NotificationsService,
    NotifyService,
    Publisher,
    PublishLimiter,
    PublishShortcut,
    Recipients,
  ],
  exports: [NotifyService, Publisher],
})
export class NotificationsModule {}
