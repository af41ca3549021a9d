import { Module } from '@nestjs/common';
import { ChannelStore, FeedStore, InboxStore, NotificationStore } from '#domain';
import { DatabaseMonitor } from '#persistence';
import { stores } from '../platform/stores.js';
import { Backlog } from './backlog.js';
import { ChannelAccess } from './channel-access.js';
import { ConnectionLog } from './connection-log.js';
import { Connections } from './connections.js';
import { DeliveryReporter } from './delivery-reporter.js';
import { Dispatcher } from './dispatcher.js';
import { FeedRunner } from './feed-runner.js';
import { Guests } from './guests.js';
import { Router } from './router.js';

@Module({
  imports: [stores(ChannelStore, DatabaseMonitor, FeedStore, InboxStore, NotificationStore)],
  providers: [
    Router,
    FeedRunner,
    ChannelAccess,
    Connections,
    ConnectionLog,
    Guests,
    Backlog,
    Dispatcher,
    DeliveryReporter,
  ],
  exports: [Router, ChannelAccess, Connections, Dispatcher, DeliveryReporter],
})
export class RoutingModule {}
