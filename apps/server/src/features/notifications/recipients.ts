import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { type Account, principalOf, UserStore } from '#domain';
import { AccountChanges } from '../../platform/access/account-changes.js';

/** Finds the user that a direct notification names, mostly without a query. */
@Injectable()
export class Recipients {
  private readonly known = new LRUCache<string, { account: Account; stamp: number }>({
    max: 20_000,
  });

  constructor(
    private readonly users: UserStore,
    private readonly changes: AccountChanges,
  ) {}

  async find(org: string, reference: string): Promise<Account | null> {
    const key = `${org} ${reference}`;
    const cached = this.known.get(key);
    if (cached && this.changes.noneSince(cached.stamp, org)) return cached.account;
    const stamp = this.changes.stamp();
    const login = await this.users.resolve(org, reference);
    if (!login) return null;
    const account = principalOf(login.user);
    this.known.set(key, { account, stamp });
    return account;
  }
}
