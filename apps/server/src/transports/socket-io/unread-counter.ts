import { type Countable, Ledger, type LedgerEvent } from '#client/ledger';
import type { FeedRow, InboxSnapshot, Notification } from '#domain';

/** A change to an unread item that is older than these costs a query. */
export const KNOWN_AT_START = 20;
const MOST_KNOWN = 100;

/** Leaves the text behind, since every connection keeps some of these. */
function countable({
  id,
  channel,
  priority,
  status,
  transient,
  dismissible,
}: Notification): Countable {
  return { id, channel, priority, status, transient, dismissible };
}

const parsed = new WeakMap<FeedRow, object>();

/** Parses a row once for all connections. */
function dataOf(row: FeedRow): object {
  let data = parsed.get(row);
  if (!data) {
    data = JSON.parse(row.payload) as object;
    parsed.set(row, (data = 'title' in data ? countable(data as Notification) : data));
  }
  return data;
}

/** One connection's unread count, which follows from its rows by the rules that the client uses. */
export class UnreadCounter {
  private ledger: Ledger<Countable> | undefined;

  /** `read` gives nothing if it fails. */
  constructor(private readonly read: () => Promise<InboxSnapshot | undefined>) {}

  /** Takes every row that the connection is owed, in order. */
  follow(rows: FeedRow[]): void {
    const { ledger } = this;
    if (!ledger) return;
    for (const row of rows) {
      const { kind, subject: id, cursor } = row;
      if (kind === 'notify') continue;
      if (kind === 'notification') ledger.arrive(dataOf(row) as Countable, cursor);
      else ledger.change({ kind, id, cursor, data: dataOf(row) } as LedgerEvent<Countable>);
      if (ledger.entries.length > MOST_KNOWN) ledger.entries.pop();
    }
    if (!ledger.isExact) this.forget();
  }

  /** Asks the database only if the rows have not told. */
  async count(): Promise<number | undefined> {
    this.ledger ??= await this.load();
    return this.ledger?.unread;
  }

  forget(): void {
    this.ledger = undefined;
  }

  private async load(): Promise<Ledger<Countable> | undefined> {
    const snapshot = await this.read();
    if (!snapshot) return undefined;
    const { cursor, unread, preferences, items } = snapshot;
    const ledger = new Ledger<Countable>(cursor, unread, preferences);
    ledger.learn(
      cursor,
      items.map((item) => ({ ...countable(item), seq: item.seq, state: item.state })),
    );
    return ledger;
  }
}
