import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Principal } from '#domain';
import { type WatchedTable, Watches } from '#persistence';
import { Caller, Requires } from '../../platform/access/access.decorators.js';
import { type Envelope, paged } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { PageMeta, pagingOf, WholeListQuery } from '../../platform/http/paging.dto.js';
import { WatchDto } from './watches.dto.js';

@ApiTags('Channels')
@Controller('api/watches')
@Requires('admin')
export class WatchesController {
  constructor(private readonly watches: Watches) {}

  @Get()
  @Operation({
    summary: "List the tables whose changes go to the org's channels",
    description: 'Only `rowcast watch` and `rowcast unwatch` change them.',
    data: [WatchDto],
    meta: PageMeta,
  })
  async list(
    @Caller() caller: Principal,
    @Query() query: WholeListQuery,
  ): Promise<Envelope<WatchedTable[]>> {
    const paging = pagingOf(query);
    return paged(await this.watches.list(caller, paging), paging);
  }
}
