import { applyDecorators, Controller, HttpCode, Post, Put, Req } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiOkResponse,
  ApiOperation,
  ApiParam,
  ApiResponse,
  ApiTags,
} from '@nestjs/swagger';
import { Public } from '../../platform/access/access.decorators.js';
import { bytesOf, TakesBytes } from '../../platform/http/bodies.js';
import { errorResponse } from '../../platform/http/error-responses.js';
import { type AdmittedRequest, BehindHookGate } from './hook-gate.js';
import { Intake } from './intake.js';
import { withoutSecret } from './secret.js';

const TakesAnything = (summary: string): MethodDecorator =>
  applyDecorators(
    HttpCode(200),
    TakesBytes(),
    BehindHookGate(),
    ApiOperation({
      summary,
      description:
        'Alertmanager, Grafana, Slack-style, CloudEvents, any other JSON, a form or plain text.',
    }),
    ApiParam({ name: 'secret', type: String, description: "The end of the hook's URL." }),
    ApiConsumes('text/plain', 'application/json'),
    ApiBody({ required: false, schema: { example: 'Backup done' } }),
    ApiOkResponse({
      description: 'It was published, or is a repeat.',
      content: { 'text/plain': { schema: { type: 'string', enum: ['ok'] } } },
    }),
    ApiResponse({ status: 400, ...errorResponse('invalid', 'The body cannot be decompressed.') }),
    ApiResponse({ status: 404, ...errorResponse('not_found', 'There is no such hook.') }),
  );

/** Public as far as accounts go: the HookGate checks the secret. Slack's senders insist on "ok". */
@ApiTags('Hooks')
@Controller('hooks/:secret')
@Public()
export class IntakeController {
  constructor(private readonly intake: Intake) {}

  @Post()
  @TakesAnything('Publish through a hook')
  async post(@Req() request: AdmittedRequest): Promise<string> {
    const { hook, headers, params } = request;
    await this.intake.take(hook, headers, withoutSecret(bytesOf(request), params.secret));
    return 'ok';
  }

  @Put()
  @TakesAnything('Publish through a hook, with PUT')
  put(@Req() request: AdmittedRequest): Promise<string> {
    return this.post(request);
  }
}
