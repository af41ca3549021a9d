import { ApiProperty } from '@nestjs/swagger';
import { SNAPSHOT_VIEWS, type SnapshotView } from '#domain';
import { Choice, Integer, Text } from '../../platform/input/fields.js';
import { InboxItemDto, PreferenceBody, UnreadDto } from './inbox.dto.js';

export class SnapshotQuery {
  @Choice(SNAPSHOT_VIEWS, {
    description: 'As for the list. `unanswered` is the active ones whose form is open.',
    default: 'active',
    optional: true,
  })
  state: SnapshotView = 'active';

  @Integer({ description: 'How many items.', min: 0, max: 1000, default: 50, optional: true })
  limit: number = 50;

  @Text({ description: 'The `meta.next` of the page before.', max: 64, optional: true })
  before?: string;
}

class SnapshotItemDto extends InboxItemDto {
  @ApiProperty({ description: 'The number that its cursor starts with.', example: 4182 })
  seq!: number;
}

export class SnapshotDto extends UnreadDto {
  @ApiProperty({ type: [PreferenceBody] }) preferences!: PreferenceBody[];
  @ApiProperty({ type: [SnapshotItemDto], description: 'Newest first.' }) items!: SnapshotItemDto[];
}

export class SnapshotMeta {
  @ApiProperty({
    description: 'It reflects every row up to this one, and none after it.',
    example: '4190-73519284',
  })
  cursor!: string;

  @ApiProperty({
    type: String,
    nullable: true,
    description: 'Pass as `before`; null on the last page.',
    example: '4182',
  })
  next!: string | null;
}
