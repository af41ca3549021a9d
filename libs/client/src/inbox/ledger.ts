import type { EventFrame } from '../frames.js';
import type { InboxAction, InboxState, Notification, Preference } from '../model.js';
import { isUnread } from './views.js';

/** All that decides whether a notification is counted. */
export type Countable = Pick<
  Notification,
  'id' | 'channel' | 'priority' | 'status' | 'transient' | 'dismissible'
>;

export type LedgerEvent<T> =
  | Exclude<EventFrame, { data: Notification }>
  | { kind: 'item.updated' | 'item.answered'; id: string; cursor: string; data: T };

export interface Entry<T> {
  /** The id of its feed row, which orders an inbox. */
  seq: number;
  /** It was read when the feed stood here, so earlier rows have had their effect on it. */
  asOf: number;
  item: T & { state: InboxState };
}

interface Bulk {
  action?: string;
  ids?: string[];
}

const PRIORITIES = ['low', 'medium', 'high', 'critical'];

const UNTOUCHED: InboxState = { delivered: false, read: false, dismissed: false, archived: false };

const EFFECTS: Record<InboxAction, Partial<InboxState>> = {
  ack: { delivered: true },
  read: { delivered: true, read: true },
  unread: { read: false },
  dismiss: { dismissed: true },
  archive: { archived: true },
  restore: { dismissed: false, archived: false },
};

/** A cursor starts with the id of its feed row. */
export const rowOf = (cursor: string): number => parseInt(cursor, 10);

/**
 * An inbox's unread count, carried forward from a snapshot by the rows that follow it. It knows
 * some of the items, and says when a row's effect depends on one that it does not know.
 */
export class Ledger<T extends Countable> {
  /** Newest first. */
  entries: Entry<T>[] = [];
  /** False once a row may have changed the count by an unknown amount. */
  isExact = true;
  /** True once an item that it does not know may have entered a view. */
  hasGaps = false;

  readonly startsAt: number;
  /** The lowest priority that each filtered channel lets through, as an index. */
  readonly #thresholds = new Map<string | null, number>();

  constructor(
    cursor: string,
    public unread: number,
    readonly preferences: Preference[],
  ) {
    this.startsAt = rowOf(cursor);
    for (const { channel, muted, minPriority = 'low' } of preferences) {
      const threshold = PRIORITIES.indexOf(muted ? 'critical' : minPriority);
      if (threshold > 0) this.#thresholds.set(channel, threshold);
    }
  }

  /** Takes the items of this or a later snapshot, before any row is applied. */
  learn(cursor: string, items: (Entry<T>['item'] & { seq: number })[]): void {
    const known = new Set(this.entries.map(({ seq }) => seq));
    for (const { seq, ...item } of items) {
      if (known.has(seq)) continue;
      this.entries.push({ seq, asOf: rowOf(cursor), item: item as unknown as Entry<T>['item'] });
    }
    this.entries.sort((a, b) => b.seq - a.seq);
  }

  arrive(notification: T, cursor: string): void {
    const seq = rowOf(cursor);
    if (notification.transient || seq <= this.startsAt || !this.#wants(notification)) return;
    // A later snapshot may have brought it already. It starts over, so that its events count.
    const index = this.entries.findIndex((it) => it.seq <= seq);
    // With the state last, V8 would take three times as long.
    const entry = { seq, asOf: seq, item: { state: UNTOUCHED, ...notification } };
    if (index < 0) this.entries.push(entry);
    else this.entries.splice(index, Number(this.entries[index]?.seq === seq), entry);
    this.unread += 1;
  }

  change(event: LedgerEvent<T>): void {
    const row = rowOf(event.cursor);
    if (row <= this.startsAt) return;
    const known = this.entries.filter(({ asOf }) => asOf < row);
    const entry = known.find(({ item }) => item.id === event.id);
    switch (event.kind) {
      case 'item.updated':
      case 'item.answered':
        if (entry) this.#revise(entry, event.data);
        else if (event.kind === 'item.updated') this.#reviseUnknown(event.data, known);
        break;
      case 'item.snoozed':
      case 'item.unsnoozed': {
        const { unreadChange, ...state } = event.data;
        if (entry) this.#setState(entry, state);
        else [this.unread, this.hasGaps] = [this.unread + unreadChange, true];
        break;
      }
      case 'bulk.updated':
        this.#applyBulk(event.data as Bulk, known);
        break;
      default:
        // Each of the others carries the item's state.
        if (entry && 'read' in event.data) this.#setState(entry, event.data);
        else this.#doubt();
    }
  }

  /** For a change whose effect is unknown. */
  #doubt(): void {
    this.isExact = false;
    this.hasGaps = true;
  }

  #wants({ status, channel, priority }: T): boolean {
    const threshold = this.#thresholds.get(channel) ?? 0;
    return status !== 'withdrawn' && PRIORITIES.indexOf(priority) >= threshold;
  }

  #revise(entry: Entry<T>, notification: T): void {
    const { state } = entry.item;
    entry.item = { ...notification, state };
    if (this.#wants(notification)) return;
    this.entries = this.entries.filter((it) => it !== entry);
    this.unread -= Number(isUnread(state));
  }

  #reviseUnknown(notification: T, known: Entry<T>[]): void {
    if (this.#wants(notification)) {
      // Its priority may have been below the threshold until now.
      if (this.#thresholds.has(notification.channel)) this.#doubt();
    } else if (known.filter(({ item }) => isUnread(item.state)).length < this.unread) {
      // It has left, and may have been one of the unread that are not known.
      this.isExact = false;
    }
  }

  #setState(entry: Entry<T>, state: InboxState): void {
    this.unread += Number(isUnread(state)) - Number(isUnread(entry.item.state));
    entry.item = { ...entry.item, state };
  }

  #applyBulk({ action = '', ids }: Bulk, known: Entry<T>[]): void {
    // The others say that preferences or access have changed, or that a channel is gone.
    if (!Object.hasOwn(EFFECTS, action)) {
      this.#doubt();
      return;
    }
    const effect = EFFECTS[action as InboxAction];
    const named = new Set(ids);
    const affected = ids ? known.filter(({ item }) => named.has(item.id)) : known;
    for (const entry of affected) {
      if (effect.dismissed && !entry.item.dismissible) continue;
      const state = { ...entry.item.state, ...effect };
      if (ids && (effect.dismissed || effect.archived)) delete state.snoozedUntil;
      this.#setState(entry, state);
    }
    if (action === 'ack' || (ids && affected.length === named.size)) return;
    if (!ids && (effect.read || effect.archived)) [this.unread, this.hasGaps] = [0, true];
    else this.#doubt();
  }
}
