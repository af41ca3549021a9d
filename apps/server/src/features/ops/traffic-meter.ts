import { Injectable } from '@nestjs/common';
import { ALL_ORGS, type FeedRow, isPublish, REPORT_LIFETIME_MS, type TrafficSample } from '#domain';
import { ChangeFeed } from '#persistence';
import { Dispatcher, type Sent } from '../../routing/dispatcher.js';
import { addTo, observe } from './latency.js';

export const STEP_MS = 5000;

export const stepOf = (time: number): number => time - (time % STEP_MS);

/** Counts what has passed since the last report. It does a little for each row, nothing for each socket. */
@Injectable()
export class TrafficMeter {
  private readonly steps = new Map<number, Map<string, TrafficSample>>();

  constructor(feed: ChangeFeed, dispatcher: Dispatcher) {
    feed.batches$.subscribe(({ rows }) => this.countPublishes(rows));
    dispatcher.sent$.subscribe((sent) => this.countDeliveries(sent));
  }

  /** Empties it. Each step also gets a sample for all orgs together. */
  take(): TrafficSample[] {
    const taken: TrafficSample[] = [];
    for (const [at, byOrg] of this.steps) {
      if (at < Date.now() - REPORT_LIFETIME_MS) continue;
      const samples = [...byOrg.values()];
      for (const sample of samples) this.add(ALL_ORGS, sample);
      taken.push(...byOrg.values());
    }
    this.steps.clear();
    return taken;
  }

  /** For samples that could not be stored. */
  putBack(samples: TrafficSample[]): void {
    for (const sample of samples) if (sample.org !== ALL_ORGS) this.add(sample.org, sample);
  }

  /** By the row's own time, so that all replicas count it in the same step. */
  private countPublishes(rows: FeedRow[]): void {
    for (const row of rows) if (isPublish(row)) this.sample(row.org, row.createdAt).publishes += 1;
  }

  private countDeliveries({ isLive, counts }: Sent): void {
    const now = Date.now();
    if (isLive) {
      for (const [row, sockets] of counts) {
        const sample = this.sample(row.org, now);
        sample.deliveries += sockets;
        observe(sample.latencies, now - row.createdAt);
      }
    } else if (counts[0]) {
      // A replay goes to one connection, and its rows' age says nothing about the hub's speed.
      this.sample(counts[0][0].org, now).deliveries += counts.length;
    }
  }

  private add(org: string, { at, publishes, deliveries, latencies }: TrafficSample): void {
    const sample = this.sample(org, at);
    sample.publishes += publishes;
    sample.deliveries += deliveries;
    addTo(sample.latencies, latencies);
  }

  private sample(org: string, time: number): TrafficSample {
    const at = stepOf(time);
    let byOrg = this.steps.get(at);
    if (!byOrg) this.steps.set(at, (byOrg = new Map<string, TrafficSample>()));
    let sample = byOrg.get(org);
    if (!sample) byOrg.set(org, (sample = { org, at, publishes: 0, deliveries: 0, latencies: {} }));
    return sample;
  }
}
