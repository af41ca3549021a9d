import { ApiProperty } from '@nestjs/swagger';
import {
  MAX_SOURCE_CHARACTERS,
  NOTIFICATION_TYPES,
  type NotificationType,
  type RowcastError,
} from '#domain';
import { EXAMPLE_ID } from '../../platform/http/examples.js';
import { Choice, Flag, Ignored, Text } from '../../platform/input/fields.js';

const optional = true;

export class JoystickSendBody {
  @Choice(NOTIFICATION_TYPES, { description: 'Info unless given.', example: 'warning', optional })
  type?: NotificationType;

  @Text({ description: 'The headline.', example: 'Battery low', verbatim: true }) title!: string;

  @Text({
    description: 'Plain text.',
    example: '12% left.',
    verbatim: true,
    keepEmpty: true,
    optional,
  })
  message?: string;

  @Text({
    description: 'Stored as `source`.',
    example: 'gate-2',
    max: MAX_SOURCE_CHARACTERS,
    optional,
  })
  deviceId?: string;

  @Flag({ description: 'Whether it may be dismissed.', default: true, optional })
  dismissible?: boolean;

  @Ignored('the credential decides the sender.') userId?: never;
  @Ignored('the credential decides the sender.') sender?: never;
}

export class JoystickSent {
  @ApiProperty({ type: Boolean, enum: [true], example: true }) success!: true;
  @ApiProperty({ example: EXAMPLE_ID }) notificationId!: string;

  @ApiProperty({ description: 'Connections to the responding replica that got it.', example: 3 })
  clientsNotified!: number;
}

export class JoystickFailure {
  @ApiProperty({ type: Boolean, enum: [false], example: false }) success!: false;
  @ApiProperty({ example: 'title is required.' }) error!: string;

  static of({ message }: RowcastError): JoystickFailure {
    return { success: false, error: message };
  }
}
