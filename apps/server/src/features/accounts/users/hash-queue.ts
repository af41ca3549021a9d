import { unavailable } from '#domain';

/** Who a hash is for: the org that was named, and the address that asked. */
export interface Origin {
  org: string;
  address: string | null;
}

interface Waiter extends Origin {
  start(): void;
  refuse(error: Error): void;
}

/**
 * Runs one hash at a time, since hashing shares Node's worker threads with SQLite. Those whose org
 * and address have the fewest waiting go first, and those with the most are refused first.
 */
export class HashQueue {
  private readonly waiters: Waiter[] = [];
  private isBusy = false;

  constructor(private readonly maxWaiting: number) {}

  async run<T>({ org, address }: Origin, hash: () => Promise<T>): Promise<T> {
    if (this.isBusy) {
      await new Promise<void>((start, refuse) => {
        this.waiters.push({ org, address, start, refuse });
        if (this.waiters.length <= this.maxWaiting) return;
        this.take((loads) => loads.lastIndexOf(Math.max(...loads)))?.refuse(
          unavailable(`More than ${this.maxWaiting} sign-ins are waiting.`),
        );
      });
    }
    this.isBusy = true;
    try {
      return await hash();
    } finally {
      const next = this.take((loads) => loads.indexOf(Math.min(...loads)));
      if (next) next.start();
      else this.isBusy = false;
    }
  }

  private take(choose: (loads: number[]) => number): Waiter | undefined {
    const ofOrg = tally(this.waiters.map(({ org }) => org));
    const ofAddress = tally(this.waiters.map(({ address }) => address));
    const loads = this.waiters.map(
      (it) => (ofOrg.get(it.org) ?? 0) + (ofAddress.get(it.address) ?? 0),
    );
    return this.waiters.splice(choose(loads), 1)[0];
  }
}

function tally<T>(values: T[]): Map<T, number> {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}
