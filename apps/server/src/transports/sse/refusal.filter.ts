import { randomInt } from 'node:crypto';
import { type ArgumentsHost, Catch, Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { ErrorCode } from '#domain';
import { ErrorFilter } from '../../platform/http/error.filter.js';
import { PublicErrors } from '../../platform/logging/public-errors.js';
import { errorFrame } from '../common/frames.js';
import { event, STREAM_HEADERS } from './event-stream.js';

const PASSING: ErrorCode[] = ['unavailable', 'rate_limited', 'internal'];

/** So that those who were refused together do not return together. */
const JITTER_MS = 1000;

/** An EventSource gives up for good on any status but 200, so a passing refusal is a short stream. */
@Catch()
@Injectable()
export class RefusalFilter extends ErrorFilter {
  @Inject() private readonly publicErrors!: PublicErrors;

  override catch(thrown: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const { id: requestId, headers } = reply.request;
    const error = this.publicErrors.from(thrown, { requestId });
    const isEventSource = headers.accept?.toLowerCase() === 'text/event-stream';
    if (!isEventSource || !PASSING.includes(error.code)) {
      super.catch(error, host);
      return;
    }

    const retryMs = (error.details.retryAfterSeconds ?? 1) * 1000 + randomInt(JITTER_MS);
    const body = `retry: ${retryMs}\n${event(JSON.stringify(errorFrame(error)))}`;
    void reply.code(200).headers(STREAM_HEADERS).send(body);
  }
}
