import { Body, Controller, Get, Param, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type InboxItem, InboxStore, invalidField, type Principal } from '#domain';
import { ChangeFeed } from '#persistence';
import { Caller, Requires } from '../../platform/access/access.decorators.js';
import { type Envelope, ok, paged } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { PageMeta } from '../../platform/http/paging.dto.js';
import {
  ActionPath,
  BulkBody,
  BulkResultDto,
  InboxItemDto,
  InboxQuery,
  PreferencesBody,
  SnoozeBody,
  UnreadDto,
} from './inbox.dto.js';

@ApiTags('Inbox')
@Controller('api/inbox')
@Requires('guest')
export class InboxController {
  constructor(
    private readonly inbox: InboxStore,
    private readonly feed: ChangeFeed,
  ) {}

  @Get()
  @Operation({
    summary: 'List your inbox, newest first',
    description:
      'Your direct notifications and the channels that you may read, less your preferences.',
    data: [InboxItemDto],
    meta: PageMeta,
  })
  async list(
    @Caller() caller: Principal,
    @Query() query: InboxQuery,
  ): Promise<Envelope<InboxItem[]>> {
    return paged(await this.inbox.list(caller, query.state, query, query), query);
  }

  @Get('count')
  @Operation({ summary: 'Count your unread notifications', data: UnreadDto })
  async count(@Caller() caller: Principal): Promise<Envelope<UnreadDto>> {
    return ok({ unread: await this.inbox.countUnread(caller) });
  }

  @Post('bulk')
  @Operation({
    summary: 'Change your state on many notifications, or on all',
    description: 'Your connections get one `bulk.updated` event.',
    data: BulkResultDto,
  })
  async bulk(
    @Caller() caller: Principal,
    @Body() { action, ids, all = false }: BulkBody,
  ): Promise<Envelope<BulkResultDto>> {
    if (all === (ids !== undefined))
      throw invalidField('ids', 'or "all": true is required, and only one of them');
    if (ids) return ok(await this.inbox.applyToMany(caller, action, ids));
    await this.inbox.applyToAll(caller, action);
    return ok({ skipped: [] });
  }

  @Post(':id/snooze')
  @Operation({
    summary: 'Take a notification out of your inbox until later',
    description: 'It then comes back unread, with an `item.unsnoozed` event.',
    data: InboxItemDto,
    errors: { conflict: 'It was withdrawn, or you have as many snoozed as you may.' },
  })
  async snooze(
    @Caller() caller: Principal,
    @Param('id') id: string,
    @Body() { until }: SnoozeBody,
  ): Promise<Envelope<InboxItem>> {
    if (until <= Date.now()) throw invalidField('until', 'must be in the future');
    return ok(await this.inbox.snooze(caller, id, until));
  }

  @Post(':id/unsnooze')
  @Operation({ summary: 'Bring a snoozed notification back now', data: InboxItemDto })
  async unsnooze(
    @Caller() caller: Principal,
    @Param('id') id: string,
  ): Promise<Envelope<InboxItem>> {
    return ok(await this.inbox.unsnooze(caller, id));
  }

  @Post(':id/:action')
  @Operation({
    summary: 'Change your state on a notification',
    data: InboxItemDto,
    errors: { conflict: 'This notification is not dismissible.' },
  })
  async apply(
    @Caller() caller: Principal,
    @Param() { id, action }: ActionPath,
  ): Promise<Envelope<InboxItem>> {
    return ok(await this.inbox.apply(caller, action, id));
  }

  @Get('preferences')
  @Operation({ summary: 'Get your preferences', data: PreferencesBody })
  async preferences(@Caller() caller: Principal): Promise<Envelope<PreferencesBody>> {
    return ok({ channels: await this.inbox.preferences(caller) });
  }

  @Put('preferences')
  @Operation({
    summary: 'Replace your preferences',
    description:
      'They filter your inbox, its count and its subscription. Critical always gets through.',
    data: PreferencesBody,
  })
  async replacePreferences(
    @Caller() caller: Principal,
    @Body() { channels }: PreferencesBody,
  ): Promise<Envelope<PreferencesBody>> {
    if (new Set(channels.map(({ channel }) => channel)).size < channels.length) {
      throw invalidField('channels', 'must name each channel once');
    }
    await this.feed.consumed(this.inbox.replacePreferences(caller, channels));
    return this.preferences(caller);
  }
}
