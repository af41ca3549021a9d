import type { Account, Actor, Asker, Reader } from '../accounts.js';
import type { Notification, NotificationType, Priority, Status } from '../notification.js';
import type { Page, Paging, Scope } from './paging.js';

/** A list means "any of these". Times are Unix milliseconds, inclusive. */
export interface NotificationFilter {
  channel?: string[];
  priority?: Priority[];
  type?: NotificationType[];
  status?: Status[];
  source?: string[];
  tag?: string[];
  sent?: boolean;
  q?: string;
  from?: number;
  to?: number;
}

export interface Sighting {
  notification: Notification;
  inAudience: boolean;
}

export interface Delivery {
  sockets: number;
  delivered: number;
  read: number;
}

export type NamedUser = Pick<Account, 'id' | 'name'>;

/** How many sockets a replica wrote each notification to, for a range of feed ids. */
export interface SocketCount {
  org: string;
  first: number;
  last: number;
  sockets: number;
}

export abstract class NotificationStore {
  abstract find(reader: Reader, id: string): Promise<Sighting | null>;

  abstract list(
    reader: Reader,
    scope: Scope,
    filter: NotificationFilter,
    paging: Paging,
  ): Promise<Page<Notification>>;

  /**
   * Reads, changes and announces a notification in one transaction, so that racing changes queue.
   * An `editor` who is not its sender is audited.
   */
  abstract revise(
    reader: Reader,
    id: string,
    kind: 'item.updated' | 'item.answered',
    change: (current: Sighting) => Notification,
    editor?: Actor,
  ): Promise<Notification>;

  abstract delivery(asker: Asker, id: string): Promise<Delivery>;

  /** The users that `delivery` counts as having read it. */
  abstract readers(asker: Asker, id: string, paging: Paging): Promise<Page<NamedUser>>;

  /** The ids of the users that `delivery` counts, by notification id. Null if they overfill a page. */
  abstract usersWho(
    asker: Asker,
    flag: 'delivered' | 'read',
    ids: string[],
  ): Promise<Map<string, string[]> | null>;

  abstract addSocketCounts(counts: SocketCount[]): Promise<void>;
}
