import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { RouteResponse } from 'rowcast-client';
import { formatCompact } from '@/lib/format';
import { hub } from '@/lib/hub';

export type Scope = 'org' | 'deployment';
export type Replicas = RouteResponse<'GET', '/api/ops/replicas'>;
export type Replica = Replicas['data'][number];

/** One step of traffic, with its counts turned into rates a second. */
export interface Point {
  at: number;
  publishes: number;
  deliveries: number;
  p50Ms: number | null;
  p99Ms: number | null;
}

export const POLLED = { refetchInterval: 2500, placeholderData: keepPreviousData };

/** A replica this far behind the feed is felt by its clients. */
const LAGGING_MS = 1000;

export function useReplicas(scope: Scope): UseQueryResult<Replicas> {
  return useQuery({
    queryKey: ['replicas', scope],
    queryFn: () => hub.request('GET', '/api/ops/replicas', { query: { scope } }),
    ...POLLED,
  });
}

export function useTraffic(scope: Scope, minutes: number): UseQueryResult<Point[]> {
  return useQuery({
    queryKey: ['traffic', scope, minutes],
    queryFn: async () => {
      const query = { scope, minutes };
      const { data, meta } = await hub.request('GET', '/api/ops/traffic', { query });
      return data.map((step) => ({
        ...step,
        at: Date.parse(step.at),
        publishes: step.publishes / meta.stepSeconds,
        deliveries: step.deliveries / meta.stepSeconds,
      }));
    },
    ...POLLED,
  });
}

export function conditionOf({ status, lagMs }: Replica): Replica['status'] | 'lagging' {
  return status === 'up' && lagMs >= LAGGING_MS ? 'lagging' : status;
}

export function formatMs(ms: number): string {
  return ms < 1000 ? `${formatCompact(ms)} ms` : `${formatCompact(ms / 1000)} s`;
}
