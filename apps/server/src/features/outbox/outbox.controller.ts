import { Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Actor, type OutboxEntry, OutboxStore, type Principal } from '#domain';
import { Acting, Caller, Requires } from '../../platform/access/access.decorators.js';
import { type Envelope, ok, paged } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { PageMeta } from '../../platform/http/paging.dto.js';
import { Clock } from './clock.js';
import { OutboxEntryDto, OutboxQuery } from './outbox.dto.js';

@ApiTags('Outbox')
@Controller('api/outbox')
@Requires('admin')
export class OutboxController {
  constructor(
    private readonly store: OutboxStore,
    private readonly clock: Clock,
  ) {}

  @Get()
  @Operation({
    summary: 'List what the org has sent, or is to send, to the outside, newest first',
    data: [OutboxEntryDto],
    meta: PageMeta,
  })
  async list(
    @Caller() caller: Principal,
    @Query() query: OutboxQuery,
  ): Promise<Envelope<OutboxEntry[]>> {
    return paged(await this.store.list(caller, query, query), query);
  }

  @Post(':id/retry')
  @Operation({
    summary: 'Try a failed message again now',
    description: 'It keeps its id. One that is waiting for its next attempt may be hurried too.',
    data: OutboxEntryDto,
    errors: { conflict: 'It has not failed, or its destination is disabled.' },
  })
  async retry(@Acting() actor: Actor, @Param('id') id: string): Promise<Envelope<OutboxEntry>> {
    return ok(await this.store.retry(actor, id, this.clock.now()));
  }
}
