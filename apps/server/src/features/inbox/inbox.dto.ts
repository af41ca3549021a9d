import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import {
  INBOX_ACTIONS,
  INBOX_VIEWS,
  type InboxAction,
  type InboxItem,
  type InboxView,
  type ItemState,
  type Preference,
  PRIORITIES,
  type Priority,
} from '#domain';
import { EXAMPLE_ID, EXAMPLE_TIME } from '../../platform/http/examples.js';
import { ChannelName, Choice, Flag, Instant, Nested, Text } from '../../platform/input/fields.js';
import { NotificationDto } from '../notifications/responses.dto.js';
import { FilterQuery } from '../notifications/requests.dto.js';

export const NotificationIds = (optional: boolean): PropertyDecorator =>
  Text({
    description: 'Notification ids.',
    example: [EXAMPLE_ID],
    max: 64,
    listOf: 1000,
    optional,
  });

const Action = (): PropertyDecorator =>
  Choice(INBOX_ACTIONS, {
    description: '`restore` undoes both `dismiss` and `archive`.',
    example: 'read',
  });

export class InboxQuery extends FilterQuery {
  @Choice(INBOX_VIEWS, {
    description: 'Active is all that is not dismissed, archived or snoozed.',
    default: 'active',
    optional: true,
  })
  state: InboxView = 'active';
}

export class ActionPath {
  @Text({ description: "The notification's id.", example: EXAMPLE_ID }) id!: string;
  @Action() action!: InboxAction;
}

export class SnoozeBody {
  @Instant('first', {
    description: 'When it comes back. No zone means UTC.',
    example: '2099-03-04T08:00:00Z',
  })
  until!: number;
}

export class BulkBody {
  @Action() action!: InboxAction;
  @NotificationIds(true) ids?: string[];
  @Flag({ description: 'Instead of `ids`: everything so far.', example: false, optional: true })
  all?: boolean;
}

export class PreferenceBody implements Preference {
  @ChannelName({ description: 'The channel that it applies to.' }) channel!: string;
  @Flag({ description: 'Keep out all but critical ones.', optional: true }) muted: boolean = false;

  @Choice(PRIORITIES, {
    description: 'Keep out those below this.',
    example: 'high',
    optional: true,
  })
  minPriority: Priority = 'low';
}

export class PreferencesBody {
  @Nested(PreferenceBody, {
    description: 'Channels not listed let everything through.',
    listOf: 1000,
    keepEmpty: true,
  })
  channels!: PreferenceBody[];
}

class ItemStateDto implements ItemState {
  @ApiProperty({ example: true }) delivered!: boolean;
  @ApiProperty({ example: false }) read!: boolean;
  @ApiProperty({ example: false }) dismissed!: boolean;
  @ApiProperty({ example: false }) archived!: boolean;
  @ApiPropertyOptional({ format: 'date-time', example: EXAMPLE_TIME }) snoozedUntil?: string;
}

export class InboxItemDto extends NotificationDto implements InboxItem {
  @ApiProperty({ description: "The caller's own state on it." }) state!: ItemStateDto;
}

export class UnreadDto {
  @ApiProperty({ example: 3 }) unread!: number;
}

export class BulkResultDto {
  @ApiPropertyOptional({ description: 'How many of `ids` it was applied to.', example: 1 })
  updated?: number;

  @ApiProperty({
    type: [String],
    description: 'Ids that are not in the inbox, or cannot be dismissed.',
    example: [],
  })
  skipped!: string[];
}
