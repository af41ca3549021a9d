import { Injectable } from '@nestjs/common';
import { ChannelStore, forbidden, mayRead, type Principal, type PrivateChannels } from '#domain';
import { ChangeFeed, type FeedBatch } from '#persistence';
import { Backlog } from './backlog.js';

type Members = Map<string, Set<string>>;

/** This replica's copy of who belongs to each private channel, kept current by the feed. */
@Injectable()
export class ChannelAccess {
  private readonly orgs = new Map<string, Promise<Members>>();
  private readonly loaded = new Map<string, Members>();

  constructor(
    private readonly channels: ChannelStore,
    private readonly feed: ChangeFeed,
    private readonly backlog: Backlog,
  ) {}

  /** The map is updated in place, so it may be kept. */
  of(org: string): Promise<PrivateChannels> {
    let loading = this.orgs.get(org);
    if (!loading) {
      loading = this.channels.privateChannels(org);
      this.orgs.set(org, loading);
      loading.then(
        (members) => this.loaded.set(org, members),
        () => this.orgs.delete(org),
      );
    }
    return loading;
  }

  /** True if `requireWritable` is known to pass, which spares most publishes its promises. */
  isKnownWritable({ org, id, role }: Principal, channel: string): boolean {
    const privateChannels = this.loaded.get(org);
    return role === 'admin' || (!!privateChannels && mayRead(privateChannels, channel, id));
  }

  /** An admin may publish to any channel of the org, though it hears only those it belongs to. */
  async requireWritable({ org, id, role }: Principal, channel: string): Promise<void> {
    if (role === 'admin') return;
    const privateChannels = await this.of(org);
    if (mayRead(privateChannels, channel, id)) return;
    // It may have been admitted a moment ago, on another replica.
    await this.feed.sync();
    if (!mayRead(privateChannels, channel, id))
      throw forbidden(`The channel "${channel}" is private.`);
  }

  /** Must finish before the batch is routed, or a row could reach a former member. */
  async apply({ rows, lost }: FeedBatch): Promise<void> {
    if (lost) for (const org of this.orgs.keys()) await this.reload(org);
    for (const { kind, org, subject } of rows) {
      if (kind === 'channel.changed') await this.reload(org, subject ?? undefined);
    }
  }

  private async reload(org: string, channel?: string): Promise<void> {
    const known = await this.orgs.get(org);
    if (!known) return;
    const current = await this.channels.privateChannels(org, channel);
    // One that is no longer private may have been deleted, and its past must not show as open.
    if (channel === undefined || (known.has(channel) && !current.has(channel)))
      this.backlog.forget();
    if (channel === undefined) known.clear();
    else known.delete(channel);
    for (const [name, members] of current) known.set(name, members);
  }
}
