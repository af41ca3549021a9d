import {
  ApiProperty,
  ApiPropertyOptional,
  getSchemaPath,
  type ResponseObject,
} from '@nestjs/swagger';
import { ERROR_CODES, type ErrorCode, type FieldErrors } from '#domain';

class FailureMeta {
  @ApiProperty({ enum: ERROR_CODES, example: 'invalid' }) code!: ErrorCode;

  @ApiPropertyOptional({
    type: Object,
    additionalProperties: { type: 'string' },
    description: 'A sentence for each field that is wrong, by its path.',
    example: { title: 'title is required.' },
  })
  fields?: FieldErrors;
}

export class Failure {
  @ApiProperty({ type: Boolean, enum: [false], example: false }) success!: false;
  @ApiProperty({ description: 'A sentence naming the cause.', example: 'title is required.' })
  error!: string;
  @ApiProperty() meta!: FailureMeta;
}

const RETRY_AFTER = {
  'Retry-After': {
    description: 'Seconds to wait before trying again.',
    schema: { type: 'integer' },
  },
};

export function errorResponse(code: ErrorCode, cause: string): ResponseObject {
  const example = { success: false, error: cause, meta: { code } };
  return {
    description: cause,
    ...((code === 'rate_limited' || code === 'unavailable') && { headers: RETRY_AFTER }),
    content: { 'application/json': { schema: { $ref: getSchemaPath(Failure) }, example } },
  };
}
