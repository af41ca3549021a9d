import { ApiProperty } from '@nestjs/swagger';
import type { Hook } from '#domain';
import { EXAMPLE_ID, EXAMPLE_TIME } from '../../platform/http/examples.js';
import { ChannelName, Text } from '../../platform/input/fields.js';

const TITLE = 'Order {{order.id}} was paid';
const MESSAGE = '{{customer.name}} paid {{order.total}}.';
const nullableText = { type: String, nullable: true };
const nullableTime = { ...nullableText, format: 'date-time', example: EXAMPLE_TIME };

export class CreateHookBody {
  @Text({ description: 'Shown as the sender of what it publishes.', example: 'Shop', max: 200 })
  name!: string;

  @ChannelName({
    description: 'The only one that it publishes to. An unknown one is created, open.',
  })
  channel!: string;

  @Text({
    description: 'The title for JSON in no known format, with `{{path.to.value}}` placeholders.',
    example: TITLE,
    max: 500,
    optional: true,
  })
  title?: string;

  @Text({ description: 'The message, likewise.', example: MESSAGE, max: 2000, optional: true })
  message?: string;
}

export class HookDto implements Hook {
  @ApiProperty({ example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ example: 'Shop' }) name!: string;
  @ApiProperty({ example: 'orders' }) channel!: string;
  @ApiProperty({ ...nullableText, example: TITLE }) title!: string | null;
  @ApiProperty({ ...nullableText, example: MESSAGE }) message!: string | null;
  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) createdAt!: string;

  @ApiProperty({ ...nullableTime, description: 'Its last request. It may lag by a few seconds.' })
  lastUsedAt!: string | null;

  @ApiProperty({
    ...nullableText,
    description: 'Why a request was last refused, or read with a warning.',
    example: 'The body must be at most 1048576 bytes.',
  })
  lastError!: string | null;

  @ApiProperty(nullableTime) lastErrorAt!: string | null;
}

export class CreatedHookDto extends HookDto {
  @ApiProperty({
    description: 'Shown this once; only a hash of its secret is stored.',
    example: 'https://hub.example.com/hooks/rch_4f09a1…',
  })
  url!: string;
}
