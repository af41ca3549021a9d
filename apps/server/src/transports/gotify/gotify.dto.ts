import { STATUS_CODES } from 'node:http';
import { ApiProperty } from '@nestjs/swagger';
import type { RowcastError } from '#domain';
import { STATUS_OF } from '../../platform/http/envelope.js';
import { EXAMPLE_TIME } from '../../platform/http/examples.js';

export class GotifyMessage {
  @ApiProperty({ description: 'Its place in the feed.', example: 4182 }) id!: number;
  @ApiProperty({ description: 'Always 1: keys have no numbers.', example: 1 }) appid!: number;
  @ApiProperty({ example: 'Backup' }) title!: string;
  @ApiProperty({ example: 'It took 4 minutes.' }) message!: string;
  @ApiProperty({ example: 5 }) priority!: number;
  @ApiProperty({ type: Object, additionalProperties: true, example: {} }) extras!: object;
  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) date!: string;
}

export class GotifyFailure {
  @ApiProperty({ example: 'Unauthorized' }) error!: string;
  @ApiProperty({ example: 401 }) errorCode!: number;
  @ApiProperty({ example: 'This API key is unknown or was revoked.' }) errorDescription!: string;

  static of({ code, message }: RowcastError): GotifyFailure {
    const errorCode = STATUS_OF[code];
    return { error: STATUS_CODES[errorCode] ?? code, errorCode, errorDescription: message };
  }
}
