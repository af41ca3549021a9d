import { type Principal, unauthorized } from '#domain';
import type { AccountChanges } from './account-changes.js';

export const EXPIRED = 'This token has expired.';

/** Who minted a token, after those who minted theirs: each one's token version then, by id. */
export type Minters = Record<string, number>;

/** A token or key whose signature or form has been checked. */
export interface Credential {
  /** Unix milliseconds; Infinity for an API key. */
  expiresAt: number;
  /** What a logout ends: this token and all that were refreshed from it. An API key has none. */
  sessionId: string | null;
  /** Set on the hub's own tokens, which alone can be refreshed. */
  lifetimeMs?: number;
  /** On the hub's own tokens, and empty for a login. Throws `forbidden` if one has lost its rights. */
  requireMinters?(): Promise<Minters>;
  /** Reads who it stands for now. Throws `unauthorized` if it was revoked. */
  load(): Promise<Principal>;
}

/** A credential in use. It reads the database again only after its org's accounts have changed. */
export class Session {
  private constructor(
    readonly credential: Credential,
    private readonly changes: AccountChanges,
    /** When `principal` was read. */
    private stamp: number,
    public principal: Principal,
  ) {}

  static async open(credential: Credential, changes: AccountChanges): Promise<Session> {
    return new Session(credential, changes, changes.stamp(), await credential.load());
  }

  /** Whether it is known to hold without asking the database. */
  get isConfirmed(): boolean {
    return !this.hasExpired && this.changes.noneSince(this.stamp, this.principal.org);
  }

  private get hasExpired(): boolean {
    return this.credential.expiresAt <= Date.now();
  }

  /** Who it stands for now. Throws `unauthorized` if it has expired or was revoked. */
  async confirm(): Promise<Principal> {
    if (this.isConfirmed) return this.principal;
    if (this.hasExpired) throw unauthorized(EXPIRED);
    const stamp = this.changes.stamp();
    const principal = await this.credential.load();
    if (stamp >= this.stamp) Object.assign(this, { principal, stamp });
    return this.principal;
  }
}
