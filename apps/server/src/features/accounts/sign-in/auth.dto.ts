import { ApiProperty } from '@nestjs/swagger';
import { MAX_EXTERNAL_ID_CHARACTERS, type Principal, type Role, ROLES } from '#domain';
import { Email, Integer, Slug, Text } from '../../../platform/input/fields.js';
import { EXAMPLE_TIME } from '../../../platform/http/examples.js';
import { AccountDto, MAX_PASSWORD_LENGTH, NewPassword, UserDto } from '../users/users.dto.js';
import { MAX_MINTED_SECONDS } from '../credentials/minters.js';
import type { OidcConfig } from '../credentials/oidc/identity-provider.js';

const Password = (description: string): PropertyDecorator =>
  Text({ description, example: 'correct horse battery', verbatim: true, max: MAX_PASSWORD_LENGTH });

export class LoginBody {
  @Email({ description: 'In any case.', example: 'admin@example.com' }) email!: string;
  @Password('The password.') password!: string;

  @Slug({
    description: 'Needed only when several orgs have this email and password.',
    example: 'default',
    optional: true,
  })
  org?: string;
}

export class ChangePasswordBody {
  @Password('The password in use.') currentPassword!: string;
  @NewPassword() newPassword!: string;
}

export class MintBody {
  @Text({
    description: "A user's id, email or external id.",
    example: 'dispatcher@example.com',
    max: MAX_EXTERNAL_ID_CHARACTERS,
  })
  user!: string;

  @Integer({
    description: 'Its lifetime in seconds.',
    min: 1,
    max: MAX_MINTED_SECONDS,
    default: 900,
    optional: true,
  })
  expiresIn: number = 900;
}

export class SignInDto {
  @ApiProperty({
    description: 'Send it as `Authorization: Bearer`.',
    example: 'eyJhbGciOiJIUzI1NiJ9.e30.c2ln',
  })
  token!: string;

  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) expiresAt!: string;
  @ApiProperty() user!: UserDto;
}

const Endpoint = (example: string): PropertyDecorator =>
  ApiProperty({
    description: 'Null until the provider has been reached.',
    type: String,
    nullable: true,
    example,
  });

export class OidcConfigDto implements OidcConfig {
  @ApiProperty({ example: 'https://id.example.com' }) issuer!: string;

  @ApiProperty({
    description: "Null when the hub accepts the provider's tokens but offers no sign-in there.",
    type: String,
    nullable: true,
    example: 'rowcast-console',
  })
  clientId!: string | null;

  @ApiProperty({ type: [String], example: ['openid', 'profile', 'email'] }) scopes!: string[];
  @Endpoint('https://id.example.com/authorize') authorizationEndpoint!: string | null;
  @Endpoint('https://id.example.com/token') tokenEndpoint!: string | null;
}

export class AuthConfigDto {
  @ApiProperty({ enum: ['closed', 'open'], example: 'closed' }) registration!: 'closed' | 'open';

  @ApiProperty({
    description: 'Null without an identity provider.',
    type: OidcConfigDto,
    nullable: true,
  })
  oidc!: OidcConfigDto | null;
}

export class MeDto extends AccountDto implements Principal {
  @ApiProperty({ description: 'The same as `name`.', example: 'Dispatcher' }) username!: string;
  @ApiProperty({ example: 'default' }) org!: string;
  @ApiProperty({ enum: ROLES, example: 'member' }) role!: Role;
}
