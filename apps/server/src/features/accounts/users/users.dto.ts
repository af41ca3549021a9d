import { ApiProperty } from '@nestjs/swagger';
import {
  type Account,
  MAX_EXTERNAL_ID_CHARACTERS,
  MAX_USERNAME_CHARACTERS,
  type Role,
  ROLES,
  type User,
} from '#domain';
import { EXAMPLE_ID, EXAMPLE_TIME } from '../../../platform/http/examples.js';
import { PagingQuery } from '../../../platform/http/paging.dto.js';
import { Choice, Email, Text } from '../../../platform/input/fields.js';
import { MIN_PASSWORD_LENGTH } from '../../../platform/settings/settings.js';

export const MAX_PASSWORD_LENGTH = 1024;

export const NewPassword = (optional = false): PropertyDecorator =>
  Text({
    description: 'Stored as an scrypt hash.',
    example: 'correct horse battery',
    verbatim: true,
    min: MIN_PASSWORD_LENGTH,
    max: MAX_PASSWORD_LENGTH,
    optional,
  });

const Username = (): PropertyDecorator =>
  Text({
    description: 'The name that others see.',
    example: 'Dispatcher',
    max: MAX_USERNAME_CHARACTERS,
    optional: true,
  });

class UserDetails {
  @Username() username?: string;

  @NewPassword(true) password?: string;

  @Text({
    description: 'Their id in your application or identity provider.',
    example: '1042',
    max: MAX_EXTERNAL_ID_CHARACTERS,
    optional: true,
  })
  externalId?: string;

  @Choice(ROLES, {
    description: 'A new user is a member unless this says otherwise.',
    example: 'member',
    optional: true,
  })
  role?: Role;
}

export class CreateUserBody extends UserDetails {
  @Email({ description: 'Unique in the org.' }) email!: string;
}

export class UpdateUserBody extends UserDetails {
  @Email({ description: 'Unique in the org.', optional: true }) email?: string;
}

export class ExternalIdPath {
  @Text({
    description: 'Their id in your application.',
    example: '1042',
    max: MAX_EXTERNAL_ID_CHARACTERS,
  })
  externalId!: string;
}

export class UpsertUserBody {
  @Email({ description: 'Unique in the org.', optional: true }) email?: string;
  @Username() username?: string;

  @Choice(ROLES, {
    description: 'A new user is a guest unless this says otherwise.',
    example: 'guest',
    optional: true,
  })
  role?: Role;
}

export class RegisterBody {
  @Email({ description: 'To sign in with.' }) email!: string;
  @NewPassword() password!: string;

  @Username() username?: string;
}

export class UsersQuery extends PagingQuery {
  @Text({ description: 'Part of an email or name.', max: 200, optional: true }) q?: string;
}

export class AccountDto implements Account {
  @ApiProperty({ example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ enum: ['user', 'key'], example: 'user' }) kind!: 'user' | 'key';
  @ApiProperty({ example: 'Dispatcher' }) name!: string;
  @ApiProperty({ type: String, nullable: true, example: 'dispatcher@example.com' }) email!:
    string | null;
  @ApiProperty({ type: String, nullable: true, example: '1042' }) externalId!: string | null;
}

export class UserDto implements User {
  @ApiProperty({ example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ example: 'default' }) org!: string;
  @ApiProperty({ type: String, nullable: true, example: 'dispatcher@example.com' }) email!:
    string | null;
  @ApiProperty({ example: 'Dispatcher' }) username!: string;
  @ApiProperty({ type: String, nullable: true, example: '1042' }) externalId!: string | null;
  @ApiProperty({ enum: ROLES, example: 'member' }) role!: Role;
  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) createdAt!: string;
}
