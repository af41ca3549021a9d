import { Injectable } from '@nestjs/common';
import { AuditStore, forbidden, LAPSED, type Reader, UserStore } from '#domain';
import type { Minters } from '../../../platform/access/session.js';
import { Settings } from '../../../platform/settings/settings.js';

export const MAX_MINTED_SECONDS = 86_400;

/** Each of them adds to the size of a token. */
const MAX_MINTERS = 8;

/** An audit entry can be written this much later than its token. */
const RECORDING_DELAY_MS = 60_000;

/** A minted token borrows its minters' rights, and has them only while they all do. */
@Injectable()
export class MinterChains {
  constructor(
    private readonly settings: Settings,
    private readonly users: UserStore,
    private readonly audit: AuditStore,
  ) {}

  async holds(org: string, minters: Minters): Promise<boolean> {
    const ids = Object.keys(minters);
    if (ids.length === 0) return true;
    const admins = (await this.users.findMinters(org, ids)).filter(
      ({ id, role, tokenVersion }) => role === 'admin' && tokenVersion === minters[id],
    );
    return admins.length === ids.length;
  }

  /** The minters of a token that this account mints with a credential that has these. */
  async extend(minters: Minters, { org, id }: Reader): Promise<Minters> {
    const [minter] = await this.users.findMinters(org, [id]);
    if (!minter) throw forbidden(LAPSED);
    const extended = { ...minters, [id]: minter.tokenVersion };
    if (Object.keys(extended).length <= MAX_MINTERS) return extended;
    throw forbidden(`A token can descend from at most ${MAX_MINTERS} minters. Mint with a key.`);
  }

  /**
   * For a token of a release that did not tell minted tokens from logins: everyone whom the audit log
   * shows as a possible minter. Null if it was minted and they cannot all be found.
   */
  async infer(user: Reader, issuedAt: number, seconds: number): Promise<Minters | null> {
    if (seconds > MAX_MINTED_SECONDS) return {};
    const until = issuedAt + RECORDING_DELAY_MS;
    const recorded = await this.audit.mintersOf(user.org, user.id, until, MAX_MINTERS + 1);
    if (recorded.length === 0) {
      return seconds === Math.ceil(this.settings.tokenLifetimeMs / 1000) ? {} : null;
    }
    const found = await this.users.findMinters(user.org, recorded);
    if (found.length < recorded.length || found.length > MAX_MINTERS) return null;
    return Object.fromEntries(found.map(({ id, tokenVersion }) => [id, tokenVersion]));
  }
}
