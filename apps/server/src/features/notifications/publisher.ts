import { Injectable } from '@nestjs/common';
import {
  type Account,
  accountOf,
  checkDraft,
  type Draft,
  type FeedEntry,
  FeedStore,
  fromDraft,
  type HookEntry,
  invalidField,
  newId,
  type Principal,
  rankOf,
  requireClearance,
  ScheduleStore,
} from '#domain';
import { ChangeFeed } from '#persistence';
import { ChannelAccess } from '../../routing/channel-access.js';
import { Settings } from '../../platform/settings/settings.js';
import { PublishLimiter } from './publish-limiter.js';
import { Recipients } from './recipients.js';

export interface Published {
  /** Each notification as JSON text, exactly as it was stored and will be sent. */
  payloads: string[];
  cursor: string;
  replayed: boolean;
  isScheduled?: boolean;
}

function entryOf(sender: Principal, draft: Draft, recipient: Account | null): FeedEntry {
  const notification = fromDraft(draft, { id: newId(), sender: accountOf(sender), recipient });
  const asAdmin = sender.role === 'admin';
  return {
    org: sender.org,
    kind: 'notification',
    subject: notification.id,
    channel: notification.channel,
    recipientId: notification.recipient,
    rank: rankOf(notification.priority),
    transient: notification.transient,
    payload: JSON.stringify(notification),
    replacesAny: draft.key !== undefined && asAdmin,
    schedule: notification.sendAt
      ? { dueAt: Date.parse(notification.sendAt), senderId: sender.id, asAdmin }
      : undefined,
  };
}

/** The one way in for notifications, from every route and transport. It commits; the feed delivers. */
@Injectable()
export class Publisher {
  constructor(
    private readonly settings: Settings,
    private readonly store: FeedStore,
    private readonly scheduled: ScheduleStore,
    private readonly feed: ChangeFeed,
    private readonly access: ChannelAccess,
    private readonly recipients: Recipients,
    private readonly limiter: PublishLimiter,
  ) {}

  async publish(sender: Principal, draft: Draft, idempotencyKey?: string): Promise<Published> {
    const entry = this.prepareAtOnce(sender, draft, '') ?? (await this.prepare(sender, draft));
    return this.commit(sender, [entry], idempotencyKey);
  }

  async publishBatch(
    sender: Principal,
    drafts: Draft[],
    idempotencyKey?: string,
  ): Promise<Published> {
    const entries: FeedEntry[] = [];
    for (const draft of drafts) {
      const path = `notifications.${entries.length}.`;
      entries.push(
        this.prepareAtOnce(sender, draft, path) ?? (await this.prepare(sender, draft, path)),
      );
    }
    return this.commit(sender, entries, idempotencyKey);
  }

  /** Checks a draft and makes its feed row. `path` prefixes the field names in a refusal. */
  async prepare(sender: Principal, draft: Draft, path = ''): Promise<FeedEntry> {
    this.check(sender, draft, path);
    let recipient: Account | null = null;
    if (draft.channel !== undefined) await this.access.requireWritable(sender, draft.channel);
    if (draft.recipient !== undefined) {
      recipient = await this.recipients.find(sender.org, draft.recipient);
      if (!recipient)
        throw invalidField(`${path}recipient`, 'is not the id, email or external id of a user');
    }
    return entryOf(sender, draft, recipient);
  }

  /** Entries are committed in the order of these calls, so a caller need not wait to keep its order. */
  async commit({ org, id }: Principal, entries: FeedEntry[], key?: string): Promise<Published> {
    this.limiter.take(org, entries.length);
    // A transient or scheduled row is no cursor, so its sender is given one from before it.
    const before = this.feed.position.cursor;
    const store = entries.some(({ schedule }) => schedule) ? this.scheduled : this.store;
    const receipt = await store.append(
      org,
      entries,
      key === undefined ? key : { senderId: id, key },
    );
    return { ...receipt, cursor: receipt.cursor ?? before };
  }

  /** Leaves out what the hook has published before. */
  async commitForHook({ org, id }: Principal, entries: HookEntry[]): Promise<void> {
    if (entries.length === 0) return;
    this.limiter.take(org, entries.length);
    await this.store.appendForHook(org, id, entries);
  }

  private check(sender: Principal, draft: Draft, path: string): void {
    requireClearance(sender, 'member');
    checkDraft(draft, this.settings, path);
  }

  /** As `prepare`, if there is nothing to look up. */
  private prepareAtOnce(sender: Principal, draft: Draft, path: string): FeedEntry | null {
    if (draft.channel === undefined || !this.access.isKnownWritable(sender, draft.channel))
      return null;
    this.check(sender, draft, path);
    return entryOf(sender, draft, null);
  }
}
