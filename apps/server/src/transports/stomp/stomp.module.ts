import { Module } from '@nestjs/common';
import { InboxStore, NotificationStore } from '#domain';
import { CredentialsModule } from '../../features/accounts/credentials/credentials.module.js';
import { NotificationsModule } from '../../features/notifications/notifications.module.js';
import { stores } from '../../platform/stores.js';
import { RoutingModule } from '../../routing/routing.module.js';
import { MountsModule } from '../common/mounts.js';
import { NumberedPages } from '../common/numbered-pages.js';
import { SiblingsModule } from '../common/siblings.js';
import { NotificacionesController } from './notificaciones.controller.js';
import { SockJsEndpoint } from './sockjs/sockjs-endpoint.js';
import { StompSessions } from './stomp-sessions.js';

@Module({
  imports: [
    stores(InboxStore, NotificationStore),
    CredentialsModule,
    NotificationsModule,
    RoutingModule,
    MountsModule,
    SiblingsModule,
  ],
  controllers: [NotificacionesController],
  providers: [NumberedPages, StompSessions, SockJsEndpoint],
})
export class StompModule {}
