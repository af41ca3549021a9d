import { useState } from 'react';
import type { InboxItem } from 'rowcast-client';

export interface StillRows {
  /** One that has left the list is only a gap of its size. */
  rows: { item: InboxItem; hasLeft: boolean }[];
  /** How many arrivals are held back. */
  waiting: number;
  isHeld: boolean;
  hold: () => void;
  release: () => void;
  /** The user acted on these, and expects the next row to take the place of any that leaves. */
  letGo: (ids: string[]) => void;
}

/** While it is held, no row moves but by the user's own doing, so a click hits what it aimed at. */
export function useStillRows(items: InboxItem[], hasMore: boolean): StillRows {
  const [held, setHeld] = useState<{ items: InboxItem[]; free: string[] }>();
  const kept = held?.items ?? [];
  const current = new Map(items.map((item) => [item.id, item]));
  const keptIds = new Set(kept.map(({ id }) => id));
  // Arrivals push the oldest off the page, and those have not left.
  const oldest = hasMore ? (items.at(-1)?.createdAt ?? '') : '';
  const lastKept = items.findLastIndex(({ id }) => keptIds.has(id));
  const below =
    lastKept < 0 && kept.some(({ id }) => !held?.free.includes(id))
      ? []
      : items.slice(lastKept + 1);
  const rows = [...kept, ...below]
    .filter(({ id }) => current.has(id) || !held?.free.includes(id))
    .map((item) => ({
      item: current.get(item.id) ?? item,
      hasLeft: !current.has(item.id) && item.createdAt > oldest,
    }));
  return {
    rows,
    waiting: items.filter(({ id }) => !keptIds.has(id)).length - below.length,
    isHeld: held !== undefined && rows.length > 0,
    hold: () =>
      setHeld((old) =>
        old?.items.length === rows.length
          ? old
          : { items: rows.map(({ item }) => item), free: old?.free ?? [] },
      ),
    release: () => setHeld(undefined),
    letGo: (ids) => setHeld((old) => old && { ...old, free: [...old.free, ...ids] }),
  };
}
