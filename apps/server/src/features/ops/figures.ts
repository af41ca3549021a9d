// Turns what replicas reported into what one org, or ALL_ORGS, is shown.
import { ALL_ORGS, type Heartbeat, iso, type TrafficSample } from '#domain';
import { addTo, percentile } from './latency.js';
import type { ReplicaDto, TrafficPointDto } from './ops.dto.js';
import { STEP_MS } from './traffic-meter.js';

function replicaOf(beat: Heartbeat, org: string, now: number): ReplicaDto {
  const { host, pid, version, memoryBytes, queuedWrites, feedPosition, lagRows } = beat;
  const isUp = beat.goneAt > now;
  const loads = beat.orgs.filter((load) => isUp && (org === ALL_ORGS || load.org === org));
  return {
    id: beat.id,
    status: isUp ? 'up' : beat.hasStopped ? 'stopped' : 'dead',
    startedAt: iso(beat.startedAt),
    heartbeatAt: iso(beat.seenAt),
    connections: loads.reduce((sum, load) => sum + load.connections, 0),
    catchingUp: loads.reduce((sum, load) => sum + load.catchingUp, 0),
    lagMs: beat.lagMs,
    process:
      org === ALL_ORGS
        ? { host, pid, version, memoryBytes, queuedWrites, feedPosition, lagRows }
        : null,
  };
}

/** The living first, each group in the order in which they started. */
export function replicasOf(beats: Heartbeat[], org: string, now: number): ReplicaDto[] {
  return beats
    .toSorted((a, b) => +(b.goneAt > now) - +(a.goneAt > now) || a.startedAt - b.startedAt)
    .map((beat) => replicaOf(beat, org, now));
}

interface Step {
  publishesByReplica: Map<string, number>;
  deliveries: number;
  latencies: TrafficSample['latencies'];
}

/** A point for every step in [from, to), with zeros where nothing happened. */
export function seriesOf(
  samples: (TrafficSample & { replica: string })[],
  from: number,
  to: number,
): TrafficPointDto[] {
  const steps = new Map<number, Step>();
  for (let at = from; at < to; at += STEP_MS) {
    steps.set(at, { publishesByReplica: new Map(), deliveries: 0, latencies: {} });
  }
  for (const { at, replica, publishes, deliveries, latencies } of samples) {
    const step = steps.get(at);
    if (!step) continue;
    step.publishesByReplica.set(replica, (step.publishesByReplica.get(replica) ?? 0) + publishes);
    step.deliveries += deliveries;
    addTo(step.latencies, latencies);
  }
  return Array.from(steps, ([at, { publishesByReplica, deliveries, latencies }]) => ({
    at: iso(at),
    // Every replica reads every row, those of plain SQL too. One that was up all along saw most.
    publishes: Math.max(0, ...publishesByReplica.values()),
    deliveries,
    p50Ms: percentile(latencies, 0.5),
    p99Ms: percentile(latencies, 0.99),
  }));
}
