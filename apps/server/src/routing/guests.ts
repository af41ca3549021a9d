import { Injectable } from '@nestjs/common';
import {
  ChannelStore,
  type FeedKind,
  type FeedRow,
  type Notification,
  shownToGuest,
} from '#domain';
import type { Audience } from './audience.js';
import type { Subscriber } from './subscriber.js';

const WITH_DOCUMENT = new Set<FeedKind>(['notification', 'item.updated', 'item.answered']);

interface Copies {
  answererId: string | undefined;
  forAnswerer: FeedRow;
  forOthers: FeedRow;
}

/** Made once for a row, so that its guests still share one encoding and one buffer. */
const copies = new WeakMap<FeedRow, Copies>();

function copiesOf(row: FeedRow): Copies {
  const notification = JSON.parse(row.payload) as Notification;
  const copyFor = (guestId: string | null): FeedRow => {
    // Not by spreading, which would also take the bytes that are kept on the row.
    const fields = Object.fromEntries(Object.entries(row)) as FeedRow;
    return { ...fields, payload: JSON.stringify(shownToGuest(notification, guestId)) };
  };
  const answererId = notification.response?.by.id;
  const forOthers = copyFor(null);
  return { answererId, forOthers, forAnswerer: answererId ? copyFor(answererId) : forOthers };
}

/** The row as this connection may see it. */
export function shownTo({ guestChannels, accountId }: Subscriber, row: FeedRow): FeedRow {
  if (!guestChannels || !WITH_DOCUMENT.has(row.kind)) return row;
  let known = copies.get(row);
  if (!known) copies.set(row, (known = copiesOf(row)));
  return known.answererId === accountId ? known.forAnswerer : known.forOthers;
}

/** Keeps the channels of each connected guest current. A hub with no guests reads nothing. */
@Injectable()
export class Guests {
  private clock = 0;
  private readonly lastEmptied = new WeakMap<Audience, number>();

  constructor(private readonly channels: ChannelStore) {}

  /** Follows the role that its session has now. Of overlapping calls, the later one counts. */
  async refresh(subscriber: Subscriber, audience: Audience): Promise<void> {
    const stamp = ++this.clock;
    const { principal } = subscriber.session;
    const names = principal.role === 'guest' ? await this.channels.memberships(principal) : null;
    if (!subscriber.isAttached || stamp < subscriber.guestStamp) return;
    if (stamp < (this.lastEmptied.get(audience) ?? 0)) return this.refresh(subscriber, audience);
    subscriber.guestStamp = stamp;
    audience.confine(subscriber, names && new Set(names));
  }

  /** The channel is being deleted, and a new one of its name starts with no members. */
  dismiss(audience: Audience, channel: string): void {
    this.lastEmptied.set(audience, ++this.clock);
    audience.dismissGuestsOf(channel);
  }
}
