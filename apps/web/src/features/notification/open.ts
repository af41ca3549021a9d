import type { Notification } from 'rowcast-client';
import { queries } from '@/lib/queries';
import { setParams, withParams } from '@/lib/url';

/** The URL parameter that holds the id of the notification whose details are open. */
export const DETAIL_PARAM = 'n';

export const detailKey = (id: string): string[] => ['notification', id];

export function openDetails(id: string): void {
  history.pushState(null, '', withParams({ [DETAIL_PARAM]: id }));
}

export const closeDetails = (): void => setParams({ [DETAIL_PARAM]: undefined });

/** Seeds the cache, so that the details show at once, and at all for a transient one. */
export function openNotification(notification: Notification): void {
  queries.setQueryData(detailKey(notification.id), notification);
  openDetails(notification.id);
}
