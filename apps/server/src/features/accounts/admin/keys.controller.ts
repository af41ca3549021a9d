import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Actor, type ApiKey, KeyStore, type Principal } from '#domain';
import { ChangeFeed } from '#persistence';
import { Acting, Caller, Requires } from '../../../platform/access/access.decorators.js';
import { generateKey } from '../credentials/api-keys.js';
import { type Envelope, ok, paged } from '../../../platform/http/envelope.js';
import { Operation } from '../../../platform/http/operation.decorator.js';
import { PageMeta, pagingOf, WholeListQuery } from '../../../platform/http/paging.dto.js';
import { CreatedKeyDto, CreateKeyBody, KeyDto } from './keys.dto.js';

@ApiTags('API keys')
@Controller('api/keys')
@Requires('admin')
export class KeysController {
  constructor(
    private readonly keys: KeyStore,
    private readonly feed: ChangeFeed,
  ) {}

  @Get()
  @Operation({ summary: "List the org's API keys, newest first", data: [KeyDto], meta: PageMeta })
  async list(
    @Caller() caller: Principal,
    @Query() query: WholeListQuery,
  ): Promise<Envelope<ApiKey[]>> {
    const paging = pagingOf(query);
    return paged(await this.keys.list(caller, paging), paging);
  }

  @Post()
  @Operation({ summary: 'Create an API key', status: 201, data: CreatedKeyDto })
  async create(
    @Acting() actor: Actor,
    @Body() body: CreateKeyBody,
  ): Promise<Envelope<CreatedKeyDto>> {
    const { key, stored } = generateKey(body.name, body.role);
    return ok({ ...(await this.keys.create(actor, stored)), key });
  }

  @Delete(':id')
  @Operation({ summary: 'Revoke an API key', description: 'Its sockets close on every replica.' })
  async delete(@Acting() actor: Actor, @Param('id') id: string): Promise<Envelope<undefined>> {
    await this.feed.consumed(this.keys.delete(actor, id));
    return ok();
  }
}
