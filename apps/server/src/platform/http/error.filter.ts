import {
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  HttpException,
  Injectable,
} from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { invalid, RowcastError } from '#domain';
import { PublicErrors } from '../logging/public-errors.js';
import { failure, STATUS_OF } from './envelope.js';
import { AddRouteConfig } from './route-config.js';

type FailureFormat = (error: RowcastError) => object;

/** Gives a route's failures another shape, those from reading its body included. */
export const RefusesWith = (format: FailureFormat): MethodDecorator => AddRouteConfig({ format });

/** The refusals of Nest and Fastify, in our words. Theirs quote the URL, which may hold a token. */
function fromFramework(error: unknown, { request }: FastifyReply): RowcastError | null {
  if (!(error instanceof Error)) return null;
  const status =
    error instanceof HttpException
      ? error.getStatus()
      : 'statusCode' in error && Number(error.statusCode);
  if (status === 404) {
    return new RowcastError(
      'not_found',
      `There is no such ${request.method} route. /api/docs lists them all.`,
    );
  }
  if (status === 413) {
    const limit = request.routeOptions.bodyLimit;
    return new RowcastError('too_large', `The body must be at most ${limit} bytes.`);
  }
  return status && status >= 400 && status < 500 ? invalid(`${error.message}.`) : null;
}

/** Answers every failed request in the envelope, unless its route has a shape of its own. */
@Catch()
@Injectable()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly errors: PublicErrors) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const error =
      fromFramework(thrown, reply) ?? this.errors.from(thrown, { requestId: reply.request.id });
    const { retryAfterSeconds } = error.details;
    if (retryAfterSeconds !== undefined) void reply.header('retry-after', retryAfterSeconds);
    if (error.code === 'unauthorized') void reply.header('www-authenticate', 'Bearer');
    // Closing on a client that is still sending would break its pipe before it reads why. Left open,
    // the rest of the body is discarded as it comes, until the request times out.
    if (error.code === 'too_large') void reply.removeHeader('connection');
    const { format = failure } = reply.request.routeOptions.config as { format?: FailureFormat };
    void reply.code(STATUS_OF[error.code]).type('application/json').send(format(error));
  }
}
