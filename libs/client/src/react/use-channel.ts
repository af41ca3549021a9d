import { useCallback, useMemo, useState } from 'react';
import type { RowcastError } from '../error.js';
import type { Notification } from '../model.js';
import { useRowcast, useSubscription } from './context.js';
import { useReloading } from './use-reloading.js';

export interface ChannelFeed {
  /** Newest first. */
  notifications: Notification[];
  loading: boolean;
  error: RowcastError | undefined;
}

interface Heard {
  channel: string;
  notifications: Notification[];
  error?: RowcastError;
}

/** A deleted one is left with no title. */
const exists = ({ title }: Notification): boolean => title !== '';

/** The newest `limit` of them, each in its latest version. */
function newest(notifications: Notification[], limit: number): Notification[] {
  const byId = new Map<string, Notification>();
  for (const it of notifications) {
    const known = byId.get(it.id);
    if (!known || (it.updatedAt ?? '') > (known.updatedAt ?? '')) byId.set(it.id, it);
  }
  return [...byId.values()].sort((a, b) => b.createdAt.localeCompare(a.createdAt)).slice(0, limit);
}

/** A channel's latest notifications: its history, then whatever arrives or is edited. */
export function useChannel(channel: string, { limit = 50 } = {}): ChannelFeed {
  const client = useRowcast();
  const load = useCallback(
    () => client.request('GET', '/api/notifications', { query: { channel: [channel], limit } }),
    [client, channel, limit],
  );
  const history = useReloading(channel, load);
  const [heard, setHeard] = useState<Heard>();

  const hear = (notification: Notification): void =>
    setHeard((old) => {
      const earlier = old?.channel === channel ? old.notifications : [];
      return { channel, notifications: newest([notification, ...earlier], limit) };
    });
  useSubscription(channel, {
    onReady: history.reload,
    onNotification: hear,
    onEvent: (event) => {
      if (event.kind === 'item.updated' || event.kind === 'item.answered') hear(event.data);
    },
    onReset: () => {
      setHeard(undefined);
      history.reload();
    },
    onError: (error) => setHeard({ channel, notifications: [], error }),
  });

  const live = heard?.channel === channel ? heard : undefined;
  const notifications = useMemo(
    () =>
      newest([...(live?.notifications ?? []), ...(history.data?.data ?? [])], limit).filter(exists),
    [live, history.data, limit],
  );
  const error = live?.error ?? history.error;
  return { notifications, loading: !history.data && !error, error };
}
