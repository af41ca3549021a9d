import sql from 'sql-template-tag';
import { cursorId, type FeedPosition } from '#domain';
import type { Database } from '../database.js';
import type { Lease } from '../leases.js';
import { CURSOR } from './rows.js';

export interface ListenerKey {
  org: string;
  name: string;
  channel: string;
}

/** Where each named listener of an application stands in the feed. */
export class ListenerCursors {
  constructor(private readonly database: Database) {}

  async find({ org, name, channel }: ListenerKey): Promise<string | null> {
    const [row] = await this.database.query<{ cursor: string }>(sql`
      SELECT cursor FROM rowcast_listeners
      WHERE org = ${org} AND name = ${name} AND channel = ${channel}`);
    return row?.cursor ?? null;
  }

  /**
   * Does nothing if the lease is lost, or if the cursor is not in this feed: after a failover, a
   * cursor of the old primary must not replace the one that the standby has.
   */
  save({ org, name, channel }: ListenerKey, cursor: string, lease?: Lease): Promise<void> {
    return this.database.write(org, async (tx) => {
      if (lease && !(await lease.isHeldIn(tx))) return;
      await tx.query(sql`
        INSERT INTO rowcast_listeners (org, name, channel, cursor)
        SELECT ${org}, ${name}, ${channel}, ${CURSOR} FROM rowcast_feed
        WHERE id = ${cursorId(cursor)} AND ${CURSOR} = ${cursor}
        ON CONFLICT (org, name, channel) DO UPDATE SET cursor = excluded.cursor`);
    });
  }

  /** Whether the feed up to here is not the one that was read, as after a failover or a restore. */
  async hasDiverged({ id, cursor }: FeedPosition): Promise<boolean> {
    const [last] = await this.database.query<{ cursor: string }>(sql`
      SELECT ${CURSOR} AS cursor FROM rowcast_feed
      WHERE id <= ${id} AND transient = 0 ORDER BY id DESC LIMIT 1`);
    return last !== undefined && last.cursor !== cursor;
  }

  /** The oldest place that can still be resumed from. */
  async earliest(): Promise<FeedPosition | null> {
    const [row] = await this.database.query<FeedPosition>(
      sql`SELECT id, ${CURSOR} AS cursor FROM rowcast_feed WHERE transient = 0 ORDER BY id LIMIT 1`,
    );
    return row ?? null;
  }
}
