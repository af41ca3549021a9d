import { Body, Controller, Get, Param, Patch, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  forbidden,
  type InboxItem,
  InboxStore,
  notFound,
  type Principal,
  type Reader,
  requireClearance,
  type Selection,
  UserStore,
} from '#domain';
import { Caller, Requires, TakesBareToken } from '../../platform/access/access.decorators.js';
import { BODY_ERRORS, DialectOperation } from '../common/dialect-operation.decorator.js';
import { NumberedPages } from '../common/numbered-pages.js';
import { parseRecordFilter } from './record-filter.js';
import {
  PocketBaseFailure,
  PocketBaseList,
  PocketBaseRecord,
  RecordsQuery,
  SeenBody,
} from './records.dto.js';

function recordOf(item: InboxItem, seen: Iterable<string>): PocketBaseRecord {
  const { id, type, title, message, source, sender, createdAt, updatedAt } = item;
  return {
    id,
    type,
    title,
    message,
    seen: [...seen],
    device: source ?? '',
    user: sender?.id ?? '',
    created: createdAt.replace('T', ' '),
    updated: (updatedAt ?? createdAt).replace('T', ' '),
  };
}

@ApiTags('Joystick')
@TakesBareToken()
@Controller('api/collections/notifications/records')
@Requires('guest')
export class RecordsController {
  constructor(
    private readonly inbox: InboxStore,
    private readonly pages: NumberedPages,
    private readonly users: UserStore,
  ) {}

  @Get()
  @DialectOperation({
    summary: 'List your inbox as PocketBase records, newest first',
    description: "An admin who names another user in `seen!~` gets that user's unread ones.",
    response: PocketBaseList,
    failure: PocketBaseFailure,
    errors: {
      forbidden: 'The filter names another user, and the caller is not an admin.',
      not_found: 'The filter names a user who is not in this org.',
    },
  })
  async list(
    @Caller() caller: Principal,
    @Query() { page, perPage, filter, skipTotal }: RecordsQuery,
  ): Promise<PocketBaseList> {
    const { device, unseenBy } = filter === undefined ? {} : parseRecordFilter(filter);
    const owner = await this.inboxOwner(caller, unseenBy ?? caller.id);
    const state = unseenBy === undefined ? {} : { read: false };
    const selection: Selection = { folder: 'received', state, source: device };
    const paging = { limit: perPage, offset: (page - 1) * perPage };
    const items = await this.pages.items(owner, selection, paging, 'perPage');
    const totalItems = skipTotal ? -1 : await this.inbox.count(owner, selection);
    return {
      page,
      perPage,
      totalItems,
      totalPages: skipTotal ? -1 : Math.ceil(totalItems / perPage),
      items: await this.recordsOf(caller, items),
    };
  }

  @Patch(':id')
  @DialectOperation({
    summary: 'Mark a record as seen by you',
    response: PocketBaseRecord,
    failure: PocketBaseFailure,
    errors: {
      ...BODY_ERRORS,
      forbidden: '`seen+` is not the id of the caller.',
      not_found: "It is not in the caller's inbox.",
    },
  })
  async markSeen(
    @Caller() caller: Principal,
    @Param('id') id: string,
    @Body() body: SeenBody,
  ): Promise<PocketBaseRecord | undefined> {
    if (body['seen+'][0] !== caller.id) throw forbidden('"seen+" takes only your own id.');
    const [record] = await this.recordsOf(caller, [await this.inbox.apply(caller, 'read', id)]);
    return record;
  }

  private async inboxOwner(caller: Principal, id: string): Promise<Reader> {
    if (id === caller.id) return caller;
    requireClearance(caller, 'admin');
    const login = await this.users.find(caller.org, id);
    if (!login) throw notFound('user');
    return { org: caller.org, id: login.user.id, signal: caller.signal };
  }

  /** Items of another's inbox are unread by their owner, so a read one is always the caller's. */
  private async recordsOf(caller: Principal, items: InboxItem[]): Promise<PocketBaseRecord[]> {
    const disclosed = caller.role === 'admin' ? items : [];
    const readers = await this.pages.usersWho(caller, 'read', disclosed, 'perPage');
    return items.map((item) => {
      const seen = new Set(readers.get(item.id));
      return recordOf(item, item.state.read ? seen.add(caller.id) : seen);
    });
  }
}
