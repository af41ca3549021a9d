import type { Account, Actor, Asker, Reader } from '../accounts.js';
import type { Channel } from '../channel.js';
import type { Page, Paging, Scope } from './paging.js';

export type ChannelSettings = Partial<Pick<Channel, 'description' | 'visibility'>>;

export abstract class ChannelStore {
  /** By name. `search` is a part of it. */
  abstract list(
    reader: Reader,
    scope: Scope,
    paging: Paging,
    search?: string,
  ): Promise<Page<Channel>>;

  /** Whoever makes a channel private becomes a member of it. */
  abstract create(actor: Actor, name: string, settings: ChannelSettings): Promise<Channel>;

  abstract update(actor: Actor, name: string, settings: ChannelSettings): Promise<Channel>;

  abstract members(asker: Asker, name: string, paging: Paging): Promise<Page<Account>>;

  abstract addMember(actor: Actor, name: string, accountId: string): Promise<void>;

  abstract removeMember(actor: Actor, name: string, accountId: string): Promise<void>;

  /** The names of the channels that it is a member of, open or private. */
  abstract memberships(account: Reader): Promise<string[]>;

  /** The member ids of each of the org's private channels, or only of the named one. */
  abstract privateChannels(org: string, name?: string): Promise<Map<string, Set<string>>>;
}
