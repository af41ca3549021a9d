import { Injectable } from '@nestjs/common';
import { Counter, Gauge, Registry } from 'prom-client';
import { Metrics } from '../ops/metrics.js';
import { Clock } from './clock.js';
import { Planner } from './planning/planner.js';
import { Courier } from './sending/courier.js';

/** A scrape asks the database nothing: these are what the planner and the courier last saw. */
@Injectable()
export class OutboxMetrics {
  constructor(metrics: Metrics, planner: Planner, courier: Courier, clock: Clock) {
    const registry = new Registry();
    const registers = [registry];
    const gauge = (name: string, help: string, read: () => number): Gauge =>
      new Gauge({
        name,
        help,
        registers,
        collect() {
          this.set(read());
        },
      });

    const outcomes = new Counter({
      name: 'rowcast_outbox_outcomes_total',
      help: 'What this replica did with outbox rows that were due.',
      labelNames: ['kind', 'outcome'],
      registers,
    });
    courier.recorded$.subscribe((settlements) => {
      for (const { row, status, attempts } of settlements) {
        const waits = attempts > row.attempts ? 'retry' : 'postponed';
        outcomes.inc({ kind: row.kind, outcome: status === 'pending' ? waits : status });
      }
    });
    gauge('rowcast_outbox_lanes', 'Lanes that have pending rows.', () => courier.lanes.length);
    gauge('rowcast_outbox_overdue_seconds', 'How long the earliest row has been due.', () => {
      const now = clock.now();
      return courier.lanes.reduce((most, { dueAt }) => Math.max(most, now - dueAt), 0) / 1000;
    });
    gauge('rowcast_outbox_unplanned_rows', 'Feed rows not yet planned.', () => planner.behind);
    metrics.include(registry);
  }
}
