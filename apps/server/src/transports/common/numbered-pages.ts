import { Injectable } from '@nestjs/common';
import {
  type Asker,
  type InboxItem,
  InboxStore,
  invalidField,
  NotificationStore,
  type Paging,
  type Reader,
  type RowcastError,
  type Selection,
} from '#domain';
import { Settings } from '../../platform/settings/settings.js';

/**
 * A numbered page cannot end early, since the next would skip what it left out. One that is too
 * large is refused, naming the dialect's `parameter` for the size of a page.
 */
@Injectable()
export class NumberedPages {
  constructor(
    private readonly settings: Settings,
    private readonly inbox: InboxStore,
    private readonly notifications: NotificationStore,
  ) {}

  async items(
    reader: Reader,
    selection: Selection,
    paging: Paging,
    parameter: string,
  ): Promise<InboxItem[]> {
    const { items, next } = await this.inbox.select(reader, selection, paging);
    if (next !== null && items.length < paging.limit) throw this.tooLarge(parameter);
    return items;
  }

  async usersWho(
    asker: Asker,
    flag: 'delivered' | 'read',
    items: InboxItem[],
    parameter: string,
  ): Promise<Map<string, string[]>> {
    const users = await this.notifications.usersWho(
      asker,
      flag,
      items.map(({ id }) => id),
    );
    if (!users) throw this.tooLarge(parameter);
    return users;
  }

  private tooLarge(parameter: string): RowcastError {
    const limit = `${this.settings.maxPageBytes} bytes (MAX_PAGE_BYTES)`;
    return invalidField(parameter, `must be smaller: this page would exceed ${limit}`);
  }
}
