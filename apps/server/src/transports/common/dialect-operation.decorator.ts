import { applyDecorators, HttpCode, type Type } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { ErrorCode, RowcastError } from '#domain';
import { STATUS_OF } from '../../platform/http/envelope.js';
import { RefusesWith } from '../../platform/http/error.filter.js';

type Causes = Partial<Record<ErrorCode, string>>;

interface Options {
  summary: string;
  description?: string;
  response: Type;
  failure: Type & { of(error: RowcastError): object };
  /** Refusals beyond those of every route, or a closer cause for one of those. */
  errors?: Causes;
}

export const BODY_ERRORS: Causes = { too_large: 'The body is over the size limit.' };

const COMMON: Causes = {
  invalid: 'A field is missing, misspelt or not allowed.',
  unauthorized: 'The credential is missing, expired or revoked.',
  forbidden: 'A cookie from another site is refused.',
  unavailable: 'The database is busy, full or unreachable.',
};

/** Declares a route that responds, and refuses, in a dialect's shapes rather than in the envelope. */
export function DialectOperation(options: Options): MethodDecorator {
  const { summary, description, response, failure, errors } = options;
  return applyDecorators(
    HttpCode(200),
    RefusesWith((error) => failure.of(error)),
    ApiOperation({ summary, description }),
    ApiOkResponse({ description: 'Done.', type: response }),
    ...(Object.entries({ ...COMMON, ...errors }) as [ErrorCode, string][]).map(([code, cause]) =>
      ApiResponse({ status: STATUS_OF[code], description: cause, type: failure }),
    ),
  );
}
