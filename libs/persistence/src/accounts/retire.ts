import type { Reader } from '#domain';
import type { Connection } from '../connection.js';
import { MemberEntity } from '../entities.js';
import { appendToFeed } from '../feed/append.js';
import { deleteInbox } from '../inbox/watermarks.js';

/** Makes every replica check this account's credentials and open connections again. */
export async function announceChange(tx: Connection, { org, id }: Reader): Promise<void> {
  await appendToFeed(tx, [{ org, kind: 'account.changed', subject: id }]);
}

/** Tells a guest's open inboxes, or a former guest's, that other channels are now theirs. */
export async function announceAccess(tx: Connection, { org, id }: Reader): Promise<void> {
  const payload = '{"action":"access"}';
  await appendToFeed(tx, [{ org, kind: 'bulk.updated', subject: id, witnessId: id, payload }]);
}

/** Removes what a deleted user or key leaves behind. What it sent stays. */
export async function retireAccount(tx: Connection, account: Reader): Promise<void> {
  await tx.manager.delete(MemberEntity, { org: account.org, accountId: account.id });
  await deleteInbox(tx, account);
  await announceChange(tx, account);
}
