import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { NotificationStore, type SocketCount } from '#domain';
import { ChangeFeed } from '#persistence';
import { ErrorLog } from '../platform/logging/error-log.js';
import { Dispatcher, type Sent } from './dispatcher.js';

const REPORT_EVERY_MS = 500;

/** While the database takes no writes, ranges beyond this many are given up. */
const MAX_UNREPORTED = 100_000;
const ROWS_PER_WRITE = 4000;

/** Neighbouring rows mostly reach the same sockets, so a replay or a busy channel is few ranges. */
function rangesOf({ counts }: Sent): SocketCount[] {
  const ranges: SocketCount[] = [];
  for (const [{ kind, transient, id, org }, sockets] of counts) {
    if (kind !== 'notification' || transient) continue;
    const range = ranges.at(-1);
    if (range?.last === id - 1 && range.sockets === sockets && range.org === org) range.last = id;
    else ranges.push({ org, first: id, last: id, sockets });
  }
  return ranges;
}

/** How many of the ranges fit in one write. */
function nextWrite(ranges: SocketCount[]): number {
  let rows = 0;
  const end = ranges.findIndex(({ first, last }) => (rows += last - first + 1) >= ROWS_PER_WRITE);
  return end < 0 ? ranges.length : end + 1;
}

/** Adds up how many sockets each notification was written to, and stores that off the hot path. */
@Injectable()
export class DeliveryReporter implements OnApplicationShutdown {
  private readonly unreported = new Map<string, SocketCount>();
  private timer: NodeJS.Timeout | null = null;

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly feed: ChangeFeed,
    private readonly store: NotificationStore,
    private readonly errorLog: ErrorLog,
  ) {
    dispatcher.sent$.subscribe((sent) => this.add(rangesOf(sent)));
  }

  async onApplicationShutdown(): Promise<void> {
    await this.report();
  }

  /** Waits for a commit to be routed, and gives how many of this replica's sockets its subject reached. */
  async socketsReached(subject: string, commit: () => Promise<unknown>): Promise<number> {
    let reached = 0;
    const counting = this.dispatcher.sent$.subscribe(({ counts }) => {
      for (const [row, sockets] of counts) {
        if (row.kind === 'notification' && row.subject === subject) reached += sockets;
      }
    });
    try {
      await this.feed.consumed(commit());
      return reached;
    } finally {
      counting.unsubscribe();
    }
  }

  private add(ranges: SocketCount[]): void {
    for (const range of ranges) {
      const key = `${range.first}-${range.last}`;
      const known = this.unreported.get(key);
      if (known) known.sockets += range.sockets;
      else if (this.unreported.size < MAX_UNREPORTED) this.unreported.set(key, range);
      this.schedule();
    }
  }

  private schedule(): void {
    this.timer ??= setTimeout(() => {
      void this.report().then(() => {
        this.timer = null;
        if (this.unreported.size > 0) this.schedule();
      });
    }, REPORT_EVERY_MS).unref();
  }

  private async report(): Promise<void> {
    const counts = [...this.unreported.values()];
    this.unreported.clear();
    try {
      while (counts.length > 0) {
        const length = nextWrite(counts);
        await this.store.addSocketCounts(counts.slice(0, length));
        counts.splice(0, length);
      }
    } catch (error) {
      this.errorLog.record(error, { task: 'delivery counts' });
      this.add(counts);
    }
  }
}
