import { useMemo, useSyncExternalStore } from 'react';
import { type InboxOptions, type InboxPage, LOADING } from '../inbox/list.js';
import type { InboxStore } from '../inbox/store.js';
import { useRowcast } from './context.js';

export interface LiveInbox extends InboxPage, Pick<InboxStore, 'apply' | 'reload'> {
  loadMore: () => void;
}

/** Undefined until it is known. */
export function useUnreadCount(): number | undefined {
  const { inbox } = useRowcast();
  return useSyncExternalStore(
    inbox.watch,
    () => inbox.unread,
    () => undefined,
  );
}

export function useInbox({ state, pageSize }: InboxOptions = {}): LiveInbox {
  const { inbox } = useRowcast();
  const list = useMemo(() => inbox.list({ state, pageSize }), [inbox, state, pageSize]);
  const page = useSyncExternalStore(
    list.watch,
    () => list.current,
    () => LOADING,
  );
  return { ...page, loadMore: list.loadMore, reload: inbox.reload, apply: inbox.apply };
}
