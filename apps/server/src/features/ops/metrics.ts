import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { isPublish } from '#domain';
import { ChangeFeed, DatabaseMonitor } from '#persistence';
import { Dispatcher, type Sent } from '../../routing/dispatcher.js';
import { type FeedLag, Vitals } from './vitals.js';

export type Snapshot = Awaited<ReturnType<Registry['getMetricsAsJSON']>>;

const LATENCY_BUCKETS = [0.001, 0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

/** A scrape matters most when the database is in trouble, so it does not wait long for it. */
const LAG_TIMEOUT_MS = 500;

/** This process's figures for Prometheus. No label takes a value that a user chose. */
@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  private readonly included: Registry[] = [];

  private readonly latency = new Histogram({
    name: 'rowcast_commit_to_send_seconds',
    help: "From a row's write to the last of this replica's live sockets that is owed it.",
    buckets: LATENCY_BUCKETS,
    registers: [this.registry],
  });

  // Plain numbers, since each request and each replay adds to them.
  private publishes = 0;
  private readonly deliveries = { live: 0, replay: 0 };

  constructor(
    private readonly database: DatabaseMonitor,
    private readonly feed: ChangeFeed,
    private readonly vitals: Vitals,
    dispatcher: Dispatcher,
  ) {
    database.appended$.subscribe((entries) => (this.publishes += entries.filter(isPublish).length));
    dispatcher.sent$.subscribe((sent) => this.count(sent));
  }

  /** For a feature that keeps figures of its own. */
  include(registry: Registry): void {
    this.included.push(registry);
  }

  async snapshot(): Promise<Snapshot> {
    const registry = Registry.merge([this.registry, ...this.included]);
    const registers = [registry];
    const gauge = (name: string, help: string, value: number | undefined): void => {
      if (value !== undefined) new Gauge({ name, help, registers }).set(value);
    };

    new Counter({
      name: 'rowcast_publishes_total',
      help: 'Notifications and bare notifies that this replica committed.',
      registers,
    }).inc(this.publishes);
    const deliveries = new Counter({
      name: 'rowcast_deliveries_total',
      help: 'Rows written to connections.',
      labelNames: ['mode'],
      registers,
    });
    for (const [mode, count] of Object.entries(this.deliveries)) deliveries.inc({ mode }, count);

    const loads = this.vitals.loads();
    const total = (field: 'connections' | 'catchingUp'): number =>
      loads.reduce((sum, load) => sum + load[field], 0);
    gauge('rowcast_connections', 'Signed-in connections of all transports.', total('connections'));
    gauge('rowcast_connections_catching_up', 'Those replaying or slow.', total('catchingUp'));

    const { feedPosition, lagRows, lagMs } = await this.lag();
    gauge('rowcast_feed_position', 'The id of the last row routed.', feedPosition);
    gauge('rowcast_feed_lag_rows', 'Committed rows not yet routed.', lagRows);
    gauge('rowcast_feed_lag_seconds', 'How long the oldest of them has waited.', lagMs / 1000);

    const { queuedWrites, stalledMs } = this.database;
    gauge('rowcast_write_queue_rows', 'Rows waiting for the database.', queuedWrites);
    gauge('rowcast_write_stall_seconds', 'How long none has got through.', stalledMs / 1000);
    gauge('rowcast_read_queue', 'Queries waiting or running.', this.database.queuedReads);
    gauge('rowcast_wal_bytes', "The size of SQLite's write-ahead log.", this.database.logBytes);

    // prom-client's default set samples the event loop every 10 ms, which an idle replica would feel.
    const { user, system } = process.cpuUsage();
    new Counter({ name: 'process_cpu_seconds_total', help: 'CPU time.', registers }).inc(
      (user + system) / 1e6,
    );
    gauge('process_resident_memory_bytes', 'Resident memory.', process.memoryUsage.rss());
    gauge('process_start_time_seconds', 'When it started.', performance.timeOrigin / 1000);
    return registry.getMetricsAsJSON();
  }

  private count({ isLive, counts }: Sent): void {
    if (!isLive) {
      this.deliveries.replay += counts.length;
      return;
    }
    const now = Date.now();
    for (const [row, sockets] of counts) {
      this.deliveries.live += sockets;
      this.latency.observe(Math.max(0, now - row.createdAt) / 1000);
    }
  }

  /** If the feed cannot be read, its lag is for how long that has been so. */
  private async lag(): Promise<Omit<FeedLag, 'lagRows'> & { lagRows?: number }> {
    const lag = await Promise.race([
      this.vitals.lag().catch(() => null),
      sleep(LAG_TIMEOUT_MS, null, { ref: false }),
    ]);
    return lag ?? { feedPosition: this.feed.position.id, lagMs: this.feed.overdueMs };
  }
}
