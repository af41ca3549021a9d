import type { IncomingHttpHeaders } from 'node:http';
import { Body, Controller, Headers, Post } from '@nestjs/common';
import { ApiProperty, ApiTags } from '@nestjs/swagger';
import type { Principal } from '#domain';
import { Caller, Requires } from '../../platform/access/access.decorators.js';
import { type Envelope, ok } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { ChannelName, Text } from '../../platform/input/fields.js';
import { idempotencyKey, TakesIdempotencyKey } from './idempotency-key.js';
import { PublishMeta } from './responses.dto.js';
import { PUBLISH_ERRORS } from './publish.controller.js';
import { NotifyService } from './notify.service.js';

class NotifyBody {
  @ChannelName({ description: 'Its subscribers get a `notify` frame.', example: 'orders' })
  channel!: string;

  @Text({
    description: 'Text of under 8,000 bytes.',
    example: '42',
    verbatim: true,
    keepEmpty: true,
    optional: true,
  })
  payload: string = '';
}

class NotifyDto {
  @ApiProperty({ example: 'orders' }) channel!: string;
  @ApiProperty({ example: '42' }) payload!: string;
}

@ApiTags('Notifications')
@Controller('api/notify')
export class NotifyController {
  constructor(private readonly notifies: NotifyService) {}

  @Post()
  @Requires('member')
  @TakesIdempotencyKey()
  @Operation({
    summary: 'Send a bare NOTIFY',
    description: 'It is delivered and can be replayed, but is in no history or inbox.',
    status: 201,
    data: NotifyDto,
    meta: PublishMeta,
    errors: PUBLISH_ERRORS,
  })
  async send(
    @Caller() caller: Principal,
    @Body() body: NotifyBody,
    @Headers() headers: IncomingHttpHeaders,
  ): Promise<Envelope<NotifyDto>> {
    const { channel, payloads, cursor, replayed } = await this.notifies.sendOne(
      caller,
      body,
      idempotencyKey(headers),
    );
    if (!replayed) return ok(body, { cursor });
    return ok(
      { channel: channel ?? body.channel, payload: payloads[0] ?? '' },
      { cursor, replayed },
    );
  }
}
