import { Body, Controller, Delete, Get, Param, Patch, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type Account,
  type Actor,
  type Channel,
  ChannelStore,
  Eraser,
  type Principal,
  requireClearance,
} from '#domain';
import { ChangeFeed } from '#persistence';
import { Acting, Caller, Requires } from '../../platform/access/access.decorators.js';
import { AccountDto } from '../accounts/users/users.dto.js';
import { type Envelope, ok, paged } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { PageMeta, pagingOf, WHOLE_LIST, WholeListQuery } from '../../platform/http/paging.dto.js';
import { requireSomeField } from '../../platform/input/parse.js';
import { Settings } from '../../platform/settings/settings.js';
import {
  ChannelDto,
  ChannelPath,
  ChannelsQuery,
  CreateChannelBody,
  MemberPath,
  UpdateChannelBody,
} from './channels.dto.js';

@ApiTags('Channels')
@Controller('api/channels')
export class ChannelsController {
  constructor(
    private readonly settings: Settings,
    private readonly channels: ChannelStore,
    private readonly eraser: Eraser,
    private readonly feed: ChangeFeed,
  ) {}

  @Get()
  @Requires('guest')
  @Operation({
    summary: 'List the channels that you may read, by name, with their counts',
    data: [ChannelDto],
    meta: PageMeta,
  })
  async list(
    @Caller() caller: Principal,
    @Query() query: ChannelsQuery,
  ): Promise<Envelope<Channel[]>> {
    if (query.scope === 'org') requireClearance(caller, 'admin');
    const paging = pagingOf(query, Math.max(WHOLE_LIST, this.settings.maxChannels));
    return paged(await this.channels.list(caller, query.scope, paging, query.q), paging);
  }

  @Post()
  @Requires('member')
  @Operation({
    summary: 'Create a channel',
    description:
      'Publishing creates an open one too. A private one takes an admin, who becomes its first member.',
    status: 201,
    data: ChannelDto,
    errors: {
      conflict: 'A channel with this name already exists, or the org has all that it may.',
    },
  })
  async create(
    @Caller() caller: Principal,
    @Acting() actor: Actor,
    @Body() body: CreateChannelBody,
  ): Promise<Envelope<Channel>> {
    if (body.visibility === 'private') requireClearance(caller, 'admin');
    return ok(await this.feed.consumed(this.channels.create(actor, body.name, body)));
  }

  @Patch(':name')
  @Requires('admin')
  @Operation({ summary: "Change a channel's description or visibility", data: ChannelDto })
  async update(
    @Acting() actor: Actor,
    @Param() { name }: ChannelPath,
    @Body() body: UpdateChannelBody,
  ): Promise<Envelope<Channel>> {
    return ok(await this.feed.consumed(this.channels.update(actor, name, requireSomeField(body))));
  }

  @Delete(':name')
  @Requires('admin')
  @Operation({
    summary: 'Delete a channel with all that is in it',
    description: 'A large one is hidden at once, and erased in the background.',
  })
  async delete(
    @Acting() actor: Actor,
    @Param() { name }: ChannelPath,
  ): Promise<Envelope<undefined>> {
    await this.feed.consumed(this.eraser.channel(actor, name));
    return ok();
  }

  @Get(':name/members')
  @Requires('admin')
  @Operation({ summary: "List a channel's members", data: [AccountDto], meta: PageMeta })
  async members(
    @Caller() caller: Principal,
    @Param() { name }: ChannelPath,
    @Query() query: WholeListQuery,
  ): Promise<Envelope<Account[]>> {
    const paging = pagingOf(query);
    return paged(await this.channels.members(caller, name, paging), paging);
  }

  @Put(':name/members/:userId')
  @Requires('admin')
  @Operation({
    summary: 'Add a member',
    description: "They may then read the channel's history too. A guest reads no other channel.",
  })
  async addMember(
    @Acting() actor: Actor,
    @Param() { name, userId }: MemberPath,
  ): Promise<Envelope<undefined>> {
    await this.feed.consumed(this.channels.addMember(actor, name, userId));
    return ok();
  }

  @Delete(':name/members/:userId')
  @Requires('admin')
  @Operation({
    summary: 'Remove a member',
    description: 'Their open sockets stop hearing the channel.',
  })
  async removeMember(
    @Acting() actor: Actor,
    @Param() { name, userId }: MemberPath,
  ): Promise<Envelope<undefined>> {
    await this.feed.consumed(this.channels.removeMember(actor, name, userId));
    return ok();
  }
}
