import sql from 'sql-template-tag';
import { erased, type Notification, rankOf } from '#domain';
import type { Connection } from '../connection.js';
import type { SearchIndex } from '../engine.js';
import { appendToFeed } from '../feed/append.js';
import { correctTally } from '../notifications/revise.js';
import { blankFeed, blankFeedRows, clearReceipts } from './copies.js';
import { compactSearch, deleteFiled } from './history.js';
import { clearOutbox } from './outbox.js';

/** Takes it out of history and search, and tells its audience that it was withdrawn. */
export async function deleteNotification(
  tx: Connection,
  search: SearchIndex,
  org: string,
  { seq, notification }: { seq: number; notification: Notification },
): Promise<void> {
  const { id, channel, recipient, sender, priority } = notification;
  await tx.query(correctTally(seq, sql`-1`));
  await deleteFiled(tx, search, org, [{ seq, document: JSON.stringify(notification) }]);
  await tx.query(sql`
    UPDATE rowcast_channels SET notification_count = notification_count - 1
    WHERE org = ${org} AND name = ${channel}`);
  await blankFeedRows(tx, org, [seq]);
  await appendToFeed(tx, [
    {
      org,
      kind: 'item.updated',
      subject: id,
      channel,
      recipientId: recipient,
      witnessId: sender?.id,
      rank: rankOf(priority),
      payload: JSON.stringify(erased(notification)),
    },
  ]);
}

export const NOTIFICATION_STAGES = [blankFeed, clearOutbox, clearReceipts, compactSearch];
