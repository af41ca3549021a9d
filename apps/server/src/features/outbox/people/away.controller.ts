import { Body, Controller, Get, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type Actor,
  awaySettingsOf,
  AwayStore,
  conflict,
  invalid,
  type Person,
  type Principal,
} from '#domain';
import { Acting, Caller, Requires } from '../../../platform/access/access.decorators.js';
import { type Envelope, ok } from '../../../platform/http/envelope.js';
import { Operation } from '../../../platform/http/operation.decorator.js';
import { ErrorLog } from '../../../platform/logging/error-log.js';
import { Clock } from '../clock.js';
import { Mailer, NO_MAIL_SERVER } from '../email/mailer.js';
import { AwayBody, AwayDto, AwayMeta, shown } from './away.dto.js';

export const FOR_USERS = 'This is for users; an API key has no mailbox or browser.';

@ApiTags('Away')
@Controller('api/inbox/away')
@Requires('guest')
export class AwayController {
  constructor(
    private readonly away: AwayStore,
    private readonly mailer: Mailer,
    private readonly clock: Clock,
    private readonly errorLog: ErrorLog,
  ) {}

  @Get()
  @Operation({
    summary: 'Get how you are reached by email and push',
    data: AwayDto,
    meta: AwayMeta,
    errors: { invalid: FOR_USERS },
  })
  async get(@Caller() caller: Principal): Promise<Envelope<AwayDto>> {
    const { settings, own, defaults, address, isConfirmed } = await this.personOf(caller);
    return ok(shown(settings), {
      own: shown(own),
      defaults: shown(awaySettingsOf(defaults)),
      canMail: this.mailer.settings !== null,
      address,
      addressConfirmed: isConfirmed,
    } satisfies AwayMeta);
  }

  @Put()
  @Operation({
    summary: 'Replace how you are reached',
    description:
      "What is left out follows the org's defaults. Turning email on for an address that is not confirmed sends the confirmation mail.",
    data: AwayDto,
    meta: AwayMeta,
  })
  async replace(@Caller() caller: Principal, @Body() body: AwayBody): Promise<Envelope<AwayDto>> {
    const { own, isConfirmed } = await this.personOf(caller);
    await this.away.replace(caller, body);
    if (!isConfirmed && body.email?.enabled && !own.email?.enabled) {
      // The settings stand even if no further confirmation mail may go.
      await this.requestConfirmation(caller).catch((error: unknown) => this.errorLog.record(error));
    }
    return this.get(caller);
  }

  @Post('confirmation')
  @Operation({
    summary: 'Ask for the mail that confirms your address',
    errors: {
      invalid: FOR_USERS,
      conflict: 'The address needs none, five were sent, or the hub has no mail server.',
      rate_limited: 'One was asked for a moment ago.',
    },
  })
  async requestConfirmation(@Caller() caller: Principal): Promise<Envelope<undefined>> {
    await this.personOf(caller);
    if (!this.mailer.settings) throw conflict(`No mail can be sent: ${NO_MAIL_SERVER}.`);
    await this.away.requestConfirmation(caller, this.clock.now());
    return ok();
  }

  @Get('defaults')
  @Requires('admin')
  @Operation({ summary: "Get the org's defaults for email and push", data: AwayDto })
  async defaults(@Caller() { org }: Principal): Promise<Envelope<AwayDto>> {
    return ok(shown(awaySettingsOf(await this.away.defaults(org))));
  }

  @Put('defaults')
  @Requires('admin')
  @Operation({
    summary: "Replace the org's defaults",
    description: 'They hold for each field that a user has not set. What is left out is off.',
    data: AwayDto,
  })
  async replaceDefaults(
    @Acting() actor: Actor,
    @Body() body: AwayBody,
  ): Promise<Envelope<AwayDto>> {
    await this.away.replaceDefaults(actor, body);
    return ok(shown(awaySettingsOf(body)));
  }

  private async personOf(caller: Principal): Promise<Person> {
    const person = await this.away.find(caller);
    if (!person) throw invalid(FOR_USERS);
    return person;
  }
}
