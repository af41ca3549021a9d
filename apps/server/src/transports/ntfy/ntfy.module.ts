import { Module } from '@nestjs/common';
import { NotificationsModule } from '../../features/notifications/notifications.module.js';
import { NtfyController } from './ntfy.controller.js';

@Module({ imports: [NotificationsModule], controllers: [NtfyController] })
export class NtfyModule {}
