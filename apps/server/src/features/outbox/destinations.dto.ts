import { ApiProperty } from '@nestjs/swagger';
import {
  type Destination,
  DESTINATION_EVENTS,
  DESTINATION_TYPES,
  type DestinationEvent,
  type DestinationType,
  MAX_URL_CHARACTERS,
  PRIORITIES,
  type Priority,
} from '#domain';
import { EXAMPLE_ID, EXAMPLE_TIME } from '../../platform/http/examples.js';
import { ChannelName, Choice, Email, Flag, Text } from '../../platform/input/fields.js';
import { Wait, waitText } from './wait.field.js';

const NAME = { description: 'What admins know it by.', example: 'On call', max: 200 };

class DestinationFields {
  @Text({
    description: 'Where to post, for every type but `email`. It is never shown again.',
    example: 'https://example.com/hooks/rowcast',
    max: MAX_URL_CHARACTERS,
    optional: true,
  })
  url?: string;

  @Email({ description: 'The addresses, for the type `email`.', listOf: 20, optional: true })
  to?: string[];

  @ChannelName({
    description: 'The channels that it hears. With none, every open channel.',
    example: ['dock-4'],
    listOf: 100,
    optional: true,
    keepEmpty: true,
  })
  channels?: string[];

  @Choice(PRIORITIES, { description: 'The lowest priority that it hears.', optional: true })
  minPriority?: Priority;

  @Wait({
    description:
      'Waits this long, and sends only what is still open and unread. `0s` sends at once.',
    optional: true,
  })
  unreadFor?: number;

  @Choice(DESTINATION_EVENTS, {
    description: 'What it hears besides new notifications. Only a webhook takes `notify`.',
    listOf: DESTINATION_EVENTS.length,
    optional: true,
    keepEmpty: true,
  })
  events?: DestinationEvent[];
}

export class CreateDestinationBody extends DestinationFields {
  @Text(NAME) name!: string;

  @Choice(DESTINATION_TYPES, { description: 'It cannot be changed.', example: 'webhook' })
  type!: DestinationType;
}

export class UpdateDestinationBody extends DestinationFields {
  @Text({ ...NAME, optional: true }) name?: string;

  @Flag({ description: 'It does not hear what is published while it is off.', optional: true })
  enabled?: boolean;
}

export class RotateSecretBody {
  @Wait({
    description: 'How long the old secret signs beside the new one.',
    example: '1h',
    default: '1d',
    optional: true,
  })
  overlap: number = 86_400_000;
}

export class DestinationDto {
  @ApiProperty({ example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ example: 'On call' }) name!: string;
  @ApiProperty({ enum: DESTINATION_TYPES, example: 'webhook' }) type!: DestinationType;

  @ApiProperty({
    type: String,
    nullable: true,
    description: "The URL's host. The rest of it is secret.",
    example: 'example.com',
  })
  host!: string | null;

  @ApiProperty({ type: [String], example: [] }) to!: string[];
  @ApiProperty({ type: [String], example: ['dock-4'] }) channels!: string[];
  @ApiProperty({ enum: PRIORITIES, example: 'low' }) minPriority!: Priority;
  @ApiProperty({ type: String, nullable: true, example: '10m' }) unreadFor!: string | null;
  @ApiProperty({ enum: DESTINATION_EVENTS, isArray: true, example: [] })
  events!: DestinationEvent[];

  @ApiProperty({ example: true }) enabled!: boolean;
  @ApiProperty({ type: String, nullable: true, example: 'The receiver responded with 410.' })
  disabledReason!: string | null;

  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) createdAt!: string;
}

export class DestinationWithSecretDto extends DestinationDto {
  @ApiProperty({ description: "Signs a webhook's requests. Shown this once.", example: 'whsec_…' })
  secret!: string;
}

export class TestResultDto {
  @ApiProperty({ enum: ['sent', 'failed'], example: 'failed' }) status!: 'sent' | 'failed';
  @ApiProperty({ type: String, nullable: true, example: 'The receiver responded with 500.' })
  error!: string | null;
}

/** All that may be shown of it. */
export function shown(destination: Destination): DestinationDto {
  const { id, name, type, url, to, channels, minPriority, events } = destination;
  const { unreadForMs, disabledReason, createdAt } = destination;
  return {
    id,
    name,
    type,
    host: url === null ? null : new URL(url).host,
    to,
    channels,
    minPriority,
    unreadFor: waitText(unreadForMs),
    events,
    enabled: disabledReason === null,
    disabledReason,
    createdAt,
  };
}
