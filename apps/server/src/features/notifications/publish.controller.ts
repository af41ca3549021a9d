import { Body, Controller, Post, Res } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { type AuthenticatedRequest, Requires } from '../../platform/access/access.decorators.js';
import { TakesBatch } from '../../platform/http/adapter.js';
import { JSON_TYPE, type JsonResponse } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { NotificationDto, PublishMeta } from './responses.dto.js';
import { BATCH_EXAMPLES, PUBLISH_EXAMPLES } from './examples.js';
import { idempotencyKey, TakesIdempotencyKey } from './idempotency-key.js';
import { responseToBatch, responseToOne } from './publish-response.js';
import { Publisher } from './publisher.js';
import { BatchBody, PublishBody } from './requests.dto.js';

export const PUBLISH_ERRORS = {
  forbidden: 'The caller is a viewer, or is not a member of the private channel.',
  rate_limited: 'The org is over its publishing rate.',
};

const ERRORS = {
  ...PUBLISH_ERRORS,
  conflict: 'The org has as many channels, or scheduled notifications, as it may.',
};

function respond(reply: FastifyReply, { status, body }: JsonResponse): void {
  void reply.code(status).type(JSON_TYPE).send(body);
}

/**
 * The hot routes. They send their own responses: when Nest sends one, it keeps the request in a
 * WeakMap that only a full garbage collection clears.
 */
@ApiTags('Notifications')
@Controller('api/notifications')
@Requires('member')
export class PublishController {
  constructor(private readonly publisher: Publisher) {}

  @Post()
  @TakesIdempotencyKey()
  @ApiBody({ type: PublishBody, examples: PUBLISH_EXAMPLES })
  @Operation({
    summary: 'Publish a notification',
    description: 'Responds once it is safely on disk.',
    status: 201,
    accepted: 'Stored, to be published at its `sendAt`.',
    data: NotificationDto,
    meta: PublishMeta,
    errors: ERRORS,
  })
  async one(@Body() body: PublishBody, @Res() reply: FastifyReply): Promise<void> {
    const { session, headers } = reply.request as AuthenticatedRequest;
    const published = await this.publisher.publish(
      session.principal,
      body,
      idempotencyKey(headers),
    );
    respond(reply, responseToOne(published));
  }

  @Post('batch')
  @TakesBatch()
  @TakesIdempotencyKey()
  @ApiBody({ type: BatchBody, examples: BATCH_EXAMPLES })
  @Operation({
    summary: 'Publish up to 1,000 notifications, all or none',
    description: 'The cursor is that of the last one.',
    status: 201,
    accepted: 'Stored. Those with a `sendAt` will be published then.',
    data: [NotificationDto],
    meta: PublishMeta,
    errors: ERRORS,
  })
  async batch(@Body() { notifications }: BatchBody, @Res() reply: FastifyReply): Promise<void> {
    const { session, headers } = reply.request as AuthenticatedRequest;
    const published = await this.publisher.publishBatch(
      session.principal,
      notifications,
      idempotencyKey(headers),
    );
    respond(reply, responseToBatch(published));
  }
}
