import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import {
  type Delivery,
  type NamedUser,
  type Notification,
  NOTIFICATION_TYPES,
  type NotificationType,
  PRIORITIES,
  type Priority,
  type Status,
  STATUSES,
} from '#domain';
import { AccountDto } from '../accounts/users/users.dto.js';
import { EXAMPLE_CURSOR, EXAMPLE_ID, EXAMPLE_TIME } from '../../platform/http/examples.js';
import { ActionDto } from './action.dto.js';
import { FormDto, FormResponseDto } from './form.dto.js';

const textOrNull = { type: String, nullable: true } as const;

export class NotificationDto implements Notification {
  @ApiProperty({ example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ ...textOrNull, example: 'dock-4' }) channel!: string | null;
  @ApiProperty({ ...textOrNull, description: "The user's id, if it is direct.", example: null })
  recipient!: string | null;
  @ApiProperty({ ...textOrNull, example: null }) recipientEmail!: string | null;
  @ApiProperty({ example: 'Truck 7 is late' }) title!: string;
  @ApiProperty({ example: 'Expected at 10:45.' }) message!: string;
  @ApiProperty({ enum: PRIORITIES, example: 'high' }) priority!: Priority;
  @ApiProperty({ enum: NOTIFICATION_TYPES, example: 'warning' }) type!: NotificationType;
  @ApiProperty({ ...textOrNull, example: 'gate-2' }) source!: string | null;
  @ApiProperty({ type: [String], example: ['inbound'] }) tags!: string[];
  @ApiProperty({ type: Object, additionalProperties: true, example: { truck: 7 } }) data!: Record<
    string,
    unknown
  >;
  @ApiProperty({ example: true }) dismissible!: boolean;
  @ApiProperty({ example: false }) transient!: boolean;
  @ApiProperty({ type: FormDto, nullable: true }) form!: FormDto | null;
  @ApiProperty({ enum: STATUSES, example: 'open' }) status!: Status;
  @ApiProperty({ type: FormResponseDto, nullable: true }) response!: FormResponseDto | null;

  @ApiProperty({
    type: AccountDto,
    nullable: true,
    description: 'Null if it was published with plain SQL.',
  })
  sender!: AccountDto | null;

  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) createdAt!: string;
  @ApiProperty({ ...textOrNull, format: 'date-time', example: null }) updatedAt!: string | null;
  @ApiPropertyOptional({ example: 'https://example.com/trucks/7' }) url?: string;
  @ApiPropertyOptional({ type: [ActionDto] }) actions?: ActionDto[];
  @ApiPropertyOptional({ example: 'truck-7' }) key?: string;

  @ApiPropertyOptional({
    description: 'The newer one of its key, which withdrew it.',
    example: EXAMPLE_ID,
  })
  replacedBy?: string;

  @ApiPropertyOptional({
    description: 'The time that it waited for, or is waiting for.',
    format: 'date-time',
    example: EXAMPLE_TIME,
  })
  sendAt?: string;
}

export class PublishMeta {
  @ApiProperty({ description: 'Its place in the feed, as in its frames.', example: EXAMPLE_CURSOR })
  cursor!: string;

  @ApiPropertyOptional({
    description: 'True if the idempotency key was used before.',
    example: true,
  })
  replayed?: boolean;
}

export class DeliveryDto implements Delivery {
  @ApiProperty({ description: 'Sockets that it was written to, on all replicas.', example: 12 })
  sockets!: number;
  @ApiProperty({ description: 'Users who acknowledged or read it.', example: 9 })
  delivered!: number;
  @ApiProperty({ description: 'Users who read it.', example: 4 }) read!: number;
}

export class ReaderDto implements NamedUser {
  @ApiProperty({ example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ example: 'dispatcher' }) name!: string;
}
