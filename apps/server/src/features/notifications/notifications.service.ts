import { Injectable } from '@nestjs/common';
import {
  accountOf,
  type Actor,
  answered,
  checkContent,
  type Delivery,
  type Edit,
  edited,
  Eraser,
  forbidden,
  type NamedUser,
  notFound,
  type Notification,
  NotificationStore,
  type Page,
  type Paging,
  type Principal,
  requireClearance,
  requireSameQuestion,
  shownToGuest,
  type Sighting,
} from '#domain';
import { ChangeFeed } from '#persistence';
import { Settings } from '../../platform/settings/settings.js';
import type { HistoryQuery } from './requests.dto.js';

const manages = ({ id, role }: Principal, { sender }: Notification): boolean =>
  role === 'admin' || (role !== 'guest' && sender?.id === id);

const shownTo = ({ id, role }: Principal, notification: Notification): Notification =>
  role === 'guest' ? shownToGuest(notification, id) : notification;

/** What the caller may not see does not exist, as far as it is told. */
function visible(caller: Principal, sighting: Sighting | null): Notification {
  if (sighting && (sighting.inAudience || manages(caller, sighting.notification)))
    return sighting.notification;
  throw notFound('notification');
}

function managed(caller: Principal, sighting: Sighting | null): Notification {
  const notification = visible(caller, sighting);
  if (!manages(caller, notification)) throw forbidden('This is for its sender or an admin.');
  return notification;
}

/** Reads and changes stored notifications. New ones go through the Publisher. */
@Injectable()
export class NotificationsService {
  constructor(
    private readonly settings: Settings,
    private readonly store: NotificationStore,
    private readonly eraser: Eraser,
    private readonly feed: ChangeFeed,
  ) {}

  list(caller: Principal, query: HistoryQuery): Promise<Page<Notification>> {
    if (query.scope === 'org') requireClearance(caller, 'admin');
    return this.store.list(caller, query.scope, query, query);
  }

  async get(caller: Principal, id: string): Promise<Notification> {
    return shownTo(caller, visible(caller, await this.store.find(caller, id)));
  }

  edit(caller: Principal, actor: Actor, id: string, edit: Edit): Promise<Notification> {
    checkContent(edit, this.settings);
    const change = (current: Sighting): Notification => {
      const next = edited(managed(caller, current), edit);
      requireSameQuestion(current.notification, next);
      return next;
    };
    return this.store.revise(caller, id, 'item.updated', change, actor);
  }

  delete(caller: Principal, actor: Actor, id: string): Promise<void> {
    const allow = (current: Sighting | null): void => void managed(caller, current);
    return this.feed.consumed(this.eraser.notification({ ...actor, id: caller.id }, id, allow));
  }

  async answer(
    caller: Principal,
    id: string,
    values: Record<string, unknown>,
  ): Promise<Notification> {
    const revised = await this.store.revise(caller, id, 'item.answered', (current) => {
      const notification = visible(caller, current);
      if (!current.inAudience) throw forbidden('Only its audience may answer a form.');
      return answered(notification, values, accountOf(caller));
    });
    return shownTo(caller, revised);
  }

  async delivery(caller: Principal, id: string): Promise<Delivery> {
    await this.get(caller, id);
    return this.store.delivery(caller, id);
  }

  async readers(caller: Principal, id: string, paging: Paging): Promise<Page<NamedUser>> {
    managed(caller, await this.store.find(caller, id));
    return this.store.readers(caller, id, paging);
  }
}
