import { Injectable } from '@nestjs/common';
import {
  type Actor,
  type AuditAction,
  AuditStore,
  DEFAULT_ORG,
  type Login,
  type User,
} from '#domain';
import { briefly } from '../../../platform/briefly.js';
import { ErrorLog } from '../../../platform/logging/error-log.js';
import { SignInRecords } from '../credentials/sign-in-records.js';
import type { Origin } from '../users/hash-queue.js';
import { verifyPassword } from '../users/passwords.js';
import { LoginLimiter } from './login-limiter.js';

type Client = Origin & { address: string };

const COUNTING_PATIENCE_MS = 100;

export function actorOf({ org, id, email, username }: User, address: string): Actor {
  return { org, id, name: email ?? username, address };
}

/** Tries passwords within the limit on failures, and records how that went. */
@Injectable()
export class PasswordCheck {
  constructor(
    private readonly audit: AuditStore,
    private readonly limiter: LoginLimiter,
    private readonly records: SignInRecords,
    private readonly errorLog: ErrorLog,
  ) {}

  /**
   * Those of the logins that the password fits. It counts as a guess at each of the others, even if it
   * fits one, or owning a namesake would give unlimited guesses.
   */
  async among(logins: Login[], password: string, client: Client): Promise<Login[]> {
    const outcomes = await Promise.allSettled(
      logins.map(({ user, passwordHash }) => this.fits(user, passwordHash, password, client)),
    );
    const those = (fits: boolean): Login[] =>
      logins.filter((_, index) => {
        const outcome = outcomes[index];
        return outcome?.status === 'fulfilled' && outcome.value === fits;
      });
    const fitting = those(true);
    if (fitting.length > 0) return fitting;
    await Promise.all(
      those(false).map(({ user }) => this.record('auth.login_failed', user, client.address)),
    );
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    return [];
  }

  /** Takes as long, and counts the same, so that neither tells which accounts exist. */
  async amongNobody(name: string, password: string, client: Client): Promise<void> {
    await this.fits({ org: DEFAULT_ORG, id: name }, null, password, client);
  }

  record(action: AuditAction, user: User, address: string): Promise<void> {
    const event = { action, target: user.id };
    return this.records.keep({ ...event, org: user.org, address }, () =>
      this.audit.record(actorOf(user, address), event),
    );
  }

  private async fits(
    { org, id }: Pick<User, 'org' | 'id'>,
    hash: string | null,
    password: string,
    client: Client,
  ): Promise<boolean> {
    const { address } = client;
    this.limiter.requireAllowed(id, address);
    const fits = await verifyPassword(password, hash, client);
    // Again, since guesses sent at once all pass the first check.
    this.limiter.requireAllowed(id, address);
    if (fits) return true;
    const counted = this.limiter
      .recordFailure(org, id, address)
      .catch((error: unknown) => this.errorLog.record(error, { task: 'login limit' }));
    await briefly(counted, COUNTING_PATIENCE_MS);
    return false;
  }
}
