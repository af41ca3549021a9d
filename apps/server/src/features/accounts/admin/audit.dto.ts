import { ApiProperty } from '@nestjs/swagger';
import { AUDIT_ACTIONS, type AuditAction, type AuditEntry } from '#domain';
import { EXAMPLE_ID, EXAMPLE_TIME } from '../../../platform/http/examples.js';
import { PagingQuery } from '../../../platform/http/paging.dto.js';
import { Choice } from '../../../platform/input/fields.js';

export class AuditQuery extends PagingQuery {
  @Choice(AUDIT_ACTIONS, { description: 'Only entries of this action.', optional: true })
  action?: AuditAction;
}

export class AuditEntryDto implements AuditEntry {
  @ApiProperty({ example: 31 }) id!: number;
  @ApiProperty({ enum: AUDIT_ACTIONS, example: 'key.created' }) action!: AuditAction;
  @ApiProperty({ description: 'The id or name of what was acted on.', example: EXAMPLE_ID })
  target!: string;

  @ApiProperty({
    type: Object,
    additionalProperties: true,
    example: { name: 'Dock scanner', role: 'member' },
  })
  details!: Record<string, unknown>;

  @ApiProperty({ type: String, nullable: true, example: EXAMPLE_ID }) actorId!: string | null;
  @ApiProperty({ example: 'admin@example.com' }) actorName!: string;
  @ApiProperty({ type: String, nullable: true, example: '192.0.2.7' }) address!: string | null;
  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) createdAt!: string;
}
