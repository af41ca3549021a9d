import type { IncomingHttpHeaders } from 'node:http';
import { Body, Controller, Headers, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Notification, Principal } from '#domain';
import { Caller, Requires, TakesBareToken } from '../../platform/access/access.decorators.js';
import {
  idempotencyKey,
  TakesIdempotencyKey,
} from '../../features/notifications/idempotency-key.js';
import { PUBLISH_ERRORS } from '../../features/notifications/publish.controller.js';
import { Publisher } from '../../features/notifications/publisher.js';
import { DeliveryReporter } from '../../routing/delivery-reporter.js';
import { BODY_ERRORS, DialectOperation } from '../common/dialect-operation.decorator.js';
import { JoystickFailure, JoystickSendBody, JoystickSent } from './send.dto.js';

const CHANNEL = 'general';

@ApiTags('Joystick')
@TakesBareToken()
@Controller('api/notifications/send')
export class SendController {
  constructor(
    private readonly publisher: Publisher,
    private readonly reporter: DeliveryReporter,
  ) {}

  @Post()
  @Requires('member')
  @TakesIdempotencyKey()
  @DialectOperation({
    summary: `Publish to the channel "${CHANNEL}"`,
    description: '`GET /api/notifications/{id}/delivery` gives the count over all replicas.',
    response: JoystickSent,
    failure: JoystickFailure,
    errors: { ...BODY_ERRORS, ...PUBLISH_ERRORS },
  })
  async send(
    @Caller() caller: Principal,
    @Body() { type, title, message, deviceId: source, dismissible }: JoystickSendBody,
    @Headers() headers: IncomingHttpHeaders,
  ): Promise<JoystickSent> {
    const draft = { channel: CHANNEL, type, title, message, source, dismissible };
    const entry = await this.publisher.prepare(caller, draft);
    let notificationId = entry.subject ?? '';
    const clientsNotified = await this.reporter.socketsReached(notificationId, async () => {
      const { payloads, replayed } = await this.publisher.commit(
        caller,
        [entry],
        idempotencyKey(headers),
      );
      if (replayed) notificationId = (JSON.parse(payloads[0] ?? '{}') as Notification).id;
    });
    return { success: true, notificationId, clientsNotified };
  }
}
