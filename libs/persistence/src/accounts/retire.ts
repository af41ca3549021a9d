import type { Reader } from '#domain';
import type { Connection } from '../connection.js';
import { MemberEntity } from '../entities.js';
import { deleteInbox } from '../inbox/watermarks.js';
import { announceChange } from './announce.js';

/** Removes what a deleted user or key leaves behind. What it sent stays. */
export async function retireAccount(tx: Connection, account: Reader): Promise<void> {
  await tx.manager.delete(MemberEntity, { org: account.org, accountId: account.id });
  await deleteInbox(tx, account);
  await announceChange(tx, account);
}
