import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type AuditEntry, AuditStore, type Principal } from '#domain';
import { Caller, Requires } from '../../../platform/access/access.decorators.js';
import { type Envelope, paged } from '../../../platform/http/envelope.js';
import { Operation } from '../../../platform/http/operation.decorator.js';
import { PageMeta } from '../../../platform/http/paging.dto.js';
import { AuditEntryDto, AuditQuery } from './audit.dto.js';

@ApiTags('Audit log')
@Controller('api/audit')
@Requires('admin')
export class AuditController {
  constructor(private readonly audit: AuditStore) {}

  @Get()
  @Operation({
    summary: "List the org's sign-ins and administrative changes, newest first",
    data: [AuditEntryDto],
    meta: PageMeta,
  })
  async list(
    @Caller() caller: Principal,
    @Query() query: AuditQuery,
  ): Promise<Envelope<AuditEntry[]>> {
    return paged(await this.audit.list(caller, query, query.action), query);
  }
}
