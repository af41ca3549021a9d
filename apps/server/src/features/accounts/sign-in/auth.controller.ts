import { Body, Controller, Get, Ip, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { accountOf, type Actor, iso, type Principal } from '#domain';
import { basePathOf } from '../../../platform/http/base-path.js';
import { type Envelope, ok } from '../../../platform/http/envelope.js';
import { Operation } from '../../../platform/http/operation.decorator.js';
import { Origins } from '../../../platform/http/origins.js';
import { Settings } from '../../../platform/settings/settings.js';
import {
  Acting,
  Caller,
  CallerSession,
  Public,
  Requires,
} from '../../../platform/access/access.decorators.js';
import {
  AuthConfigDto,
  ChangePasswordBody,
  LoginBody,
  MeDto,
  MintBody,
  SignInDto,
} from './auth.dto.js';
import { AuthService, type SignIn, WRONG_LOGIN } from './auth.service.js';
import { hasBearer, sessionCookie } from '../../../platform/access/headers.js';
import { IdentityProvider } from '../credentials/oidc/identity-provider.js';
import type { Session } from '../../../platform/access/session.js';
import type { IssuedToken } from '../credentials/tokens.js';
import { RegisterBody } from '../users/users.dto.js';

const Reply = (): ParameterDecorator => Res({ passthrough: true });
const NO_TOKEN = { token: '', expiresAt: iso(0) };
const TOO_MANY_FAILURES = 'Too many wrong passwords for this account came from this address.';

@ApiTags('Auth')
@Controller('api/auth')
export class AuthController {
  constructor(
    private readonly auth: AuthService,
    private readonly origins: Origins,
    private readonly settings: Settings,
    private readonly provider: IdentityProvider,
  ) {}

  @Get('config')
  @Public()
  @Operation({
    summary: 'How people may sign in',
    description:
      'With `oidc`, get an access token by authorization code with PKCE, and send it as a bearer.',
    data: AuthConfigDto,
  })
  async config(): Promise<Envelope<AuthConfigDto>> {
    return ok({ registration: this.settings.registration, oidc: await this.provider.describe() });
  }

  @Post('login')
  @Public()
  @Operation({
    summary: 'Sign in',
    description: 'Returns a token, and sets it as the HttpOnly cookie `jwtToken`.',
    data: SignInDto,
    errors: {
      unauthorized: WRONG_LOGIN,
      rate_limited: TOO_MANY_FAILURES,
    },
  })
  async login(
    @Body() body: LoginBody,
    @Ip() ip: string,
    @Reply() reply: FastifyReply,
  ): Promise<Envelope<SignIn>> {
    return ok(this.remember(await this.auth.login(body, ip), reply));
  }

  @Post('register')
  @Public()
  @Operation({
    summary: 'Join the default org as a member',
    status: 201,
    data: SignInDto,
    errors: {
      forbidden: 'Registration is closed.',
      conflict: 'A user with this email already exists.',
    },
  })
  async register(
    @Body() body: RegisterBody,
    @Ip() ip: string,
    @Reply() reply: FastifyReply,
  ): Promise<Envelope<SignIn>> {
    return ok(this.remember(await this.auth.register(body, ip), reply));
  }

  @Post('logout')
  @Requires('guest')
  @Operation({
    summary: 'Sign out',
    description: 'Ends this token, all refreshed from it, and their sockets, on every replica.',
    errors: { invalid: 'An API key has no session.' },
  })
  async logout(
    @CallerSession() session: Session,
    @Acting() actor: Actor,
    @Reply() reply: FastifyReply,
  ): Promise<Envelope<undefined>> {
    await this.auth.logout(session, actor);
    this.remember(NO_TOKEN, reply);
    return ok();
  }

  @Post('refresh')
  @Requires('guest')
  @Operation({
    summary: 'Trade a valid token for a new one of the same lifetime',
    data: SignInDto,
    errors: {
      invalid: 'Only a token issued by this hub can be refreshed.',
      forbidden: 'It is a minted token whose minter is no longer an admin.',
    },
  })
  async refresh(
    @CallerSession() session: Session,
    @Reply() reply: FastifyReply,
  ): Promise<Envelope<SignIn>> {
    const signIn = await this.auth.refresh(session);
    return ok(hasBearer(reply.request.headers) ? signIn : this.remember(signIn, reply));
  }

  @Post('password')
  @Requires('guest')
  @Operation({
    summary: 'Change your password',
    description: 'Ends all your tokens and sockets, and returns a new token.',
    data: SignInDto,
    errors: { rate_limited: TOO_MANY_FAILURES },
  })
  async changePassword(
    @Caller() caller: Principal,
    @Body() body: ChangePasswordBody,
    @Reply() reply: FastifyReply,
  ): Promise<Envelope<SignIn>> {
    return ok(this.remember(await this.auth.changePassword(caller, body, reply.request.ip), reply));
  }

  @Post('token')
  @Requires('admin')
  @Operation({
    summary: 'Mint a short-lived token for a user',
    description: "For an application's backend, which has already signed the user in.",
    status: 201,
    data: SignInDto,
    errors: { not_found: 'There is no such user.' },
  })
  async mint(
    @CallerSession() session: Session,
    @Acting() actor: Actor,
    @Body() body: MintBody,
  ): Promise<Envelope<SignIn>> {
    return ok(await this.auth.mint(session, actor, body));
  }

  @Get('me')
  @Requires('guest')
  @Operation({ summary: 'Who the credential stands for', data: MeDto })
  me(@Caller() caller: Principal): Envelope<MeDto> {
    const { org, role, name: username } = caller;
    return ok({ ...accountOf(caller), org, role, username });
  }

  /** Another site gets no cookie, or it could sign a visitor in to an account of its choosing. */
  private remember<T extends IssuedToken>(issued: T, reply: FastifyReply): T {
    const { headers, protocol } = reply.request;
    if (this.origins.trusts(headers)) {
      void reply.header(
        'set-cookie',
        sessionCookie(issued.token, {
          path: basePathOf(this.settings) || '/',
          expires: new Date(issued.expiresAt),
          secure: protocol === 'https',
        }),
      );
    }
    return issued;
  }
}
