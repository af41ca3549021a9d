import type { Input } from 'rowcast-client';
import { useInbox } from 'rowcast-client/react';
import { hub } from '@/lib/hub';
import { usePaged } from '@/lib/queries';
import { asTyped } from '@/lib/search';

type View = Exclude<NonNullable<Input<'GET', '/api/inbox'>['query']>['state'], undefined>;

type LiveInbox = ReturnType<typeof useInbox>;

const POLL_MS = 1500;

/** The live inbox; or, with a text, what matches it, which only the hub can tell. */
export function useSearchedInbox(
  state: View,
  text: string,
): Omit<LiveInbox, 'error'> & { error?: Error | null } {
  const live = useInbox({ state });
  const q = asTyped(text);
  const found = usePaged(
    ['inbox', state, q],
    // With no text it holds what is on screen, which then stays until the first matches come.
    async (before) =>
      q
        ? hub.request('GET', '/api/inbox', { query: { state, q, before } })
        : { data: live.items, meta: { next: null } },
    q ? POLL_MS : undefined,
  );
  if (!q) return live;
  return {
    ...live,
    items: found.data ?? [],
    loading: !found.data && !found.error,
    error: found.error,
    hasMore: found.hasNextPage,
    loadMore: () => void found.fetchNextPage(),
    reload: () => void found.refetch(),
  };
}
