import { ALL, type EventFrame, type Notification, type Rowcast } from 'rowcast-client';
import { type ListQuery, passes } from './filter';

/** The most rows that arrivals may fill. Older ones are let go, and reloaded on scrolling. */
const MAX_ROWS = 1000;
const PAGE_SIZE = 100;
const FLUSH_MS = 150;
const POLL_MS = 1500;

export interface FeedView {
  /** Newest first. Undefined until the first page has loaded. */
  rows?: Notification[];
  /** The ids that the last flush added. */
  fresh: ReadonlySet<string>;
  /** How many arrivals are held back. */
  waiting: number;
  hasOlder: boolean;
  error?: Error;
}

/** Only a deleted notification has no title. */
const exists = ({ title }: Notification): boolean => title !== '';

const newestFirst = (a: Notification, b: Notification): number =>
  a.createdAt === b.createdAt ? 0 : a.createdAt < b.createdAt ? 1 : -1;

/**
 * The rows of the live feed. Arrivals wait in a bounded buffer and reach React a few times a
 * second, so neither rendering nor memory grows with their rate.
 */
export class FeedStore {
  view: FeedView = { fresh: new Set(), waiting: 0, hasOlder: false };
  readonly #listeners = new Set<() => void>();
  /** Oldest first. */
  readonly #arrivals = new Map<string, Notification>();
  readonly #edits = new Map<string, Notification>();
  #shown = new Set<string>();
  #skipped = 0;
  /** Whether rows were let go or never fetched between the shown ones and the arrivals. */
  #gap = false;
  #held = false;
  /** What to add to the query to get the page after the last row. */
  #older: ListQuery | undefined;
  #loadingOlder = false;
  #flushDue = false;
  #loading = Promise.resolve();
  #loadsUnderWay = 0;

  constructor(
    private readonly hub: Rowcast,
    private readonly query: ListQuery,
  ) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  /** Returns a function that stops it. */
  start(): () => void {
    // Only the hub can match text, and a socket carries only what is meant for this user.
    const polled = Boolean(this.query.q ?? this.query.scope);
    let stopped = false;
    const poll = async (): Promise<void> => {
      do {
        if (!document.hidden || !this.view.rows) await this.refresh();
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      } while (!stopped && (polled || this.view.error));
    };
    void poll();
    const subscription = this.hub.subscribe(ALL, {
      onReady: () => void this.refresh(),
      onReset: () => void this.refresh(),
      onEvent: (event) => this.#edit(event),
      onNotification: (it) => {
        if (!polled && passes(this.query, it)) this.#arrive(it);
      },
    });
    return () => {
      stopped = true;
      subscription.unsubscribe();
    };
  }

  /** While it is held, the rows stay as they are and arrivals are only counted. */
  hold(held: boolean): void {
    this.#held = held;
    this.#flushSoon();
  }

  /** Whether this arrival is sure to become a row at once. */
  shows(arrival: Notification): boolean {
    return !this.#held && this.query.q === undefined && passes(this.query, arrival);
  }

  /** Loads the newest page, after any load that is under way. */
  refresh(): Promise<void> {
    const earlier = new Set(this.#arrivals.keys());
    this.#loadsUnderWay++;
    return (this.#loading = this.#loading.then(async () => {
      await this.#loadNewest(earlier);
      this.#loadsUnderWay--;
      this.#flushSoon();
    }));
  }

  async loadOlder(): Promise<void> {
    const older = this.#older;
    if (!older || this.#loadingOlder) return;
    this.#loadingOlder = true;
    const page = await this.#load(older);
    this.#loadingOlder = false;
    if (!page || older !== this.#older) return;
    this.#older = page.next ? { ...older, before: page.next } : undefined;
    this.#show([...(this.view.rows ?? []), ...page.rows.filter(({ id }) => !this.#shown.has(id))]);
  }

  async #load(page: ListQuery): Promise<{ rows: Notification[]; next: string | null } | undefined> {
    try {
      const query = { ...this.query, ...page, limit: PAGE_SIZE };
      const { data, meta } = await this.hub.request('GET', '/api/notifications', { query });
      if (this.view.error) this.#publish({ error: undefined });
      return { rows: data, next: meta.next };
    } catch (error) {
      this.#publish({ error: error as Error });
      return undefined;
    }
  }

  /** A page that does not reach back to what was known before it was asked for leaves a gap. */
  async #loadNewest(earlier: Set<string>): Promise<void> {
    const page = await this.#load({});
    if (!page) return;
    if (!this.view.rows) {
      this.#older = page.next ? { before: page.next } : undefined;
      this.#show(page.rows);
    } else {
      const joins = page.rows.some(({ id }) => this.#shown.has(id) || earlier.has(id));
      if (page.next && !joins) this.#letGo([...earlier]);
      const oldest = this.#older && this.view.rows.at(-1)?.createdAt;
      for (const row of page.rows.toReversed()) {
        if (this.#shown.has(row.id)) this.#edits.set(row.id, row);
        else if (!oldest || row.createdAt >= oldest) this.#arrive(row);
      }
    }
  }

  #arrive(notification: Notification): void {
    if (this.#shown.has(notification.id)) return;
    this.#arrivals.set(notification.id, notification);
    if (this.#arrivals.size >= 2 * MAX_ROWS)
      this.#letGo([...this.#arrivals.keys()].slice(0, MAX_ROWS));
    this.#flushSoon();
  }

  #letGo(ids: string[]): void {
    for (const id of ids) if (this.#arrivals.delete(id)) this.#skipped++;
    this.#gap = true;
  }

  #edit(event: EventFrame): void {
    if (event.kind !== 'item.updated' && event.kind !== 'item.answered') return;
    if (this.#arrivals.has(event.id)) this.#arrivals.set(event.id, event.data);
    if (this.#shown.has(event.id)) this.#edits.set(event.id, event.data);
    this.#flushSoon();
  }

  #flushSoon(): void {
    if (this.#flushDue) return;
    this.#flushDue = true;
    setTimeout(() => {
      this.#flushDue = false;
      if (this.view.rows && this.#loadsUnderWay === 0) this.#flush(this.view.rows);
    }, FLUSH_MS);
  }

  #flush(shown: Notification[]): void {
    const current = shown
      .map((row) => {
        const edit = this.#edits.get(row.id);
        return edit && (edit.updatedAt ?? '') > (row.updatedAt ?? '') ? edit : row;
      })
      .filter(exists);
    this.#edits.clear();
    const fresh = [...this.#arrivals.values()]
      .filter((it) => exists(it) && !this.#shown.has(it.id))
      .reverse();
    if (this.#held || fresh.length === 0) {
      this.#publish({ rows: current, waiting: fresh.length + this.#skipped });
      return;
    }
    const rows = [...fresh, ...(this.#gap ? [] : current)].sort(newestFirst);
    if (this.#gap || rows.length > MAX_ROWS) {
      rows.splice(MAX_ROWS);
      this.#older = { to: rows.at(-1)?.createdAt };
    }
    this.#arrivals.clear();
    this.#skipped = 0;
    this.#gap = false;
    this.#show(rows, { waiting: 0, fresh: new Set(fresh.map(({ id }) => id)) });
  }

  #show(rows: Notification[], also?: Partial<FeedView>): void {
    this.#shown = new Set(rows.map(({ id }) => id));
    this.#publish({ rows, hasOlder: this.#older !== undefined, ...also });
  }

  #publish(change: Partial<FeedView>): void {
    this.view = { ...this.view, ...change };
    for (const listener of this.#listeners) listener();
  }
}
