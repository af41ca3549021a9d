import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { type Notification, rankOf, type RowcastError } from '#domain';
import { STATUS_OF } from '../../platform/http/envelope.js';
import { EXAMPLE_ID } from '../../platform/http/examples.js';

export class NtfyMessage {
  @ApiProperty({ example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ description: 'In Unix seconds.', example: 1772620200 }) time!: number;
  @ApiProperty({ enum: ['message'], example: 'message' }) event!: 'message';
  @ApiProperty({ example: 'backups' }) topic!: string;
  @ApiPropertyOptional({ example: 'Backup' }) title?: string;
  @ApiProperty({ example: 'It took 4 minutes.' }) message!: string;
  @ApiProperty({ example: 3 }) priority!: number;
  @ApiProperty({ type: [String], example: ['nightly'] }) tags!: string[];
  @ApiPropertyOptional({ example: 'https://example.com/backups' }) click?: string;
  @ApiPropertyOptional({ example: 'nightly' }) sequence_id?: string;

  /** `sent` is the text as it came: ours may have given its first line to the title. */
  static of(it: Notification, sent: { title?: string; message?: string }): NtfyMessage {
    return {
      id: it.id,
      time: Math.floor(Date.parse(it.sendAt ?? it.createdAt) / 1000),
      event: 'message',
      topic: it.channel ?? '',
      title: sent.title,
      message: sent.message?.trim() ?? it.title,
      priority: rankOf(it.priority) + 2,
      tags: it.tags,
      click: it.url,
      sequence_id: it.key,
    };
  }
}

export class NtfyFailure {
  @ApiProperty({ description: 'The status, followed by 01.', example: 40101 }) code!: number;
  @ApiProperty({ example: 401 }) http!: number;
  @ApiProperty({ example: 'This API key is unknown or was revoked.' }) error!: string;

  static of({ code, message }: RowcastError): NtfyFailure {
    return { code: STATUS_OF[code] * 100 + 1, http: STATUS_OF[code], error: message };
  }
}
