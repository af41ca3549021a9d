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
  requireClearance,
  unauthorized,
  type User,
  UserStore,
} from '#domain';
import { ChangeFeed } from '#persistence';
import { Settings } from '../../../platform/settings/settings.js';
import type { RegisterBody } from '../users/users.dto.js';
import { newUser } from '../users/new-user.js';
import type { ChangePasswordBody, LoginBody, MintBody } from './auth.dto.js';
import { actorOf, PasswordCheck } from './password-check.js';
import { hashPassword } from '../users/passwords.js';
import type { Session } from '../../../platform/access/session.js';
import { MAX_MINTED_SECONDS, MinterChains } from '../credentials/minters.js';
import { type IssuedToken, Tokens } from '../credentials/tokens.js';

export const WRONG_LOGIN = 'The email, password or org is wrong.';

export type SignIn = IssuedToken & { user: User };

@Injectable()
export class AuthService {
  constructor(
    private readonly settings: Settings,
    private readonly users: UserStore,
    private readonly audit: AuditStore,
    private readonly tokens: Tokens,
    private readonly chains: MinterChains,
    private readonly passwords: PasswordCheck,
    private readonly feed: ChangeFeed,
  ) {}

  async login({ email, password, org }: LoginBody, address: string): Promise<SignIn> {
    // The org as it was named, so that the wait does not tell whether the account exists.
    const origin = { org: org ?? DEFAULT_ORG, address };
    const namesakes = await this.users.findByEmail(email, org);
    // A user with no password is tried only if nobody has one, so that the failure is recorded.
    const logins = namesakes.filter((it, index) => it.passwordHash !== null || index === 0);
    if (logins.length === 0) {
      await this.passwords.amongNobody(`${origin.org} ${email}`, password, origin);
    }
    const [login, another] = await this.passwords.among(logins, password, origin);
    if (!login) throw unauthorized(WRONG_LOGIN);
    if (another && login.user.org !== DEFAULT_ORG) {
      throw unauthorized('This email and password are used in several orgs. Name the org.');
    }
    await this.passwords.record('auth.login', login.user, address);
    return this.signIn(login);
  }

  async register(body: RegisterBody, address: string): Promise<SignIn> {
    if (this.settings.registration === 'closed') {
      throw forbidden(
        'Registration is closed. Ask an admin for an account, or set REGISTRATION=open.',
      );
    }
    const actor = { org: DEFAULT_ORG, id: null, name: body.email, address };
    return this.signIn(await this.users.register(actor, await newUser(body, 'member', actor)));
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
    const terms = { lifetimeMs, sessionId, minters: await credential.requireMinters?.() };
    return { ...(await this.tokens.issue(login, terms)), user: login.user };
  }

  /** Unlike a login it waits for its audit entry, which alone tells that someone acts as another. */
  async mint(session: Session, actor: Actor, { user, expiresIn }: MintBody): Promise<SignIn> {
    const { credential, principal } = session;
    const login = await this.users.resolve(actor.org, user);
    if (!login) throw notFound('user');
    const minters = await this.chains.extend(
      (await credential.requireMinters?.()) ?? {},
      principal,
    );
    // Checked after the read, as in a refresh.
    requireClearance(await credential.load(), 'admin');
    await this.audit.record(actor, { action: 'auth.token_minted', target: login.user.id });
    const issued = await this.tokens.issue(login, { lifetimeMs: expiresIn * 1000, minters });
    return { ...issued, user: login.user };
  }

  async changePassword(
    principal: Principal,
    body: ChangePasswordBody,
    address: string,
  ): Promise<SignIn> {
    const login = await this.requireUser(principal);
    const fitting = await this.passwords.among([login], body.currentPassword, {
      org: principal.org,
      address,
    });
    if (fitting.length === 0) throw invalidField('currentPassword', 'is wrong');
    const actor = { ...actorOf(login.user, address), mintedBy: principal.mintedBy };
    const changes = { passwordHash: await hashPassword(body.newPassword, actor) };
    return this.signIn(await this.feed.consumed(this.users.update(actor, principal.id, changes)));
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
