import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Destination, OutboxEntry } from 'rowcast-client';
import { hub } from '@/lib/hub';
import { type Paged, usePaged } from '@/lib/queries';

export function useDestinations(): UseQueryResult<Destination[]> {
  return useQuery({
    queryKey: ['destinations'],
    queryFn: async () => (await hub.request('GET', '/api/destinations')).data,
    refetchInterval: 5000,
  });
}

export function useOutbox(filter: {
  destination?: string;
  notification?: string;
  status?: OutboxEntry['status'][];
}): Paged<OutboxEntry> {
  return usePaged(
    ['outbox', filter],
    (before) => hub.request('GET', '/api/outbox', { query: { ...filter, before } }),
    2000,
  );
}
