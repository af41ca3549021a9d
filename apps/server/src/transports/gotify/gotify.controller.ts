import { Controller, Post, Req } from '@nestjs/common';
import { ApiBody, ApiQuery, ApiTags } from '@nestjs/swagger';
import { cursorId, isRecord, type Notification, readChannel } from '#domain';
import { fitDraft } from '../../features/hooks/fitting/draft.js';
import { readBody } from '../../features/hooks/reading/body.js';
import { textAt } from '../../features/hooks/reading/values.js';
import { idempotencyKey } from '../../features/notifications/idempotency-key.js';
import { PUBLISH_ERRORS } from '../../features/notifications/publish.controller.js';
import { Publisher } from '../../features/notifications/publisher.js';
import { type AuthenticatedRequest, Requires } from '../../platform/access/access.decorators.js';
import { bearerToken } from '../../platform/access/headers.js';
import { TakesTokenFrom, type TokenFinder } from '../../platform/http/token-place.js';
import { bytesOf, TakesBytes } from '../../platform/http/bodies.js';
import { Settings } from '../../platform/settings/settings.js';
import { BODY_ERRORS, DialectOperation } from '../common/dialect-operation.decorator.js';
import { GotifyFailure, GotifyMessage } from './gotify.dto.js';
import { draftOf, levelOf } from './message.js';

const gotifyToken: TokenFinder = ({ headers, query }) =>
  textAt(query, 'token') ?? textAt(headers, 'x-gotify-key') ?? bearerToken(headers);

@ApiTags('Gotify')
@Controller('gotify/message')
@Requires('member')
export class GotifyController {
  constructor(
    private readonly publisher: Publisher,
    private readonly settings: Settings,
  ) {}

  @Post()
  @TakesBytes()
  @TakesTokenFrom(gotifyToken)
  @ApiQuery({ name: 'channel', type: String, required: false, description: "Or the key's name." })
  @ApiBody({ schema: { type: 'object', example: { title: 'Backup', message: 'Done.' } } })
  @DialectOperation({
    summary: 'Publish a message',
    description: 'As JSON, a form or a multipart form.',
    response: GotifyMessage,
    failure: GotifyFailure,
    errors: { ...BODY_ERRORS, ...PUBLISH_ERRORS },
  })
  async publish(@Req() request: AuthenticatedRequest): Promise<GotifyMessage> {
    const { session, headers, query } = request;
    const { value, warning } = await readBody(bytesOf(request), headers['content-type']);
    const fields = { ...(query as object), ...(isRecord(value) && value) };
    const { principal } = session;
    const channel = readChannel(textAt(fields, 'channel') ?? principal.name);
    const loose = draftOf(fields);
    const draft = fitDraft(loose, { channel, untitled: principal.name, warning }, this.settings);
    const { payloads, cursor } = await this.publisher.publish(
      principal,
      draft,
      idempotencyKey(headers),
    );
    const { title, data, createdAt } = JSON.parse(payloads[0] ?? '{}') as Notification;
    return {
      id: cursorId(cursor) ?? 0,
      appid: 1,
      title,
      message: loose.message ?? '',
      priority: levelOf(fields),
      extras: data,
      date: createdAt,
    };
  }
}
