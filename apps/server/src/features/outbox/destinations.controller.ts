import { Body, Controller, Delete, Get, Param, Patch, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type Actor,
  type Destination,
  DestinationStore,
  Eraser,
  MAX_DESTINATIONS,
  type Principal,
} from '#domain';
import { Acting, Caller, Requires } from '../../platform/access/access.decorators.js';
import { type Envelope, ok } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { requireSomeField } from '../../platform/input/parse.js';
import {
  CreateDestinationBody,
  DestinationDto,
  DestinationWithSecretDto,
  RotateSecretBody,
  shown,
  TestResultDto,
  UpdateDestinationBody,
} from './destinations.dto.js';
import { DestinationsService, TEST_UNDER_WAY } from './destinations.service.js';

const withSecret = (destination: Destination): Envelope<DestinationWithSecretDto> =>
  ok(Object.assign(shown(destination), { secret: destination.secret }));

@ApiTags('Outbox')
@Controller('api/destinations')
@Requires('admin')
export class DestinationsController {
  constructor(
    private readonly store: DestinationStore,
    private readonly service: DestinationsService,
    private readonly eraser: Eraser,
  ) {}

  @Get()
  @Operation({ summary: "List the org's destinations, newest first", data: [DestinationDto] })
  async list(@Caller() caller: Principal): Promise<Envelope<DestinationDto[]>> {
    return ok((await this.store.list(caller)).map(shown));
  }

  @Post()
  @Operation({
    summary: 'Create a destination',
    description: 'It hears what is committed from now on, and never a direct notification.',
    status: 201,
    data: DestinationWithSecretDto,
    errors: { conflict: `The org already has ${MAX_DESTINATIONS}.` },
  })
  async create(
    @Acting() actor: Actor,
    @Body() body: CreateDestinationBody,
  ): Promise<Envelope<DestinationWithSecretDto>> {
    return withSecret(await this.service.create(actor, body));
  }

  @Get(':id')
  @Operation({ summary: 'Get a destination', data: DestinationDto })
  async get(
    @Caller() caller: Principal,
    @Param('id') id: string,
  ): Promise<Envelope<DestinationDto>> {
    return ok(shown(await this.store.get(caller, id)));
  }

  @Patch(':id')
  @Operation({ summary: 'Change, disable or enable a destination', data: DestinationDto })
  async update(
    @Acting() actor: Actor,
    @Param('id') id: string,
    @Body() body: UpdateDestinationBody,
  ): Promise<Envelope<DestinationDto>> {
    return ok(shown(await this.service.update(actor, id, requireSomeField(body))));
  }

  @Delete(':id')
  @Operation({ summary: 'Delete a destination with its outbox rows' })
  async delete(@Acting() actor: Actor, @Param('id') id: string): Promise<Envelope<undefined>> {
    await this.eraser.destination(actor, id);
    return ok();
  }

  @Post(':id/test')
  @Operation({
    summary: 'Send a destination a test notification, and tell how that went',
    data: TestResultDto,
    errors: { rate_limited: TEST_UNDER_WAY },
  })
  async test(@Acting() actor: Actor, @Param('id') id: string): Promise<Envelope<TestResultDto>> {
    return ok(await this.service.test(actor, id));
  }

  @Post(':id/rotate')
  @Operation({ summary: 'Give a destination a new secret', data: DestinationWithSecretDto })
  async rotate(
    @Acting() actor: Actor,
    @Param('id') id: string,
    @Body() { overlap }: RotateSecretBody,
  ): Promise<Envelope<DestinationWithSecretDto>> {
    return withSecret(await this.service.rotateSecret(actor, id, overlap));
  }
}
