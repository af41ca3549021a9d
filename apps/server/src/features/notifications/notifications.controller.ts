import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import type { Actor, Delivery, NamedUser, Notification, Principal } from '#domain';
import { Acting, Caller, Requires } from '../../platform/access/access.decorators.js';
import { type Envelope, ok, paged } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { PageMeta, PagingQuery } from '../../platform/http/paging.dto.js';
import { requireSomeField } from '../../platform/input/parse.js';
import { DeliveryDto, NotificationDto, ReaderDto } from './responses.dto.js';
import { EDIT_EXAMPLES } from './examples.js';
import { AnswerBody } from './form.dto.js';
import { NotificationsService } from './notifications.service.js';
import { EditBody, HistoryQuery } from './requests.dto.js';

@ApiTags('Notifications')
@Controller('api/notifications')
export class NotificationsController {
  constructor(private readonly notifications: NotificationsService) {}

  @Get()
  @Requires('guest')
  @Operation({
    summary: 'List what you may see or sent, newest first',
    data: [NotificationDto],
    meta: PageMeta,
  })
  async list(
    @Caller() caller: Principal,
    @Query() query: HistoryQuery,
  ): Promise<Envelope<Notification[]>> {
    return paged(await this.notifications.list(caller, query), query);
  }

  @Get(':id')
  @Requires('guest')
  @Operation({ summary: 'Get a notification', data: NotificationDto })
  async get(@Caller() caller: Principal, @Param('id') id: string): Promise<Envelope<Notification>> {
    return ok(await this.notifications.get(caller, id));
  }

  @Patch(':id')
  @Requires('member')
  @ApiBody({ type: EditBody, examples: EDIT_EXAMPLES })
  @Operation({
    summary: 'Edit or withdraw a notification',
    description: 'Its audience and sender get an `item.updated` event.',
    data: NotificationDto,
    errors: {
      forbidden: 'The caller is neither its sender nor an admin.',
      conflict: 'It was withdrawn, or the edit would reword a form that was answered.',
    },
  })
  async edit(
    @Caller() caller: Principal,
    @Acting() actor: Actor,
    @Param('id') id: string,
    @Body() body: EditBody,
  ): Promise<Envelope<Notification>> {
    return ok(await this.notifications.edit(caller, actor, id, requireSomeField(body)));
  }

  @Delete(':id')
  @Requires('member')
  @Operation({
    summary: 'Delete a notification, or cancel a scheduled one',
    description:
      'It is erased from history, search and replay. Live clients hear that it was withdrawn.',
    errors: { forbidden: 'The caller is neither its sender nor an admin.' },
  })
  async delete(
    @Caller() caller: Principal,
    @Acting() actor: Actor,
    @Param('id') id: string,
  ): Promise<Envelope<undefined>> {
    await this.notifications.delete(caller, actor, id);
    return ok();
  }

  @Post(':id/answer')
  @Requires('guest')
  @Operation({
    summary: "Answer a notification's form",
    description:
      'The first valid answer wins. Its audience and sender get an `item.answered` event.',
    data: NotificationDto,
    errors: {
      forbidden: 'The caller is not in its audience.',
      conflict: 'It was already answered or withdrawn.',
    },
  })
  async answer(
    @Caller() caller: Principal,
    @Param('id') id: string,
    @Body() body: AnswerBody,
  ): Promise<Envelope<Notification>> {
    return ok(await this.notifications.answer(caller, id, body.values));
  }

  @Get(':id/delivery')
  @Operation({
    summary: 'How far a notification has got',
    description: 'Replicas report their socket counts twice a second.',
    data: DeliveryDto,
  })
  async delivery(
    @Caller() caller: Principal,
    @Param('id') id: string,
  ): Promise<Envelope<Delivery>> {
    return ok(await this.notifications.delivery(caller, id));
  }

  @Get(':id/readers')
  @Requires('member')
  @Operation({
    summary: 'List the users who read a notification',
    data: [ReaderDto],
    meta: PageMeta,
    errors: { forbidden: 'The caller is neither its sender nor an admin.' },
  })
  async readers(
    @Caller() caller: Principal,
    @Param('id') id: string,
    @Query() query: PagingQuery,
  ): Promise<Envelope<NamedUser[]>> {
    return paged(await this.notifications.readers(caller, id, query), query);
  }
}
