import { expect } from 'vitest';
import type { Outsider } from './database.js';

/** With these settings the hub prunes every 25 ms, and only what `pruneBefore` has aged. */
export const PRUNES_EAGERLY = { TRANSIENT_RETENTION: '50ms' };

/** Makes all rows up to the cursor old, and waits for the hub to prune those before it. */
export async function pruneBefore(db: Outsider, cursor: string) {
  const id = parseInt(cursor);
  await db.query(`UPDATE rowcast_feed SET created_at = 0 WHERE id <= ${id}`);
  const left = async () =>
    (await db.query(`SELECT id FROM rowcast_feed WHERE id < ${id} LIMIT 1`)).length;
  await expect.poll(left).toBe(0);
}
