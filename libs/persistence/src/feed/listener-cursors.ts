import sql from 'sql-template-tag';
import type { FeedPosition } from '#domain';
import type { Database } from '../database.js';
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

  async save({ org, name, channel }: ListenerKey, cursor: string): Promise<void> {
    await this.database.write(org, (tx) =>
      tx.query(sql`
        INSERT INTO rowcast_listeners (org, name, channel, cursor)
        VALUES (${org}, ${name}, ${channel}, ${cursor})
        ON CONFLICT (org, name, channel) DO UPDATE SET cursor = excluded.cursor`),
    );
  }

  /** The oldest place that can still be resumed from. */
  async earliest(): Promise<FeedPosition | null> {
    const [row] = await this.database.query<FeedPosition>(
      sql`SELECT id, ${CURSOR} AS cursor FROM rowcast_feed WHERE transient = 0 ORDER BY id LIMIT 1`,
    );
    return row ?? null;
  }
}
