import { Body, Controller, Delete, Get, Param, Post, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { type Actor, type Hook, HookStore, type Principal } from '#domain';
import { Acting, Caller, Requires } from '../../platform/access/access.decorators.js';
import { type Envelope, ok, paged } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { PageMeta, pagingOf, WholeListQuery } from '../../platform/http/paging.dto.js';
import { Settings } from '../../platform/settings/settings.js';
import { sha256 } from '../../platform/sha256.js';
import { HookUses } from './hook-uses.js';
import { CreatedHookDto, CreateHookBody, HookDto } from './hooks.dto.js';
import { newSecret } from './secret.js';

@ApiTags('Hooks')
@Controller('api/hooks')
@Requires('admin')
export class HooksController {
  constructor(
    private readonly hooks: HookStore,
    private readonly uses: HookUses,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Operation({ summary: "List the org's hooks, newest first", data: [HookDto], meta: PageMeta })
  async list(
    @Caller() caller: Principal,
    @Query() query: WholeListQuery,
  ): Promise<Envelope<Hook[]>> {
    const paging = pagingOf(query);
    const { items, next } = await this.hooks.list(caller, paging);
    return paged({ items: items.map((hook) => this.uses.upToDate(hook)), next }, paging);
  }

  @Post()
  @Operation({
    summary: 'Create a hook',
    description: 'A secret URL that publishes to one channel whatever is sent to it.',
    status: 201,
    data: CreatedHookDto,
    errors: { conflict: 'The org is at a limit, or the channel is being deleted.' },
  })
  async create(
    @Acting() actor: Actor,
    @Body() { name, channel, title, message }: CreateHookBody,
    @Req() { protocol, host }: FastifyRequest,
  ): Promise<Envelope<CreatedHookDto>> {
    const secret = newSecret();
    const texts = { title: title ?? null, message: message ?? null };
    const hook = await this.hooks.create(actor, { name, channel, ...texts, hash: sha256(secret) });
    // The Host header may be trusted here: only the caller who sent it sees this URL.
    const base = this.settings.publicUrl ?? `${protocol}://${host}`;
    return ok({ ...hook, url: `${base}/hooks/${secret}` });
  }

  @Delete(':id')
  @Operation({ summary: 'Delete a hook', description: 'What it has published stays.' })
  async delete(@Acting() actor: Actor, @Param('id') id: string): Promise<Envelope<undefined>> {
    await this.hooks.delete(actor, id);
    return ok();
  }
}
