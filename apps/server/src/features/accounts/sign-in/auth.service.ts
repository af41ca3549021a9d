import { Injectable } from '@nestjs/common';
import {
  type Actor,
  AuditStore,
  DEFAULT_ORG,
  forbidden,
  invalid,
  invalidField,
  type Login,
  notFound,
  type Principal,
  unauthorized,
  type User,
  UserStore,
} from '#domain';
import { ChangeFeed } from '#persistence';
import { Settings } from '../../../platform/settings/settings.js';
import type { RegisterBody } from '../users/users.dto.js';
import { newUser } from '../users/new-user.js';
import {
  type ChangePasswordBody,
  type LoginBody,
  MAX_MINTED_SECONDS,
  type MintBody,
} from './auth.dto.js';
import { LoginLimiter } from './login-limiter.js';
import { hashPassword, verifyPassword } from '../users/passwords.js';
import type { Session } from '../../../platform/access/session.js';
import { SignInRecords } from '../credentials/sign-in-records.js';
import { type IssuedToken, Tokens } from '../credentials/tokens.js';

export type SignIn = IssuedToken & { user: User };

@Injectable()
export class AuthService {
  constructor(
    private readonly settings: Settings,
    private readonly users: UserStore,
    private readonly audit: AuditStore,
    private readonly tokens: Tokens,
    private readonly limiter: LoginLimiter,
    private readonly feed: ChangeFeed,
    private readonly records: SignInRecords,
  ) {}

  async login({ email, password, org }: LoginBody, address: string): Promise<SignIn> {
    const login = await this.users.findByEmail(email, org);
    const matches = await this.checkPassword(
      login,
      password,
      `${org ?? DEFAULT_ORG} ${email}`,
      address,
    );
    if (!login || !matches) throw unauthorized('The email, password or org is wrong.');
    await this.records.keep(
      this.audit.record(actorOf(login.user, address), {
        action: 'auth.login',
        target: login.user.id,
      }),
    );
    return this.signIn(login);
  }

  async register(body: RegisterBody, address: string): Promise<SignIn> {
    if (this.settings.registration === 'closed') {
      throw forbidden(
        'Registration is closed. Ask an admin for an account, or set REGISTRATION=open.',
      );
    }
    const actor = { org: DEFAULT_ORG, id: null, name: body.email, address };
    return this.signIn(await this.users.create(actor, await newUser(body, 'member')));
  }

  async logout({ credential, principal }: Session, actor: Actor): Promise<void> {
    if (credential.sessionId === null)
      throw invalid('An API key has no session. Delete the key instead.');
    const longestLifetime = Math.max(credential.lifetimeMs ?? 0, MAX_MINTED_SECONDS * 1000);
    const until = Math.max(credential.expiresAt, Date.now() + longestLifetime) + 60_000;
    await this.feed.consumed(
      this.users.endSession({ ...actor, id: principal.id }, credential.sessionId, until),
    );
  }

  async refresh({ credential, principal }: Session): Promise<SignIn> {
    const { lifetimeMs, sessionId } = credential;
    if (lifetimeMs === undefined || sessionId === null)
      throw invalid('Only a token issued by this hub can be refreshed.');
    const login = await this.requireUser(principal);
    // Checked after the read, or a token from before a password change could be traded for a newer one.
    await credential.load();
    return { ...(await this.tokens.issue(login, lifetimeMs, sessionId)), user: login.user };
  }

  async mint(actor: Actor, { user, expiresIn }: MintBody): Promise<SignIn> {
    const login = await this.users.resolve(actor.org, user);
    if (!login) throw notFound('user');
    await this.records.keep(
      this.audit.record(actor, { action: 'auth.token_minted', target: login.user.id }),
    );
    return { ...(await this.tokens.issue(login, expiresIn * 1000)), user: login.user };
  }

  async changePassword(
    principal: Principal,
    body: ChangePasswordBody,
    address: string,
  ): Promise<SignIn> {
    const login = await this.requireUser(principal);
    if (!(await this.checkPassword(login, body.currentPassword, principal.id, address))) {
      throw invalidField('currentPassword', 'is wrong');
    }
    const changes = { passwordHash: await hashPassword(body.newPassword) };
    return this.signIn(
      await this.feed.consumed(
        this.users.update(actorOf(login.user, address), principal.id, changes),
      ),
    );
  }

  private async checkPassword(
    login: Login | null,
    password: string,
    name: string,
    address: string,
  ): Promise<boolean> {
    const account = login?.user.id ?? name;
    this.limiter.requireAllowed(account, address);
    const matches = await verifyPassword(password, login?.passwordHash ?? null);
    // Again, since guesses sent at once all pass the first check.
    this.limiter.requireAllowed(account, address);
    if (matches) return true;
    const user = login?.user;
    await this.records.keep(
      Promise.all([
        this.limiter.recordFailure(user?.org ?? DEFAULT_ORG, account, address),
        user &&
          this.audit.record(actorOf(user, address), {
            action: 'auth.login_failed',
            target: user.id,
          }),
      ]),
    );
    return false;
  }

  private async requireUser({ kind, org, id }: Principal): Promise<Login> {
    if (kind === 'key') throw invalid('This is for users; an API key has no password or session.');
    const login = await this.users.find(org, id);
    if (!login) throw unauthorized('This user was removed.');
    return login;
  }

  private async signIn(login: Login): Promise<SignIn> {
    return { ...(await this.tokens.issue(login)), user: login.user };
  }
}

function actorOf({ org, id, email, username }: User, address: string): Actor {
  return { org, id, name: email ?? username, address };
}
