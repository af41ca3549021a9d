import { applyDecorators, Controller, Get, Post, Put, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiExcludeEndpoint, ApiParam, ApiTags } from '@nestjs/swagger';
import { invalid, invalidField, isRecord, type Notification, readChannel } from '#domain';
import { fitDraft } from '../../features/hooks/fitting/draft.js';
import { readJson } from '../../features/hooks/reading/json.js';
import { type Decoded, readText } from '../../features/hooks/reading/text.js';
import { textAt, textOf } from '../../features/hooks/reading/values.js';
import { idempotencyKey } from '../../features/notifications/idempotency-key.js';
import { PUBLISH_ERRORS } from '../../features/notifications/publish.controller.js';
import { Publisher } from '../../features/notifications/publisher.js';
import { type AuthenticatedRequest, Requires } from '../../platform/access/access.decorators.js';
import { TakesTokenFrom } from '../../platform/http/token-place.js';
import { bytesOf, TakesBytes } from '../../platform/http/bodies.js';
import { charsetOf } from '../../platform/input/decode.js';
import { Settings } from '../../platform/settings/settings.js';
import { BODY_ERRORS, DialectOperation } from '../common/dialect-operation.decorator.js';
import { draftOf, NO_FILES } from './message.js';
import { NtfyFailure, NtfyMessage } from './ntfy.dto.js';
import { type NtfyFields, parametersOf } from './parameters.js';
import { ntfyToken } from './token.js';

const TOPIC = 'ntfy/:topic';
const SEQUENCE = `${TOPIC}/:sequence`;

const NtfyOperation = (summary: string): MethodDecorator =>
  applyDecorators(
    TakesBytes(),
    TakesTokenFrom(ntfyToken),
    DialectOperation({
      summary,
      description: 'Title, Priority, Tags, Click and the rest are headers or query parameters.',
      response: NtfyMessage,
      failure: NtfyFailure,
      errors: { ...BODY_ERRORS, ...PUBLISH_ERRORS },
    }),
  );

/** ntfy has several addresses for each operation. The API's document lists one. */
const Alias = (): MethodDecorator => applyDecorators(NtfyOperation(''), ApiExcludeEndpoint());

function textIn(request: AuthenticatedRequest): Decoded {
  const decoded = readText(bytesOf(request), charsetOf(request.headers['content-type']));
  if (decoded.isBinary) throw invalid(NO_FILES);
  return decoded;
}

@ApiTags('ntfy')
@Controller()
@Requires('member')
export class NtfyController {
  constructor(
    private readonly publisher: Publisher,
    private readonly settings: Settings,
  ) {}

  @Post(TOPIC)
  @ApiParam({ name: 'topic', type: String, description: 'The channel.' })
  @ApiConsumes('text/plain')
  @ApiBody({ required: false, schema: { type: 'string', example: 'Backup done' } })
  @NtfyOperation('Publish text to a topic')
  text(@Req() request: AuthenticatedRequest): Promise<NtfyMessage> {
    const { text, warning } = textIn(request);
    const [topic, sequence] = ['topic', 'sequence'].map((name) => textAt(request.params, name));
    return this.publish(request, { topic, message: textOf(text), sequence_id: sequence }, warning);
  }

  @Post('ntfy')
  @ApiBody({ schema: { type: 'object', example: { topic: 'backups', message: 'Backup done' } } })
  @NtfyOperation('Publish JSON that names its topic')
  json(@Req() request: AuthenticatedRequest): Promise<NtfyMessage> {
    const { text, warning } = textIn(request);
    const fields = readJson(text);
    if (!isRecord(fields)) throw invalid('The body must be a JSON object that has a topic.');
    return this.publish(request, fields, warning);
  }

  @Get(['publish', 'send', 'trigger'].map((verb) => `${TOPIC}/${verb}`))
  @Alias()
  textByGet(@Req() request: AuthenticatedRequest): Promise<NtfyMessage> {
    // Fastify adds HEAD to every GET route, and link checkers send it.
    if (request.method === 'HEAD') throw invalid('HEAD publishes nothing.');
    return this.text(request);
  }

  @Post(SEQUENCE)
  @Alias()
  textInSequence(@Req() request: AuthenticatedRequest): Promise<NtfyMessage> {
    return this.text(request);
  }

  @Put([TOPIC, SEQUENCE])
  @Alias()
  textByPut(@Req() request: AuthenticatedRequest): Promise<NtfyMessage> {
    return this.text(request);
  }

  /** Some clients, such as Apprise, cannot be given a path. */
  @Post('/')
  @Alias()
  jsonAtRoot(@Req() request: AuthenticatedRequest): Promise<NtfyMessage> {
    return this.json(request);
  }

  @Put(['/', 'ntfy'])
  @Alias()
  jsonByPut(@Req() request: AuthenticatedRequest): Promise<NtfyMessage> {
    return this.json(request);
  }

  private async publish(
    { session, headers, query }: AuthenticatedRequest,
    inBody: NtfyFields,
    warning?: string,
  ): Promise<NtfyMessage> {
    const given = Object.entries(inBody).filter(([, value]) => value != null && value !== '');
    const fields: NtfyFields = { ...parametersOf(headers, query), ...Object.fromEntries(given) };
    const topic = textOf(fields.topic);
    if (topic === undefined) throw invalidField('topic', 'is required');
    const loose = draftOf(fields);
    const circumstances = { channel: readChannel(topic), untitled: 'triggered', warning };
    const draft = fitDraft(loose, circumstances, this.settings);
    const { payloads } = await this.publisher.publish(
      session.principal,
      draft,
      idempotencyKey(headers),
    );
    return NtfyMessage.of(JSON.parse(payloads[0] ?? '{}') as Notification, loose);
  }
}
