import { Body, Controller, Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AwayStore, invalid, invalidField, MAX_PUSH_SUBSCRIPTIONS, type Principal } from '#domain';
import { Caller, Requires } from '../../../platform/access/access.decorators.js';
import { type Envelope, ok } from '../../../platform/http/envelope.js';
import { Operation } from '../../../platform/http/operation.decorator.js';
import { OutboxSettings } from '../outbox-settings.js';
import { FOR_USERS } from '../people/away.controller.js';
import { isPushEndpoint } from './push-services.js';
import { PushKeyDto, SubscribeBody, UnsubscribeBody } from './push.dto.js';
import { Vapid } from './vapid.js';

@ApiTags('Away')
@Controller('api/push')
@Requires('guest')
export class PushController {
  constructor(
    private readonly away: AwayStore,
    private readonly vapid: Vapid,
    private readonly settings: OutboxSettings,
  ) {}

  @Get('key')
  @Operation({ summary: "Get the hub's public key for web push", data: PushKeyDto })
  async key(): Promise<Envelope<PushKeyDto>> {
    return ok({ publicKey: (await this.vapid.keys()).publicKey });
  }

  @Post('subscriptions')
  @Operation({
    summary: 'Subscribe a browser',
    description: `The body is its PushSubscription as JSON, and may be sent again. You keep the ${MAX_PUSH_SUBSCRIPTIONS} that were sent last. Pushes also need \`push.enabled\` in your away settings.`,
    status: 201,
  })
  async subscribe(
    @Caller() caller: Principal,
    @Body() { endpoint, keys }: SubscribeBody,
  ): Promise<Envelope<undefined>> {
    if (caller.kind === 'key') throw invalid(FOR_USERS);
    // An index entry holds about 2,700 bytes on Postgres.
    if (/[^!-~]/.test(endpoint))
      throw invalidField('endpoint', 'must be a URL in ASCII, with no spaces');
    if (!isPushEndpoint(endpoint, this.settings.allow))
      throw invalidField(
        'endpoint',
        "must be at a browser's push service, or a host that OUTBOUND_ALLOW permits",
      );
    await this.away.subscribe(caller, { endpoint, p256dh: keys.p256dh, auth: keys.auth });
    return ok();
  }

  @Delete('subscriptions')
  @Operation({
    summary: 'Unsubscribe a browser',
    description: 'One that is not subscribed is no error.',
  })
  async unsubscribe(
    @Caller() caller: Principal,
    @Body() { endpoint }: UnsubscribeBody,
  ): Promise<Envelope<undefined>> {
    await this.away.unsubscribe(caller, endpoint);
    return ok();
  }
}
