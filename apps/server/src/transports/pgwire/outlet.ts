import { type FeedRow, isPublish } from '#domain';
import type { CloseCause, Outlet } from '../../routing/outlet.js';
import type { Run } from '../../routing/run.js';
import { FatalPgError } from './pg-error.js';
import { notification } from './protocol/responses.js';
import type { Wire } from './protocol/wire.js';

/** A notification's row holds its JSON text, so both kinds of row are sent as they are stored. */
function encode(row: FeedRow, channel = row.channel ?? ''): Buffer {
  return notification(row.origin ?? 0, channel, row.payload);
}

/** Writes the Router's rows as NotificationResponse messages, except while it is held. */
export class PgOutlet implements Outlet {
  /** How the client wrote each channel that it listens to, in the order of its LISTENs. */
  spellings: ReadonlyMap<string, string> = new Map();
  private released: Promise<void> | null = null;
  private onRelease?: () => void;

  constructor(
    private readonly wire: Wire,
    private readonly maxBufferedBytes: number,
    readonly close: (cause: CloseCause | FatalPgError) => Promise<void>,
  ) {}

  get isHeld(): boolean {
    return this.released !== null;
  }

  /** To the Router a transaction looks like a slow reader: its rows wait in the feed, not in memory. */
  get congested(): boolean {
    return this.isHeld || this.wire.buffered > this.maxBufferedBytes;
  }

  hold(): void {
    this.released ??= new Promise((resolve) => (this.onRelease = resolve));
  }

  release(): void {
    this.released = null;
    this.onRelease?.();
  }

  async drained(): Promise<void> {
    await this.released;
    await this.wire.drained();
  }

  accepts(row: FeedRow): boolean {
    return row.channel !== null && isPublish(row);
  }

  send(run: Run): void {
    const rows = run.rows();
    const spell = ({ channel }: FeedRow): string | undefined => this.spellings.get(channel ?? '');
    // All who wrote the names in their canonical form share one buffer.
    if (rows.every((row) => spell(row) === row.channel)) this.wire.send(run.bytes(encode));
    else for (const row of rows) this.wire.send(encode(row, spell(row)));
    this.wire.flush();
  }

  /** A Postgres client takes a live connection to mean that it has missed nothing. */
  reset(): void {
    void this.close(
      new FatalPgError(
        'object_not_in_prerequisite_state',
        'terminating connection because notifications that it was owed are no longer in the feed',
      ),
    );
  }
}
