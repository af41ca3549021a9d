import { Module } from '@nestjs/common';
import { InboxStore, ScheduleStore } from '#domain';
import { stores } from '../../platform/stores.js';
import { OutboxModule } from '../outbox/outbox.module.js';
import { ScheduledController } from './scheduled.controller.js';
import { ScheduledSender, SnoozeSender } from './senders.js';

/** What the hub was asked to do later. Each is an outbox row, which falls due like any other. */
@Module({
  imports: [stores(InboxStore, ScheduleStore), OutboxModule],
  controllers: [ScheduledController],
  providers: [ScheduledSender, SnoozeSender],
})
export class LaterModule {}
