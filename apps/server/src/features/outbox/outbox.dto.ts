import { ApiProperty } from '@nestjs/swagger';
import {
  type Attempt,
  DESTINATION_EVENTS,
  type DestinationEvent,
  OUTBOX_STATUSES,
  type OutboxEntry,
  type OutboxFilter,
  type OutboxStatus,
} from '#domain';
import { EXAMPLE_ID, EXAMPLE_TIME } from '../../platform/http/examples.js';
import { PagingQuery } from '../../platform/http/paging.dto.js';
import { Choice, Text } from '../../platform/input/fields.js';

const TIME = { format: 'date-time', example: EXAMPLE_TIME };
const NULLABLE = { type: String, nullable: true };
const EXAMPLE_ERROR = 'The receiver responded with 503.';

export class OutboxQuery extends PagingQuery implements OutboxFilter {
  @Text({ description: 'The id of a destination.', max: 64, optional: true })
  destination?: string;

  @Text({ description: 'The id of a notification.', max: 64, optional: true })
  notification?: string;

  @Choice(OUTBOX_STATUSES, {
    description: 'Any of these.',
    listOf: OUTBOX_STATUSES.length,
    optional: true,
  })
  status?: OutboxStatus[];
}

class AttemptDto implements Attempt {
  @ApiProperty(TIME) at!: string;
  @ApiProperty({ ...NULLABLE, description: 'Null if it succeeded.', example: EXAMPLE_ERROR })
  error!: string | null;
}

export class OutboxEntryDto implements OutboxEntry {
  @ApiProperty({ description: "Also a webhook's `webhook-id`.", example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ description: 'What sends it.', example: 'webhook' }) kind!: string;
  @ApiProperty({ enum: DESTINATION_EVENTS, example: 'notification.created' })
  event!: DestinationEvent;

  @ApiProperty({ ...NULLABLE, example: EXAMPLE_ID }) destination!: string | null;
  @ApiProperty({ ...NULLABLE, example: EXAMPLE_ID }) user!: string | null;
  @ApiProperty({ ...NULLABLE, example: 'on-call@example.com' }) address!: string | null;
  @ApiProperty({ ...NULLABLE, example: EXAMPLE_ID }) notification!: string | null;
  @ApiProperty({ ...NULLABLE, example: 'dock-4' }) channel!: string | null;
  @ApiProperty({ enum: OUTBOX_STATUSES, example: 'pending' }) status!: OutboxStatus;
  @ApiProperty({ example: 1 }) attempts!: number;

  @ApiProperty({
    ...NULLABLE,
    description: 'Why the last attempt failed, or why it was skipped.',
    example: EXAMPLE_ERROR,
  })
  lastError!: string | null;

  @ApiProperty({ type: [AttemptDto], description: 'The last 20 attempts, oldest first.' })
  history!: AttemptDto[];

  @ApiProperty({ ...NULLABLE, ...TIME, description: 'Null unless it is pending.' })
  dueAt!: string | null;

  @ApiProperty(TIME) createdAt!: string;
  @ApiProperty(TIME) updatedAt!: string;
}
