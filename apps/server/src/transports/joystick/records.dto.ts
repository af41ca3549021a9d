import { ApiProperty } from '@nestjs/swagger';
import { NOTIFICATION_TYPES, type NotificationType, type RowcastError } from '#domain';
import { STATUS_OF } from '../../platform/http/envelope.js';
import { EXAMPLE_ID } from '../../platform/http/examples.js';
import { Choice, Flag, Ignored, Integer, Text } from '../../platform/input/fields.js';

const optional = true;
const TIME = { description: 'UTC, as PocketBase writes it.', example: '2026-03-04 10:30:00.000Z' };

export class RecordsQuery {
  @Integer({ description: 'From 1.', min: 1, max: 1_000_000, default: 1, optional })
  page: number = 1;

  @Integer({ description: 'How many a page.', min: 1, max: 1000, default: 30, optional })
  perPage: number = 30;

  @Text({
    description: "`device='ID'` and `seen!~'USER_ID'`, alone or joined by `&&`.",
    max: 1000,
    optional,
  })
  filter?: string;

  @Choice(['-created'], { description: 'The list is always newest first.', optional })
  sort?: string;

  @Flag({ description: 'Saves the counting; both totals are then -1.', optional })
  skipTotal?: boolean;

  @Ignored('a record has no relations to expand.') expand?: never;
}

export class SeenBody {
  @Text({ description: "The caller's own id.", example: [EXAMPLE_ID], listOf: 1 })
  'seen+'!: string[];
}

export class PocketBaseRecord {
  @ApiProperty({ example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ enum: NOTIFICATION_TYPES, example: 'warning' }) type!: NotificationType;
  @ApiProperty({ example: 'Battery low' }) title!: string;
  @ApiProperty({ example: '12% left.' }) message!: string;

  @ApiProperty({
    type: [String],
    description: "The ids of those who read it: only the caller's, unless the caller is an admin.",
    example: [EXAMPLE_ID],
  })
  seen!: string[];

  @ApiProperty({ description: 'Its `source`, or "".', example: 'gate-2' }) device!: string;
  @ApiProperty({ description: 'The id of its sender, or "".', example: EXAMPLE_ID }) user!: string;
  @ApiProperty(TIME) created!: string;
  @ApiProperty(TIME) updated!: string;
}

export class PocketBaseList {
  @ApiProperty({ example: 1 }) page!: number;
  @ApiProperty({ example: 30 }) perPage!: number;
  @ApiProperty({ example: 1 }) totalItems!: number;
  @ApiProperty({ example: 1 }) totalPages!: number;
  @ApiProperty({ type: [PocketBaseRecord] }) items!: PocketBaseRecord[];
}

export class PocketBaseFailure {
  @ApiProperty({ example: 400 }) status!: number;
  @ApiProperty({ example: 'seen+ is required.' }) message!: string;

  @ApiProperty({
    type: Object,
    additionalProperties: true,
    description: 'What is wrong with each field.',
    example: { 'seen+': { code: 'invalid', message: 'seen+ is required.' } },
  })
  data!: Record<string, { code: string; message: string }>;

  static of({ code, message, details }: RowcastError): PocketBaseFailure {
    const fields = Object.entries(details.fields ?? {});
    const data = Object.fromEntries(fields.map(([name, text]) => [name, { code, message: text }]));
    return { status: STATUS_OF[code], message, data };
  }
}
