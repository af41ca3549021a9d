import type { FeedRow } from '#domain';

/** A transport's bytes for one row, framing included. Its identity keys the cache, so make it once. */
export interface Encoder {
  (row: FeedRow): Buffer;
  /** Gives another encoder for a row that can be shorter when it directly follows `before`. */
  following?(before: FeedRow, row: FeedRow): Encoder | undefined;
}

/** The bytes for each encoder that has asked. A list, since there is nearly always just one. */
interface Encoded {
  encode: Encoder;
  bytes: Buffer;
  next: Encoded | undefined;
}

const ENCODED = Symbol('encoded');

/** Keeps what `make` gives on the holder itself, so that both are collected together. */
function once<T extends object>(holder: T, encode: Encoder, make: (holder: T) => Buffer): Buffer {
  const cache = holder as { [ENCODED]?: Encoded };
  for (let known = cache[ENCODED]; known; known = known.next) {
    if (known.encode === encode) return known.bytes;
  }
  const bytes = make(holder);
  cache[ENCODED] = { encode, bytes, next: cache[ENCODED] };
  return bytes;
}

function join(run: Run, encode: Encoder): Buffer {
  const parts = run.rows().map((row, index, rows) => {
    const before = index > 0 ? rows[index - 1] : undefined;
    const own = (before && encode.following?.(before, row)) ?? encode;
    return once(row, own, own);
  });
  return Buffer.concat(parts);
}

/**
 * Rows that go to a connection in one write. Runs that start from the same empty one form a tree:
 * connections that are owed the same rows end up holding the same run, and so share one buffer.
 */
export class Run {
  private newestChild: Run | null = null;

  constructor(
    private readonly before: Run | null = null,
    readonly last: FeedRow | null = null,
  ) {}

  /** Rows are offered in feed order, so only the newest child can be the one asked for. */
  plus(row: FeedRow): Run {
    if (this.newestChild?.last !== row) this.newestChild = new Run(this, row);
    return this.newestChild;
  }

  /** By id, since a guest is sent a copy. */
  endsWith(row: FeedRow): boolean {
    return this.last?.id === row.id;
  }

  rows(): FeedRow[] {
    const rows = this.last ? [this.last] : [];
    for (let run = this.before; run?.last; run = run.before) rows.push(run.last);
    return rows.reverse();
  }

  bytes(encode: Encoder): Buffer {
    if (this.last && !this.before?.last) return once(this.last, encode, encode);
    return once(this, encode, (run) => join(run, encode));
  }
}

/** About what a row weighs on the wire or in memory. */
export const sizeOf = (row: FeedRow): number => row.payload.length + 128;
