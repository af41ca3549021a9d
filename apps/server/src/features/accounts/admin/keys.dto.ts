import { ApiProperty } from '@nestjs/swagger';
import { type ApiKey, type Role, ROLES } from '#domain';
import { EXAMPLE_ID, EXAMPLE_TIME } from '../../../platform/http/examples.js';
import { Choice, Text } from '../../../platform/input/fields.js';

export class CreateKeyBody {
  @Text({
    description: 'Shown as the sender of what it publishes.',
    example: 'Dock scanner',
    max: 200,
  })
  name!: string;

  @Choice(ROLES, { description: 'What it may do.', default: 'member', optional: true })
  role: Role = 'member';
}

export class KeyDto implements ApiKey {
  @ApiProperty({ example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ example: 'Dock scanner' }) name!: string;
  @ApiProperty({ enum: ROLES, example: 'member' }) role!: Role;
  @ApiProperty({ description: 'How the key starts.', example: 'rck_4f09a1' }) prefix!: string;
  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) createdAt!: string;
}

export class CreatedKeyDto extends KeyDto {
  @ApiProperty({ description: 'Shown this once; only its hash is stored.', example: 'rck_4f09a1…' })
  key!: string;
}
