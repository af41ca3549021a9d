import { Module } from '@nestjs/common';
import { NotificationsModule } from '../../features/notifications/notifications.module.js';
import { GotifyController } from './gotify.controller.js';

@Module({ imports: [NotificationsModule], controllers: [GotifyController] })
export class GotifyModule {}
