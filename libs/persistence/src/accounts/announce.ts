import type { Reader } from '#domain';
import type { Connection } from '../connection.js';
import { appendToFeed } from '../feed/append.js';

const ACCESS_CHANGED = { kind: 'bulk.updated', payload: '{"action":"access"}' } as const;

/** Makes every replica check this account's credentials and open connections again. */
export async function announceChange(tx: Connection, { org, id }: Reader): Promise<void> {
  await appendToFeed(tx, [{ org, kind: 'account.changed', subject: id }]);
}

/** Tells the open inboxes of one account, or of all, that other notifications may now be theirs. */
export async function announceAccess(tx: Connection, org: string, accountId = ''): Promise<void> {
  await appendToFeed(tx, [{ org, subject: accountId, ...ACCESS_CHANGED }]);
}

/** Tells a guest's open inboxes, or a former guest's, that other channels are now theirs. */
export async function announceGuestAccess(tx: Connection, { org, id }: Reader): Promise<void> {
  await appendToFeed(tx, [{ org, subject: id, witnessId: id, ...ACCESS_CHANGED }]);
}
