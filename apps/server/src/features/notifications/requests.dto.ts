import {
  MAX_ACTIONS,
  MAX_KEY_CHARACTERS,
  MAX_SOURCE_CHARACTERS,
  MAX_TAG_CHARACTERS,
  MAX_TAGS,
  type Draft,
  type Edit,
  NOTIFICATION_TYPES,
  type NotificationFilter,
  type NotificationType,
  PRIORITIES,
  type Priority,
  type Scope,
  type Status,
  STATUSES,
} from '#domain';
import { PagingQuery, ScopeField } from '../../platform/http/paging.dto.js';
import {
  ChannelName,
  Choice,
  Flag,
  Instant,
  JsonObject,
  Link,
  Nested,
  Text,
} from '../../platform/input/fields.js';
import { FastChecked } from '../../platform/input/fast-check.js';
import { ActionDto } from './action.dto.js';
import { FormDto } from './form.dto.js';

const optional = true;
const TITLE = { description: 'The headline.', example: 'Truck 7 is late', verbatim: true };

class ContentBody {
  @Text({
    description: 'The body, as plain text.',
    example: 'Expected at 10:45.',
    verbatim: true,
    keepEmpty: true,
    optional,
  })
  message?: string;

  @Choice(PRIORITIES, {
    description: 'Medium unless given. Critical passes every preference.',
    example: 'high',
    optional,
  })
  priority?: Priority;

  @Text({
    description: 'Labels to filter by.',
    example: ['inbound'],
    max: MAX_TAG_CHARACTERS,
    listOf: MAX_TAGS,
    keepEmpty: true,
    optional,
  })
  tags?: string[];

  @JsonObject({
    description: 'Anything that your application needs.',
    example: { truck: 7 },
    optional,
  })
  data?: Record<string, unknown>;

  @Link({
    description: 'Where a click leads: an http or https URL, or a path that starts with one `/`.',
    keepEmpty: true,
    optional,
  })
  url?: string;

  @Nested(ActionDto, {
    description: 'Further links.',
    listOf: MAX_ACTIONS,
    keepEmpty: true,
    optional,
  })
  actions?: ActionDto[];
}

@FastChecked()
export class PublishBody extends ContentBody implements Draft {
  @ChannelName({
    description: 'Give this or `recipient`. An unknown channel is created, open.',
    optional,
  })
  channel?: string;

  @Text({ description: "A user's id, email or external id.", example: '', max: 320, optional })
  recipient?: string;

  @Text(TITLE) title!: string;

  @Choice(NOTIFICATION_TYPES, { description: 'Info unless given.', example: 'warning', optional })
  type?: NotificationType;

  @Text({
    description: 'The device or system that it is about.',
    example: 'gate-2',
    max: MAX_SOURCE_CHARACTERS,
    optional,
  })
  source?: string;

  @Flag({ description: 'Whether it may be dismissed.', default: true, optional })
  dismissible?: boolean;

  @Flag({
    description: 'Deliver it live, and keep it in no history, inbox or replay.',
    default: false,
    optional,
  })
  transient?: boolean;

  @Nested(FormDto, {
    description: 'Questions for its audience. The first valid answer wins.',
    optional,
  })
  form?: FormDto;

  @Text({
    description:
      'It replaces the open notification that has this key and the same channel or recipient.',
    example: 'truck-7',
    max: MAX_KEY_CHARACTERS,
    optional,
  })
  key?: string;

  @Instant('first', {
    description:
      'Publish it then, such as 2026-03-04T10:30Z. No zone means UTC, and a past time means now.',
    optional,
  })
  sendAt?: number;
}

@FastChecked()
export class BatchBody {
  @Nested(PublishBody, { description: 'Committed in this order, all or none.', listOf: 1000 })
  notifications!: PublishBody[];
}

export class EditBody extends ContentBody implements Edit {
  @Text({ ...TITLE, optional }) title?: string;

  @Choice(['withdrawn'], { description: 'Takes it out of every inbox, for good.', optional })
  status?: 'withdrawn';
}

const anyOf = { listOf: 50, optional };

export class FilterQuery extends PagingQuery implements NotificationFilter {
  @ChannelName({ description: 'On any of these channels.', example: undefined, ...anyOf })
  channel?: string[];
  @Choice(PRIORITIES, { description: 'Of any of these priorities.', ...anyOf })
  priority?: Priority[];
  @Choice(NOTIFICATION_TYPES, { description: 'Of any of these types.', ...anyOf })
  type?: NotificationType[];
  @Choice(STATUSES, { description: 'In any of these statuses.', ...anyOf }) status?: Status[];
  @Text({ description: 'From any of these sources.', ...anyOf }) source?: string[];
  @Text({ description: 'With any of these tags.', ...anyOf }) tag?: string[];
  @Flag({ description: 'True for what the caller sent, false for the rest.', optional })
  sent?: boolean;

  @Text({
    description:
      'Words that are all in its title, message, source or tags. End one with * to match its start.',
    max: 500,
    optional,
  })
  q?: string;

  @Instant('first', {
    description: 'Created at or after this, such as 2026-03-04T10:30Z. No zone means UTC.',
    optional,
  })
  from?: number;

  @Instant('last', {
    description: 'Created at or before this. A bare date includes that whole UTC day.',
    optional,
  })
  to?: number;
}

export class HistoryQuery extends FilterQuery {
  @ScopeField() scope: Scope = 'mine';
}
