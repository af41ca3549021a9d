import sql from 'sql-template-tag';
import { notFound, rankOf } from '#domain';
import type { Connection } from '../connection.js';
import { clearOutbox } from './outbox.js';
import { appendToFeed } from '../feed/append.js';
import { blankFeed, clearReceipts } from './copies.js';
import { isBeingErased, type Stage } from './erasure.js';
import { compactSearch, deleteHistory, deleteSome } from './history.js';

/** Until its past is gone it is private and has no members, which hides that past from everyone. */
export async function closeChannel(tx: Connection, org: string, name: string): Promise<void> {
  const closed = await tx.query(sql`
    UPDATE rowcast_channels SET visibility = 'private', description = ''
    WHERE org = ${org} AND name = ${name} AND NOT ${isBeingErased(org, 'channel', name)} RETURNING 1`);
  if (closed.length === 0) throw notFound('channel');
  await tx.query(sql`DELETE FROM rowcast_hooks WHERE org = ${org} AND channel = ${name}`);
  await tx.query(sql`DELETE FROM rowcast_members WHERE org = ${org} AND channel = ${name}`);
  await appendToFeed(tx, [
    { org, kind: 'channel.changed', subject: name },
    { org, kind: 'channel.emptied', subject: name },
  ]);
}

const deleteTally: Stage =
  (_, { org, target, through }) =>
  async (tx) => {
    const where = sql`org = ${org} AND stream = ${`#${target}`} AND seq <= ${through}`;
    for (const table of [sql`rowcast_tally`, sql`rowcast_tally_corrections`]) {
      if (await deleteSome(tx, table, sql`org, stream, rank, seq`, where)) return 0;
    }
    return null;
  };

const deletePreferences: Stage =
  (_, { org, target }) =>
  async (tx) => {
    const accounts = await tx.query<{ id: string }>(sql`
      DELETE FROM rowcast_preferences WHERE org = ${org} AND channel = ${target} AND account_id IN (
        SELECT account_id FROM rowcast_preferences WHERE org = ${org} AND channel = ${target} LIMIT 200)
      RETURNING account_id AS id`);
    await appendToFeed(
      tx,
      accounts.map(({ id }) => ({ org, kind: 'preferences.changed', subject: id })),
    );
    return accounts.length > 0 ? 0 : null;
  };

/** What was published to the name meanwhile makes a new, open channel, as it would afterwards. */
const freeName: Stage =
  (_, { org, target: name }) =>
  async (tx) => {
    const channel = sql`org = ${org} AND name = ${name}`;
    const left = sql`rowcast_notifications WHERE org = ${org} AND channel = ${name}`;
    await tx.query(
      sql`DELETE FROM rowcast_channels WHERE ${channel} AND NOT EXISTS (SELECT 1 FROM ${left})`,
    );
    await tx.query(sql`
      UPDATE rowcast_channels SET visibility = 'open', created_at = ${new Date().toISOString()},
        notification_count = (SELECT count(*) FROM ${left})
      WHERE ${channel}`);
    // Open inboxes may be showing what is gone. The event's frame does not name the channel.
    const event = { channel: name, rank: rankOf('critical'), payload: '{"action":"delete"}' };
    await appendToFeed(tx, [
      { org, kind: 'channel.changed', subject: name },
      { org, kind: 'bulk.updated', subject: '', ...event },
    ]);
    return null;
  };

export const CHANNEL_STAGES = [
  deleteHistory,
  deleteTally,
  deletePreferences,
  clearReceipts,
  blankFeed,
  clearOutbox,
  freeName,
  compactSearch,
];
