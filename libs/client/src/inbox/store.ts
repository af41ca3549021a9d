import type { RowcastError } from '../error.js';
import type { ConnectionState } from '../state.js';
import type { InboxAction, Preference } from '../model.js';
import type { RouteResponse, InputArgument, Method, Route } from '../routes.js';
import { INBOX } from '../stream.js';
import type { SubscribeOptions, Subscription } from '../subscriptions.js';
import type { Timer, Timing } from '../timing.js';
import { Follower } from './follower.js';
import { type InboxList, type InboxOptions, type InboxPage, isSamePage, LOADING } from './list.js';
import type { Wanted } from './replica.js';
import type { ListView } from './views.js';

/** What the store uses of its client. */
interface Client {
  request<M extends Method, R extends Route<M>>(
    method: M,
    route: R,
    ...input: InputArgument<M, R>
  ): Promise<RouteResponse<M, R>>;
  subscribe(topic: string, options: SubscribeOptions): Subscription;
  onState(listener: (state: ConnectionState) => void): () => void;
}

interface Shown {
  view: ListView;
  size: number;
  current: InboxPage;
}

interface Watcher {
  listener: () => void;
  list?: Shown;
}

interface Live {
  follower: Follower;
  subscription: Subscription;
  stop: () => void;
}

const MAX_IDS = 1000;
/** A flood of arrivals is shown this often. */
const PAINT_MS = 50;
/** If the event of a change takes longer, the socket may be down. */
const ECHO_MS = 1000;

/** A user's inbox, kept live for as long as it or one of its lists is watched. */
export class InboxStore {
  /** Undefined until it is known, as are the preferences. */
  unread: number | undefined;
  preferences: Preference[] | undefined;
  /** Why the last load failed. */
  error: RowcastError | undefined;

  readonly #watchers = new Set<Watcher>();
  #live: Live | undefined;
  #eventsHeard = 0;
  #paintedAt = -Infinity;
  #painting: Timer | undefined;

  constructor(
    private readonly client: Client,
    private readonly timing: Timing,
  ) {}

  /** Calls the listener after each change. Returns a function that stops that. */
  readonly watch = (listener: () => void): (() => void) => this.#add({ listener });

  /** The items that a watched list shows are acknowledged, unless it lists the undelivered. */
  list({ state = 'active', pageSize = 50 }: InboxOptions = {}): InboxList {
    const list: Shown = { view: state, size: pageSize, current: LOADING };
    return {
      get current() {
        return list.current;
      },
      watch: (listener) => this.#add({ listener, list }),
      loadMore: () => {
        list.size = list.current.items.length + pageSize;
        this.#want();
      },
    };
  }

  readonly reload = (): void => this.#live?.follower.reload(true);

  /** Resolves to the ids that the action did not apply to, such as those that cannot be dismissed. */
  readonly apply = async (action: InboxAction, ids: string[] | 'all'): Promise<string[]> => {
    const skipped: string[] = [];
    const send = async (target: { all: true } | { ids: string[] }): Promise<void> => {
      const body = { action, ...target };
      const { data } = await this.#change(this.client.request('POST', '/api/inbox/bulk', { body }));
      skipped.push(...data.skipped);
    };
    if (ids === 'all') await send({ all: true });
    else {
      for (let at = 0; at < ids.length; at += MAX_IDS) {
        await send({ ids: ids.slice(at, at + MAX_IDS) });
      }
    }
    return skipped;
  };

  async snooze(id: string, until: Date): Promise<void> {
    const input = { path: { id }, body: { until: until.toISOString() } };
    await this.#change(this.client.request('POST', '/api/inbox/{id}/snooze', input));
  }

  async unsnooze(id: string): Promise<void> {
    await this.#change(this.client.request('POST', '/api/inbox/{id}/unsnooze', { path: { id } }));
  }

  async answer(id: string, values: Record<string, unknown>): Promise<void> {
    const input = { path: { id }, body: { values } };
    await this.#change(this.client.request('POST', '/api/notifications/{id}/answer', input));
  }

  async setPreferences(channels: Preference[]): Promise<void> {
    const input = { body: { channels } };
    await this.#change(this.client.request('PUT', '/api/inbox/preferences', input));
  }

  /** Stops following the hub, as when nothing is watched any more. */
  close(): void {
    this.#watchers.clear();
    this.#live?.stop();
    clearTimeout(this.#painting);
    this.#live = this.#painting = this.unread = this.preferences = this.error = undefined;
  }

  /** A change shows by its event, like one from another tab. */
  async #change<T>(request: Promise<T>): Promise<T> {
    const heard = this.#eventsHeard;
    const response = await request;
    if (this.#live && this.#eventsHeard === heard) {
      setTimeout(() => this.#eventsHeard === heard && this.reload(), ECHO_MS);
    }
    return response;
  }

  #add(watcher: Watcher): () => void {
    this.#watchers.add(watcher);
    this.#live ??= this.#start();
    this.#want();
    return () => {
      this.#watchers.delete(watcher);
      // React stops and starts again in one go, which need not reach the hub.
      queueMicrotask(() => this.#watchers.size === 0 && this.close());
    };
  }

  #want(): void {
    this.#live?.follower.check(true);
    if (this.#live?.follower.replica) this.#paint();
  }

  #wanted(): Wanted {
    const wanted: Wanted = new Map();
    for (const { list } of this.#watchers) {
      if (list) wanted.set(list.view, Math.max(list.size, wanted.get(list.view) ?? 0));
    }
    return wanted;
  }

  #start(): Live {
    const follower = new Follower(
      (query) => this.client.request('GET', '/api/inbox/snapshot', { query }),
      () => this.#wanted(),
      this.timing,
      () => this.#paint(),
    );
    const subscription = this.client.subscribe(INBOX, {
      onReady: () => follower.hearAfter(subscription.cursor ?? '0'),
      onNotification: (data, cursor) => {
        follower.hear({ type: 'notification', data, cursor });
        // The withdrawal of what it replaces is just behind it, and the badge should not flicker.
        this.#paintSoon(data.key === undefined ? 0 : PAINT_MS);
      },
      onEvent: (event) => {
        this.#eventsHeard += 1;
        follower.hear(event);
        this.#paintSoon(0);
      },
      onReset: () => follower.reset(),
    });
    const ignoreState = this.client.onState(({ status }) => {
      if (status === 'connected' && follower.error) follower.check(true);
    });
    const stop = (): void => {
      follower.stop();
      subscription.unsubscribe();
      ignoreState();
    };
    return { follower, subscription, stop };
  }

  #paintSoon(ms: number): void {
    if (this.#painting) return;
    const wait = Math.max(ms, this.#paintedAt + PAINT_MS - performance.now());
    if (wait > 0) this.#painting = setTimeout(() => this.#paint(), wait);
    else this.#paint();
  }

  /** Brings what the watchers see up to date with the replica, and tells those for whom it changed. */
  #paint(): void {
    clearTimeout(this.#painting);
    this.#painting = undefined;
    this.#paintedAt = performance.now();
    if (!this.#live) return;
    this.#acknowledge(this.#live);
    const { replica, error } = this.#live.follower;
    const { unread, preferences } = replica?.ledger ?? {};
    const changed = new Set<Shown | undefined>();
    if (unread !== this.unread || preferences !== this.preferences || error !== this.error) {
      [this.unread, this.preferences, this.error] = [unread, preferences, error];
      changed.add(undefined);
    }
    for (const { list } of this.#watchers) {
      if (!list) continue;
      const page = replica?.page(list.view, list.size);
      const { items, hasMore } = page ?? LOADING;
      const current = { items, loading: !page && !error, error, hasMore };
      if (isSamePage(current, list.current)) continue;
      list.current = current;
      changed.add(list);
    }
    for (const { list, listener } of [...this.#watchers]) if (changed.has(list)) listener();
  }

  #acknowledge({ follower, subscription }: Live): void {
    for (const { list } of this.#watchers) {
      if (!list || list.view === 'undelivered') continue;
      for (const entry of follower.replica?.entriesOf(list.view, list.size) ?? []) {
        const { item } = entry;
        if (item.state.delivered) continue;
        entry.item = { ...item, state: { ...item.state, delivered: true } };
        subscription.acknowledge([item.id]);
      }
    }
  }
}
