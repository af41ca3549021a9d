import { Module } from '@nestjs/common';
import { Eraser, FeedStore, OpsStore } from '#domain';
import { BlockCounter, DatabaseMonitor, Retention, SearchIndexer } from '#persistence';
import { stores } from '../../platform/stores.js';
import { RoutingModule } from '../../routing/routing.module.js';
import { HealthController } from './health.controller.js';
import { MetricsController } from './metrics.controller.js';
import { Metrics } from './metrics.js';
import { OpsController } from './ops.controller.js';
import { Reporter } from './reporter.js';
import { TrafficMeter } from './traffic-meter.js';
import { Upkeep } from './upkeep.js';
import { Vitals } from './vitals.js';

@Module({
  imports: [
    stores(BlockCounter, DatabaseMonitor, Eraser, FeedStore, OpsStore, Retention, SearchIndexer),
    RoutingModule,
  ],
  controllers: [HealthController, OpsController, MetricsController],
  providers: [Metrics, Reporter, TrafficMeter, Upkeep, Vitals],
  exports: [Metrics],
})
export class OpsModule {}
