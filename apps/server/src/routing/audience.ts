import { ALL_TOPIC, type FeedRow, INBOX_TOPIC, type PrivateChannels } from '#domain';
import { isAccessChange, isChannelDeletion, type Subscriber } from './subscriber.js';

type Index = Map<string, Set<Subscriber>>;

function insert(index: Index, key: string, subscriber: Subscriber): void {
  index.set(key, (index.get(key) ?? new Set()).add(subscriber));
}

function remove(index: Index, key: string, subscriber: Subscriber): void {
  const subscribers = index.get(key);
  if (subscribers?.delete(subscriber) && subscribers.size === 0) index.delete(key);
}

/** One org's connections, indexed so that a row costs its audience and not all of them. */
export class Audience {
  /** Set before the first topic is indexed. */
  privateChannels: PrivateChannels = new Map();
  size = 0;
  catchingUp = 0;
  /** Rises whenever a connection joins or leaves. */
  version = 0;
  /** No subscription starts after this id. */
  latestStart = 0;
  readonly byAccount: Index = new Map();
  private readonly guests = new Set<Subscriber>();
  /** Holds no guest: those are found by the channels that they are members of. */
  private readonly byTopic: Index = new Map();
  private readonly guestsByChannel: Index = new Map();

  join(subscriber: Subscriber): void {
    this.size += 1;
    this.version += 1;
    insert(this.byAccount, subscriber.accountId, subscriber);
  }

  leave(subscriber: Subscriber): void {
    if (this.byAccount.get(subscriber.accountId)?.has(subscriber)) this.size -= 1;
    this.version += 1;
    for (const topic of subscriber.topicNames()) this.stopListening(subscriber, topic);
    this.confine(subscriber, null);
    remove(this.byAccount, subscriber.accountId, subscriber);
  }

  listen(subscriber: Subscriber, topic: string, from: number, liveFrom: number): void {
    subscriber.add(topic, from, liveFrom);
    this.latestStart = Math.max(this.latestStart, from, liveFrom);
    if (!subscriber.guestChannels) insert(this.byTopic, topic, subscriber);
  }

  stopListening(subscriber: Subscriber, topic: string): void {
    subscriber.remove(topic);
    remove(this.byTopic, topic, subscriber);
  }

  /** Makes it a guest of these channels or, with null, no guest. */
  confine(subscriber: Subscriber, channels: Set<string> | null): void {
    if (!channels && !subscriber.guestChannels) return;
    for (const name of subscriber.guestChannels ?? [])
      remove(this.guestsByChannel, name, subscriber);
    subscriber.guestChannels = channels;
    for (const name of channels ?? []) insert(this.guestsByChannel, name, subscriber);
    for (const topic of subscriber.topicNames())
      (channels ? remove : insert)(this.byTopic, topic, subscriber);
    if (channels) this.guests.add(subscriber);
    else this.guests.delete(subscriber);
  }

  dismissGuestsOf(channel: string): void {
    for (const guest of this.guestsByChannel.get(channel) ?? [])
      guest.guestChannels?.delete(channel);
    this.guestsByChannel.delete(channel);
  }

  /** Sets that hold everyone who may be owed the row. They may overlap. */
  candidatesFor(row: FeedRow): (Set<Subscriber> | undefined)[] {
    const { channel, recipientId, witnessId, subject } = row;
    if (isAccessChange(row))
      return [subject ? this.byAccount.get(subject) : this.byTopic.get(INBOX_TOPIC)];
    const members = channel === null ? undefined : this.privateChannels.get(channel);
    const accounts = [recipientId, witnessId, ...(members ?? [])];
    const topics = channel === null || members ? [] : [channel, ALL_TOPIC, INBOX_TOPIC];
    return [
      ...accounts.map((id) => (id === null ? undefined : this.byAccount.get(id))),
      ...topics.map((topic) => this.byTopic.get(topic)),
      this.guests.size > 0 ? this.guestsFor(row) : undefined,
    ];
  }

  private guestsFor(row: FeedRow): Set<Subscriber> | undefined {
    if (row.channel === null) return undefined;
    return isChannelDeletion(row) ? this.guests : this.guestsByChannel.get(row.channel);
  }
}
