import { randomUUID } from 'node:crypto';
import type { OutgoingHttpHeaders } from 'node:http';
import { Controller, Get, Query, Res, UseFilters } from '@nestjs/common';
import { ApiHeader, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { ALL_TOPIC, INBOX_TOPIC } from '#domain';
import { CallerSession, Requires } from '../../platform/access/access.decorators.js';
import type { Session } from '../../platform/access/session.js';
import { PublicErrors } from '../../platform/logging/public-errors.js';
import { EXAMPLE_CURSOR } from '../../platform/http/examples.js';
import { Flag, Text } from '../../platform/input/fields.js';
import { Settings } from '../../platform/settings/settings.js';
import { topicFrame } from '../common/frames.js';
import { Router } from '../../routing/router.js';
import { EventStream, STREAM_HEADERS } from './event-stream.js';
import { RefusalFilter } from './refusal.filter.js';

class StreamQuery {
  @Text({
    description: 'Repeat it for several. With no channel and no inbox: all that you may hear.',
    listOf: 10_000,
    optional: true,
  })
  channel: string[] = [];

  @Flag({ description: 'Your inbox too.', optional: true }) inbox?: boolean;
  @Text({ description: 'The cursor to resume after.', max: 200, optional: true }) since?: string;
}

const EXAMPLE = `id: ${EXAMPLE_CURSOR}\ndata: {"type":"subscribed","channel":"dock-4","cursor":"${EXAMPLE_CURSOR}"}\n\n`;

@ApiTags('Live')
@Controller('api/stream')
export class StreamController {
  constructor(
    private readonly settings: Settings,
    private readonly router: Router,
    private readonly errors: PublicErrors,
  ) {}

  @Get()
  @Requires('guest')
  @UseFilters(RefusalFilter)
  @ApiOperation({
    summary: 'Listen with server-sent events',
    description:
      'Each event is one `ServerFrame`, with its cursor as the event id. It does not end by itself. ' +
      'With `Accept: text/event-stream`, a passing refusal is 200 with `retry:` and an error frame.',
  })
  @ApiHeader({
    name: 'Last-Event-ID',
    description: 'Resumes like `since`, and outranks it.',
    required: false,
  })
  @ApiOkResponse({
    description: 'The stream.',
    content: { 'text/event-stream': { schema: { type: 'string' }, example: EXAMPLE } },
  })
  async stream(
    @CallerSession() session: Session,
    @Query() query: StreamQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { raw: response, request } = reply;
    if (response.destroyed) return;
    const stream = new EventStream(response, this.settings.maxBufferedBytes);
    const subscriber = this.router.attach(session, stream, 'sse');
    response.on('close', () => this.router.detach(subscriber));
    reply.hijack();
    response.writeHead(200, { ...(reply.getHeaders() as OutgoingHttpHeaders), ...STREAM_HEADERS });
    if (request.method === 'HEAD') return void response.end();
    stream.say({ type: 'connected', clientId: randomUUID() });

    const named = query.inbox ? [...query.channel, INBOX_TOPIC] : query.channel;
    const lastEventId = request.headers['last-event-id'];
    const since = typeof lastEventId === 'string' && lastEventId !== '' ? lastEventId : query.since;
    await this.router
      .subscribe(
        subscriber,
        { topics: named.length > 0 ? named : [ALL_TOPIC], since },
        (topic, outcome) => {
          stream.say(topicFrame(topic, outcome));
        },
      )
      .catch((error: unknown) => stream.close(this.errors.from(error)));
  }
}
