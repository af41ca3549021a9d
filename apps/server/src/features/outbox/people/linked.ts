import type { Action, Notification } from '#domain';
import type { Links } from '../../../platform/http/links.js';

/** A notification whose links are absolute. One with no `url` leads to itself in the console. */
export type Linked = Notification & { url: string; actions: Action[] };

export const consoleUrl = ({ id }: Notification, links: Links): string =>
  links.to(`/inbox?n=${id}`);

export function linked(notification: Notification, links: Links): Linked {
  const { url, actions = [] } = notification;
  return {
    ...notification,
    url: url === undefined ? consoleUrl(notification, links) : links.to(url),
    actions: actions.map((action) => ({ ...action, url: links.to(action.url) })),
  };
}
