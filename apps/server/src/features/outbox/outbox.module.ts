import { Module } from '@nestjs/common';
import { DestinationStore, Eraser, OutboxStore, PlanStore } from '#domain';
import { stores } from '../../platform/stores.js';
import { OpsModule } from '../ops/ops.module.js';
import { Clock } from './clock.js';
import { DestinationsController } from './destinations.controller.js';
import { DestinationsService } from './destinations.service.js';
import { Outbound } from './http/outbound.js';
import { OutboxMetrics } from './outbox-metrics.js';
import { OutboxSettings } from './outbox-settings.js';
import { OutboxController } from './outbox.controller.js';
import { DestinationRule } from './planning/destination-rule.js';
import { Overflow } from './planning/overflow.js';
import { Planner } from './planning/planner.js';
import { SlackSender } from './senders/slack.js';
import { TeamsSender } from './senders/teams.js';
import { WebhookSender } from './senders/webhook.js';
import { Courier } from './sending/courier.js';
import { Judge } from './sending/judge.js';
import { Senders } from './sending/sender.js';

/** What another module needs in order to add a kind of row, or a planning rule. */
const SHARED = [Clock, Outbound, OutboxSettings, Planner, Senders];

@Module({
  imports: [stores(DestinationStore, Eraser, OutboxStore, PlanStore), OpsModule],
  controllers: [DestinationsController, OutboxController],
  providers: [
    ...SHARED,
    Courier,
    DestinationRule,
    DestinationsService,
    Judge,
    OutboxMetrics,
    Overflow,
    SlackSender,
    TeamsSender,
    WebhookSender,
  ],
  exports: SHARED,
})
export class OutboxModule {}
