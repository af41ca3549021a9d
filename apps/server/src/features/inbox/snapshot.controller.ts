import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { InboxSnapshots, type Principal } from '#domain';
import { Caller, Requires } from '../../platform/access/access.decorators.js';
import { type Envelope, ok } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { SnapshotDto, SnapshotMeta, SnapshotQuery } from './snapshot.dto.js';

@ApiTags('Inbox')
@Controller('api/inbox/snapshot')
@Requires('guest')
export class SnapshotController {
  constructor(private readonly snapshots: InboxSnapshots) {}

  @Get()
  @Operation({
    summary: 'Read your count, preferences and a page of your inbox at one cursor',
    description: 'The frames that follow that cursor keep them right with no further request.',
    data: SnapshotDto,
    meta: SnapshotMeta,
  })
  async read(
    @Caller() caller: Principal,
    @Query() query: SnapshotQuery,
  ): Promise<Envelope<SnapshotDto>> {
    const { cursor, next, ...snapshot } = await this.snapshots.read(caller, query.state, query);
    return ok(snapshot, { cursor, next });
  }
}
