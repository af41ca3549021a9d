import type { InboxItem, Notification } from '../model.js';
import type { RouteResponse, Input } from '../routes.js';
import { type Entry, Ledger } from './ledger.js';
import { type ListView, VIEWS } from './views.js';

type Route = '/api/inbox/snapshot';
export type ReadSnapshot = (
  query: Input<'GET', Route>['query'],
) => Promise<RouteResponse<'GET', Route>>;

/** How many items of each view are shown. */
export type Wanted = Map<ListView, number>;

/** So many more are loaded, so that a list stays full when some leave it. */
const SPARE = 10;
const MAX_PAGE = 1000;
/** The newest are kept whatever is shown, since they are the likeliest to be replaced. */
const RECENT = 100;

/** A ledger, with how far down it knows each view. */
export class Replica {
  /** For each view, the seq from which all of its items are known; 0 if there are no others. */
  readonly #floors = new Map<ListView, number>();
  #trimAbove = 2 * RECENT;

  private constructor(readonly ledger: Ledger<Notification>) {}

  get isOvergrown(): boolean {
    return this.ledger.entries.length > this.#trimAbove;
  }

  /** The count is that of the first snapshot, so every item is at least as fresh as the count. */
  static async load(read: ReadSnapshot, wanted: Wanted): Promise<Replica> {
    let replica: Replica | undefined;
    const start = ({ data, meta }: RouteResponse<'GET', Route>): Replica =>
      new Replica(new Ledger(meta.cursor, data.unread, data.preferences));
    for (const [state, shown] of wanted) {
      let before: string | undefined;
      for (let missing = shown + SPARE; missing > 0;) {
        const page = await read({ state, limit: Math.min(missing, MAX_PAGE), before });
        replica ??= start(page);
        replica.ledger.learn(page.meta.cursor, page.data.items);
        replica.#floors.set(state, Number(page.meta.next));
        if (page.meta.next === null) break;
        before = page.meta.next;
        missing -= page.data.items.length;
      }
    }
    return replica ?? start(await read({ limit: 0 }));
  }

  /** The newest of a view. None, if it was not loaded. */
  entriesOf(view: ListView, most?: number): Entry<Notification>[] {
    const floor = this.#floors.get(view) ?? Infinity;
    const shows = VIEWS[view];
    const found = [];
    for (const entry of this.ledger.entries) {
      if (entry.seq < floor || found.length === most) break;
      if (shows(entry.item)) found.push(entry);
    }
    return found;
  }

  page(view: ListView, size: number): { items: InboxItem[]; hasMore: boolean } | undefined {
    const floor = this.#floors.get(view);
    if (floor === undefined) return undefined;
    const items = this.entriesOf(view, size + 1).map(({ item }) => item);
    return { items, hasMore: items.splice(size).length > 0 || floor > 0 };
  }

  /** Whether the count is exact, and each view is known far enough to tell if it has more. */
  covers(wanted: Wanted): boolean {
    const { isExact, hasGaps } = this.ledger;
    if (!isExact || (hasGaps && wanted.size > 0)) return false;
    return [...wanted].every(
      ([view, shown]) =>
        this.#floors.get(view) === 0 || this.entriesOf(view, shown + 1).length > shown,
    );
  }

  /** Forgets old items once there are many, so that an inbox that stays open does not grow. */
  trim(wanted: Wanted): void {
    const { ledger } = this;
    if (!this.isOvergrown) return;
    const kept = new Set(ledger.entries.slice(0, RECENT));
    for (const view of this.#floors.keys()) {
      const shown = wanted.get(view);
      if (shown === undefined) {
        this.#floors.delete(view);
        continue;
      }
      const entries = this.entriesOf(view);
      const [dropped] = entries.splice(shown + SPARE);
      if (dropped) this.#floors.set(view, dropped.seq + 1);
      for (const entry of entries) kept.add(entry);
    }
    ledger.entries = ledger.entries.filter((entry) => kept.has(entry));
    this.#trimAbove = kept.size + RECENT;
  }
}
