import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type Notification,
  type Principal,
  requireClearance,
  ScheduleStore,
  type Scope,
} from '#domain';
import { Caller } from '../../platform/access/access.decorators.js';
import { type Envelope, paged } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { PageMeta, PagingQuery } from '../../platform/http/paging.dto.js';
import { Choice } from '../../platform/input/fields.js';
import { NotificationDto } from '../notifications/responses.dto.js';

class ScheduledQuery extends PagingQuery {
  @Choice(['mine', 'org'] satisfies Scope[], {
    description: "The caller's own; or all of the org, which is for admins and is their default.",
    optional: true,
  })
  scope?: Scope;
}

@ApiTags('Notifications')
@Controller('api/scheduled')
export class ScheduledController {
  constructor(private readonly scheduled: ScheduleStore) {}

  @Get()
  @Operation({
    summary: 'List what is waiting for its `sendAt`, soonest first',
    description: 'To cancel one, delete the notification.',
    data: [NotificationDto],
    meta: PageMeta,
  })
  async list(
    @Caller() caller: Principal,
    @Query() query: ScheduledQuery,
  ): Promise<Envelope<Notification[]>> {
    const { scope = caller.role === 'admin' ? 'org' : 'mine' } = query;
    if (scope === 'org') requireClearance(caller, 'admin');
    return paged(await this.scheduled.list(caller, scope, query), query);
  }
}
