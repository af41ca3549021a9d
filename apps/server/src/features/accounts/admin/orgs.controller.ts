import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Actor, Eraser, type Org, OrgStore, type Principal } from '#domain';
import { ChangeFeed } from '#persistence';
import { Acting, Caller, Requires } from '../../../platform/access/access.decorators.js';
import { type Envelope, ok, paged } from '../../../platform/http/envelope.js';
import { Operation } from '../../../platform/http/operation.decorator.js';
import { PageMeta, pagingOf, WholeListQuery } from '../../../platform/http/paging.dto.js';
import { newUser } from '../users/new-user.js';
import { CreatedOrgDto, CreateOrgBody, OrgDto } from './orgs.dto.js';

@ApiTags('Orgs')
@Controller('api/orgs')
@Requires('operator')
export class OrgsController {
  constructor(
    private readonly orgs: OrgStore,
    private readonly eraser: Eraser,
    private readonly feed: ChangeFeed,
  ) {}

  @Get()
  @Operation({ summary: 'List the orgs of this deployment', data: [OrgDto], meta: PageMeta })
  async list(
    @Caller() caller: Principal,
    @Query() query: WholeListQuery,
  ): Promise<Envelope<Org[]>> {
    const paging = pagingOf(query);
    return paged(await this.orgs.page(caller, paging), paging);
  }

  @Post()
  @Operation({
    summary: 'Create an org with its first admin',
    status: 201,
    data: CreatedOrgDto,
    errors: { conflict: 'An org with this slug already exists.' },
  })
  async create(
    @Acting() actor: Actor,
    @Body() { slug, name = slug, admin }: CreateOrgBody,
  ): Promise<Envelope<CreatedOrgDto>> {
    return ok(await this.orgs.create(actor, { slug, name }, await newUser(admin, 'admin')));
  }

  @Delete(':slug')
  @Operation({
    summary: 'Delete an org with all that is in it',
    description: 'Its accounts go first. The rest of a large one is erased in the background.',
    errors: { conflict: 'The org "default" cannot be deleted.' },
  })
  async delete(@Acting() actor: Actor, @Param('slug') slug: string): Promise<Envelope<undefined>> {
    await this.feed.consumed(this.eraser.org(actor, slug.trim().toLowerCase()));
    return ok();
  }
}
