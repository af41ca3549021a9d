import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { type FeedKind, InboxStore, RowcastError, thresholdOf, unauthorized } from '#domain';
import type { FeedBatch } from '#persistence';
import { EXPIRED, type Session } from '../platform/access/session.js';
import { Audience } from './audience.js';
import { ConnectionLog } from './connection-log.js';
import { WRITES_PER_TURN } from './dispatcher.js';
import { Guests } from './guests.js';
import type { CloseCause } from './outlet.js';
import type { Subscriber } from './subscriber.js';

/** A timer that is set further ahead than this fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Rows after which their subject's connections may be owed other things. */
const ABOUT_AN_ACCOUNT = new Set<FeedKind>([
  'account.changed',
  'memberships.changed',
  'preferences.changed',
]);

/** Who is connected to this replica. It closes each connection when its credential ends. */
@Injectable()
export class Connections {
  readonly audiences = new Map<string, Audience>();

  constructor(
    private readonly inbox: InboxStore,
    private readonly guests: Guests,
    private readonly log: ConnectionLog,
  ) {}

  /** An org's audience is kept once it exists: there are few orgs. */
  audienceOf({ org }: Subscriber): Audience {
    let audience = this.audiences.get(org);
    if (!audience) this.audiences.set(org, (audience = new Audience()));
    return audience;
  }

  *[Symbol.iterator](): Generator<Subscriber> {
    for (const { byAccount } of this.audiences.values()) {
      for (const subscribers of byAccount.values()) yield* subscribers;
    }
  }

  /** Visits every connection without holding up the event loop. */
  async forEach(visit: (subscriber: Subscriber) => void): Promise<void> {
    let visited = 0;
    for (const subscriber of this) {
      visit(subscriber);
      if (++visited % WRITES_PER_TURN === 0) await nextTurn();
    }
  }

  add(subscriber: Subscriber, transport: string): void {
    this.log.opened(subscriber, transport);
    this.audienceOf(subscriber).join(subscriber);
    this.renew(subscriber, subscriber.session);
  }

  renew(subscriber: Subscriber, session: Session): void {
    subscriber.session = session;
    clearTimeout(subscriber.expiry);
    const remaining = session.credential.expiresAt - Date.now();
    if (remaining === Infinity || !subscriber.isAttached) return;
    subscriber.expiry = setTimeout(
      () => {
        if (remaining > LONGEST_TIMER_MS) this.renew(subscriber, session);
        else void this.close(subscriber, unauthorized(EXPIRED));
      },
      Math.min(remaining, LONGEST_TIMER_MS),
    );
  }

  remove(subscriber: Subscriber, cause?: CloseCause): void {
    this.log.closed(subscriber, cause);
    subscriber.isAttached = false;
    clearTimeout(subscriber.expiry);
    this.audienceOf(subscriber).leave(subscriber);
  }

  async close(subscriber: Subscriber, cause: CloseCause): Promise<void> {
    if (!subscriber.isAttached) return;
    this.remove(subscriber, cause);
    await subscriber.outlet.close(cause);
  }

  /** Closes it if its credential no longer holds. Throws if that cannot be told. */
  async confirm(subscriber: Subscriber): Promise<void> {
    const { session } = subscriber;
    try {
      await session.confirm();
    } catch (error) {
      if (!(error instanceof RowcastError) || error.code !== 'unauthorized') throw error;
      if (subscriber.session === session) void this.close(subscriber, error);
      else await this.confirm(subscriber);
    }
  }

  /** Confirms its credential, and then which channels its role confines it to. */
  async loadAccess(subscriber: Subscriber): Promise<void> {
    await this.confirm(subscriber);
    await this.guests.refresh(subscriber, this.audienceOf(subscriber));
  }

  async loadPreferences(subscriber: Subscriber): Promise<void> {
    // Set first, so that a change during the read causes another.
    subscriber.thresholds ??= new Map();
    const preferences = await this.inbox.preferences(subscriber.session.principal);
    subscriber.thresholds = new Map(preferences.map((it) => [it.channel, thresholdOf(it)]));
  }

  /** Must finish before the batch is routed, or a row could reach a revoked connection. */
  async apply({ rows, lost }: FeedBatch): Promise<void> {
    if (lost) for (const subscriber of [...this]) await this.reload(subscriber);
    for (const { kind, org, subject } of rows) {
      const audience = this.audiences.get(org);
      if (!audience || subject === null) continue;
      if (kind === 'channel.emptied') this.guests.dismiss(audience, subject);
      if (!ABOUT_AN_ACCOUNT.has(kind)) continue;
      for (const subscriber of [...(audience.byAccount.get(subject) ?? [])])
        await this.reload(subscriber);
    }
  }

  private async reload(subscriber: Subscriber): Promise<void> {
    await this.loadAccess(subscriber);
    if (subscriber.isAttached && subscriber.thresholds) await this.loadPreferences(subscriber);
  }
}
