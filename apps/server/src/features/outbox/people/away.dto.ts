import { applyDecorators } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsObject, IsOptional, IsTimeZone, Matches } from 'class-validator';
import {
  type AwayChoices,
  type AwaySettings,
  type Digest,
  DIGESTS,
  isRecord,
  PRIORITIES,
  type Priority,
  type QuietHours,
} from '#domain';
import { CleanedBy, cleanInto } from '../../../platform/input/clean.js';
import { field, type FieldKind, type FieldOptions } from '../../../platform/input/field.js';
import { Choice, Flag, Nested } from '../../../platform/input/fields.js';
import { Wait, waitText } from '../wait.field.js';

const TIME_OF_DAY = /^([01]\d|2[0-3]):[0-5]\d$/;

const trimmed = (value: unknown): unknown => (typeof value === 'string' ? value.trim() : value);

/** It also takes "7:30", "07:30:00", and "24:00" for midnight. */
function TimeOfDay(options: FieldOptions): PropertyDecorator {
  const kind: FieldKind = {
    schema: { type: String, pattern: TIME_OF_DAY.source },
    clean(value) {
      const [, time] =
        typeof value === 'string' ? (/^\s*(\d\d?:\d\d)(:00)?\s*$/.exec(value) ?? []) : [];
      return time?.padStart(5, '0').replace('24:00', '00:00') ?? value;
    },
    rules: (saying) => [
      Matches(TIME_OF_DAY, saying('must be a time of day such as 07:30 or 22:00')),
    ],
  };
  return field(kind, options);
}

function TimeZone(options: FieldOptions): PropertyDecorator {
  const problem = 'must name a time zone, such as Europe/Madrid or UTC';
  const kind: FieldKind = {
    schema: { type: String },
    clean: trimmed,
    rules: (saying) => [Matches(/^[a-z]/i, saying(problem)), IsTimeZone(saying(problem))],
  };
  return field(kind, options);
}

export class QuietHoursDto implements QuietHours {
  @TimeOfDay({ description: 'When they begin.', example: '22:00' }) from!: string;
  @TimeOfDay({ description: 'When they end, which may be on the next day.', example: '07:00' })
  to!: string;
}

/** Here alone null is a value: it overrides the org's quiet hours with none. */
const QuietHoursOrNone = (): PropertyDecorator =>
  applyDecorators(
    CleanedBy((value, path, findings) =>
      isRecord(value) ? cleanInto(QuietHoursDto, value, `${path}.`, findings) : value,
    ),
    ApiPropertyOptional({
      type: QuietHoursDto,
      nullable: true,
      description: 'All but critical notifications wait for their end. Null means none.',
    }),
    IsOptional(),
    IsObject({ message: '$property must be an object or null' }),
  );

class PushChoicesDto {
  @Flag({ description: 'Whether it is used.', example: true, optional: true }) enabled?: boolean;

  @Choice(PRIORITIES, {
    description: 'The lowest priority that it carries.',
    example: 'high',
    optional: true,
  })
  minPriority?: Priority;
}

class EmailChoicesDto extends PushChoicesDto {
  @Wait({ description: 'Mails only what is still unread after this long.', optional: true })
  unreadFor?: number;

  @Choice(DIGESTS, { description: 'Gathers all but critical ones into one mail.', optional: true })
  digest?: Digest;

  @TimeOfDay({ description: 'When the daily digest goes.', example: '08:00', optional: true })
  digestAt?: string;
}

export class AwayBody implements AwayChoices {
  @Nested(EmailChoicesDto, { description: 'By email.', optional: true }) email?: EmailChoicesDto;
  @Nested(PushChoicesDto, { description: 'By web push.', optional: true }) push?: PushChoicesDto;
  @QuietHoursOrNone() quietHours?: QuietHoursDto | null;

  @TimeZone({
    description: 'Of the quiet hours and digests.',
    example: 'Europe/Madrid',
    optional: true,
  })
  timeZone?: string;
}

class PushSettingsDto {
  @ApiProperty({ example: true }) enabled!: boolean;
  @ApiProperty({ enum: PRIORITIES, example: 'high' }) minPriority!: Priority;
}

class EmailSettingsDto extends PushSettingsDto {
  @ApiProperty({ example: '10m' }) unreadFor!: string;
  @ApiProperty({ enum: DIGESTS, example: 'off' }) digest!: Digest;
  @ApiProperty({ example: '08:00' }) digestAt!: string;
}

export class AwayDto {
  @ApiProperty() email!: EmailSettingsDto;
  @ApiProperty() push!: PushSettingsDto;
  @ApiProperty({ type: QuietHoursDto, nullable: true }) quietHours!: QuietHoursDto | null;
  @ApiProperty({ example: 'Europe/Madrid' }) timeZone!: string;
}

export class AwayMeta {
  @ApiProperty({
    type: AwayBody,
    description: 'What the caller has set. The rest follows the defaults.',
  })
  own!: object;

  @ApiProperty({ description: "The org's." }) defaults!: AwayDto;
  @ApiProperty({ description: 'Whether this hub has a mail server.', example: true })
  canMail!: boolean;
  @ApiProperty({ type: String, nullable: true, example: 'dispatcher@example.com' }) address!:
    string | null;

  @ApiProperty({
    description: 'If false, no notification is mailed until it is confirmed.',
    example: true,
  })
  addressConfirmed!: boolean;
}

/** As it would be sent back. */
export function shown(settings: AwaySettings): AwayDto;
export function shown(choices: AwayChoices): object;
export function shown(choices: AwayChoices): object {
  const { email } = choices;
  if (email?.unreadFor === undefined) return choices;
  return { ...choices, email: { ...email, unreadFor: waitText(email.unreadFor) ?? '0s' } };
}
