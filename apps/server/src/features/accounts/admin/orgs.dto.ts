import { ApiProperty } from '@nestjs/swagger';
import type { Org } from '#domain';
import { EXAMPLE_TIME } from '../../../platform/http/examples.js';
import { Nested, Slug, Text } from '../../../platform/input/fields.js';
import { RegisterBody, UserDto } from '../users/users.dto.js';

export class CreateOrgBody {
  @Slug({
    description: 'Its permanent name, used to sign in and in plain SQL.',
    example: 'northwind',
  })
  slug!: string;

  @Text({
    description: 'The name that people see.',
    example: 'Northwind Freight',
    max: 200,
    optional: true,
  })
  name?: string;

  @Nested(RegisterBody, { description: 'Its first admin.' }) admin!: RegisterBody;
}

export class OrgDto implements Org {
  @ApiProperty({ description: 'The same as `slug`.', example: 'northwind' }) id!: string;
  @ApiProperty({ example: 'northwind' }) slug!: string;
  @ApiProperty({ example: 'Northwind Freight' }) name!: string;
  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) createdAt!: string;
}

export class CreatedOrgDto extends OrgDto {
  @ApiProperty() admin!: UserDto;
}
