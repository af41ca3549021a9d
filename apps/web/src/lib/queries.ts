import {
  MutationCache,
  QueryCache,
  QueryClient,
  useInfiniteQuery,
  useMutation,
  useQuery,
  type UseQueryResult,
} from '@tanstack/react-query';
import { type ApiKey, type Channel, RowcastError, type User } from 'rowcast-client';
import { toast } from 'sonner';
import { hub } from './hub';

export const ME = ['me'];

export const isUnauthorized = (error: unknown): boolean =>
  error instanceof RowcastError && error.code === 'unauthorized';

export const queries: QueryClient = new QueryClient({
  defaultOptions: {
    // The hub may well be reachable when the browser believes that it is offline.
    queries: {
      networkMode: 'always',
      retry: (failures, error) => failures < 2 && error instanceof RowcastError && error.retryable,
    },
    mutations: { networkMode: 'always' },
  },
  queryCache: new QueryCache({
    onError: (error, { queryKey }) => {
      if (isUnauthorized(error) && queryKey !== ME)
        void queries.invalidateQueries({ queryKey: ME });
    },
  }),
  mutationCache: new MutationCache({
    // Changes are rare and a page shows little, so after any of them all of it is asked for again.
    onSettled: () => void queries.invalidateQueries(),
    onError: (error, _input, _result, { meta }) => {
      if (!meta?.inline) toast.error(error.message);
    },
  }),
});

/** Returns a function that runs a change and reports its failure in a toast. */
export function useAction(): (change: () => Promise<unknown>) => void {
  return useMutation({ mutationFn: (change: () => Promise<unknown>) => change() }).mutate;
}

/** Calls the listener after each change that this tab makes. Returns a function that stops that. */
export function onChangeMade(listener: () => void): () => void {
  return queries.getMutationCache().subscribe((event) => {
    if (event.type === 'updated' && event.action.type === 'success') listener();
  });
}

export interface Paged<T> {
  data: T[] | undefined;
  error: Error | null;
  refetch: () => unknown;
  hasNextPage: boolean;
  isFetchingNextPage: boolean;
  fetchNextPage: () => unknown;
}

type LoadPage<T> = (
  before: string | undefined,
) => Promise<{ data: T[]; meta: { next: string | null } }>;

export function usePaged<T>(
  queryKey: unknown[],
  load: LoadPage<T>,
  refetchInterval?: number,
): Paged<T> {
  return useInfiniteQuery({
    queryKey,
    refetchInterval,
    queryFn: ({ pageParam }) => load(pageParam),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (page) => page.meta.next,
    select: ({ pages }) => pages.flatMap((page) => page.data),
    placeholderData: (previous) => previous,
  });
}

/** For the lists that are shown whole. They rarely take more than one page. */
export function useAllPages<T>(
  queryKey: unknown[],
  load: LoadPage<T>,
  refetchInterval?: number,
): UseQueryResult<T[]> {
  const queryFn = async (): Promise<T[]> => {
    let page = await load(undefined);
    let items = page.data;
    while (page.meta.next !== null) {
      page = await load(page.meta.next);
      items = items.concat(page.data);
    }
    return items;
  };
  return useQuery({ queryKey, queryFn, refetchInterval });
}

export function useChannels(scope?: 'org'): UseQueryResult<Channel[]> {
  return useAllPages(
    ['channels', scope],
    (before) => hub.request('GET', '/api/channels', { query: { scope, before } }),
    5000,
  );
}

export function useUsers(q: string): Paged<User> {
  return usePaged(['users', q], (before) =>
    hub.request('GET', '/api/users', { query: { q, before } }),
  );
}

export function useKeys(): UseQueryResult<ApiKey[]> {
  return useAllPages(['keys'], (before) => hub.request('GET', '/api/keys', { query: { before } }));
}
