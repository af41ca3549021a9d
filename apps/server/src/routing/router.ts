import { Injectable } from '@nestjs/common';
import {
  ALL_TOPIC,
  channelProblem,
  type FeedPosition,
  type FeedRow,
  FeedStore,
  foldChannel,
  forbidden,
  INBOX_TOPIC,
  invalid,
  invalidField,
  isPublish,
  type RowcastError,
  stopping,
  unavailable,
} from '#domain';
import { ChangeFeed, type FeedBatch } from '#persistence';
import type { Session } from '../platform/access/session.js';
import { ChannelAccess } from './channel-access.js';
import { Settings } from '../platform/settings/settings.js';
import type { Audience } from './audience.js';
import { Backlog } from './backlog.js';
import { Connections } from './connections.js';
import { Dispatcher } from './dispatcher.js';
import type { Outlet } from './outlet.js';
import { Subscriber } from './subscriber.js';

export interface SubscribeRequest {
  /** Channel names as the client wrote them, ALL_TOPIC or INBOX_TOPIC. */
  topics: string[];
  since?: string;
}

/** Told of each topic before any of its rows is sent: the cursor it starts from, or why it was refused. */
export type TopicReply = (topic: string, outcome: string | RowcastError) => void;

/** Alone decides who hears a feed row. Transports attach outlets, and ask for topics on their behalf. */
@Injectable()
export class Router {
  private heartbeats: NodeJS.Timeout | undefined;
  private isStopping = false;

  constructor(
    private readonly settings: Settings,
    private readonly store: FeedStore,
    private readonly feed: ChangeFeed,
    private readonly access: ChannelAccess,
    private readonly connections: Connections,
    private readonly backlog: Backlog,
    private readonly dispatcher: Dispatcher,
  ) {}

  /** Takes connections from now on. The first batch must follow `head`. */
  open(head: FeedPosition): void {
    this.backlog.startAt(head);
    this.heartbeats = setInterval(() => {
      void this.connections.forEach((subscriber) => this.beat(subscriber));
    }, this.settings.heartbeatMs);
  }

  /** Takes no more connections, and once `lastRows` are routed sends the others to another replica. */
  async close(lastRows: Promise<unknown>): Promise<void> {
    this.isStopping = true;
    clearInterval(this.heartbeats);
    await lastRows;
    await Promise.all([...this.connections].map((it) => this.connections.close(it, 'restart')));
  }

  /** Nothing flows until it subscribes. The transport must detach it when the connection closes. */
  attach(session: Session, outlet: Outlet, transport: string): Subscriber {
    if (this.isStopping) throw stopping();
    const subscriber = new Subscriber(session, outlet);
    const { maxConnections } = this.settings;
    if (this.connections.audienceOf(subscriber).size >= maxConnections) {
      throw unavailable(`An org may have at most ${maxConnections} connections to one replica.`);
    }
    this.connections.add(subscriber, transport);
    return subscriber;
  }

  /** Swaps in a newer credential of the same account. */
  async renew(subscriber: Subscriber, session: Session): Promise<void> {
    if (session.principal.id !== subscriber.accountId) {
      throw forbidden('A subscribed connection cannot pass to another account. Open a new one.');
    }
    this.connections.renew(subscriber, session);
    await this.connections.confirm(subscriber);
  }

  detach(subscriber: Subscriber): void {
    this.connections.remove(subscriber);
  }

  /** The topics of one call are one stream. Calls for one subscriber must not overlap. */
  async subscribe(
    subscriber: Subscriber,
    request: SubscribeRequest,
    reply: TopicReply,
  ): Promise<void> {
    const { since } = request;
    const topics = new Set(request.topics.map(foldChannel));
    // Whatever the client already knows to be committed is then behind the head.
    await this.feed.sync();
    const audience = this.connections.audienceOf(subscriber);
    audience.privateChannels = await this.access.of(subscriber.org);
    if (topics.has(INBOX_TOPIC)) await this.connections.loadPreferences(subscriber);
    const start = since === undefined ? undefined : await this.store.locate(since);
    await this.connections.loadAccess(subscriber);
    if (!subscriber.isAttached) return;

    // No waiting from here on: no row may slip between a reply and its subscription.
    this.dispatcher.flush(subscriber, audience);
    const { head } = this.backlog;
    const from = typeof start === 'object' ? start : head;
    const served = subscriber.behindAt ?? head.id;
    subscriber.markServed(served);
    if (subscriber.behindAt === null) subscriber.resumeFrom = head.cursor;
    let anyAccepted = false;
    for (const topic of topics) {
      const refusal = this.refusal(subscriber, audience, topic);
      // Asking again for a topic changes nothing, so its cursor must not pass what it is still owed.
      const isKept = since === undefined && subscriber.has(topic);
      if (!refusal && !isKept) audience.listen(subscriber, topic, from.id, head.id);
      anyAccepted ||= !refusal;
      reply(topic, refusal ?? since ?? (isKept ? subscriber.resumeFrom : head.cursor));
    }
    if (!anyAccepted) return;
    if (typeof start === 'string') subscriber.outlet.reset(start, head.cursor);
    if (from.id >= served) return;
    subscriber.resumeFrom = from.cursor;
    this.dispatcher.rewind(subscriber, audience, from.id);
  }

  /**
   * Waits until it has been sent all that was committed before the call. `then` runs before it is
   * sent more, with its cursor if it has caught up. Calls for one subscriber must not overlap.
   */
  async whenServed(subscriber: Subscriber, then?: (cursor: string | null) => void): Promise<void> {
    await this.feed.sync();
    const { id } = this.backlog.head;
    while (subscriber.isAttached && (subscriber.behindAt ?? id) < id) {
      await new Promise<void>((resolve) => (subscriber.onAdvance = resolve));
    }
    this.dispatcher.flush(subscriber, this.connections.audienceOf(subscriber));
    then?.(subscriber.behindAt === null ? this.backlog.head.cursor : null);
  }

  /** ALL_TOPIC ends every subscription. Returns the topic's clean name. */
  unsubscribe(subscriber: Subscriber, written: string): string {
    const topic = foldChannel(written);
    const audience = this.connections.audienceOf(subscriber);
    this.dispatcher.flush(subscriber, audience);
    for (const name of topic === ALL_TOPIC ? subscriber.topicNames() : [topic]) {
      audience.stopListening(subscriber, name);
    }
    return topic;
  }

  private refusal(subscriber: Subscriber, audience: Audience, topic: string): RowcastError | null {
    const { maxSubscriptions } = this.settings;
    if (subscriber.topicCount >= maxSubscriptions && !subscriber.has(topic)) {
      return invalid(`A connection may have at most ${maxSubscriptions} subscriptions.`);
    }
    if (topic === ALL_TOPIC || topic === INBOX_TOPIC) return null;
    const problem = channelProblem(topic);
    if (problem) return invalidField('channel', problem);
    if (subscriber.mayHear(topic, audience.privateChannels)) return null;
    // A guest is told the same of every name, whether or not a channel has it.
    if (subscriber.guestChannels) return forbidden(`You are not a member of "${topic}".`);
    return forbidden(`The channel "${topic}" is private.`);
  }

  /** The feed's consumer. Access changes in a batch apply before any of its rows is sent. */
  async route(batch: FeedBatch): Promise<void> {
    const rows =
      batch.lost || !batch.rows.every(isPublish) ? await this.applyChanges(batch) : batch.rows;
    if (!batch.lost) return this.dispatcher.broadcast(rows, this.connections.audiences);

    this.backlog.startAt(batch.position);
    for (const subscriber of this.connections) {
      // In another history the ids may be lower, so each topic starts afresh.
      for (const topic of subscriber.topicNames())
        subscriber.add(topic, batch.position.id, batch.position.id);
      if (subscriber.topicCount > 0) this.dispatcher.skipToHead(subscriber, batch.lost);
    }
  }

  /** Gives the batch's rows, read anew if some may have been erased since. */
  private async applyChanges(batch: FeedBatch): Promise<FeedRow[]> {
    const { generation, head } = this.backlog;
    await this.access.apply(batch);
    await this.connections.apply(batch);
    if (batch.rows.some(({ kind }) => kind === 'history.erased')) this.backlog.forget();
    if (batch.lost || generation === this.backlog.generation) return batch.rows;
    const rows: FeedRow[] = [];
    for (let isFull = true; isFull && (rows.at(-1) ?? head).id < batch.position.id;) {
      const read = await this.store.readAfter(rows.at(-1) ?? head, batch.rows.length);
      rows.push(...read.rows);
      isFull = read.isFull;
    }
    return rows.filter(({ id }) => id <= batch.position.id);
  }

  private beat(subscriber: Subscriber): void {
    this.dispatcher.flush(subscriber, this.connections.audienceOf(subscriber));
    const hasCaughtUp = subscriber.behindAt === null && subscriber.topicCount > 0;
    subscriber.outlet.heartbeat?.(hasCaughtUp ? this.backlog.head.cursor : null);
  }
}
