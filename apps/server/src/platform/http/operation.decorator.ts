import { applyDecorators, HttpCode, type Type } from '@nestjs/common';
import { ApiExtraModels, ApiOperation, ApiResponse, getSchemaPath } from '@nestjs/swagger';
import type { ErrorCode } from '#domain';
import { STATUS_OF } from './envelope.js';
import { errorResponse } from './error-responses.js';

interface OperationOptions {
  summary: string;
  description?: string;
  status?: 200 | 201;
  /** When it responds 202 instead, with the same body. */
  accepted?: string;
  /** The class of `data`; in brackets for a list. */
  data?: Type | [Type];
  meta?: Type;
  /** Refusals of its own, with their cause. Those that follow from its shape are added for it. */
  errors?: Partial<Record<ErrorCode, string>>;
}

/** Documents a route whose answer is the envelope, and sets its status. */
export function Operation(options: OperationOptions): MethodDecorator {
  const { summary, description, status = 200, accepted, data, meta, errors = {} } = options;
  const model = Array.isArray(data) ? data[0] : data;
  const item = model && { $ref: getSchemaPath(model) };
  const properties = {
    success: { type: 'boolean', enum: [true], example: true },
    ...(item && { data: Array.isArray(data) ? { type: 'array', items: item } : item }),
    ...(meta && { meta: { $ref: getSchemaPath(meta) } }),
  };
  const schema = { type: 'object', required: Object.keys(properties), properties };
  return applyDecorators(
    HttpCode(status),
    ApiOperation({ summary, description }),
    ApiExtraModels(...[model, meta].filter((it) => it !== undefined)),
    ApiResponse({ status, description: status === 201 ? 'Created.' : 'Done.', schema }),
    ...(accepted ? [ApiResponse({ status: 202, description: accepted, schema })] : []),
    ...(Object.entries(errors) as [ErrorCode, string][]).map(([code, cause]) =>
      ApiResponse({ status: STATUS_OF[code], ...errorResponse(code, cause) }),
    ),
  );
}
