import { expect } from 'vitest';
import type { Outsider } from './database.js';

/**
 * The shortest retention sets the pace, so a replica with this one prunes every 25 ms. It costs the
 * audit log; the feed loses only the rows that the test has made old.
 */
export const PRUNES_EAGERLY = { AUDIT_RETENTION: '50ms' };

/** Makes all rows up to the cursor old, and waits for the hub to prune those before it. */
export async function pruneBefore(db: Outsider, cursor: string) {
  const id = parseInt(cursor);
  await db.query(`UPDATE rowcast_feed SET created_at = 0 WHERE id <= ${id}`);
  const left = async () =>
    (await db.query(`SELECT id FROM rowcast_feed WHERE id < ${id} LIMIT 1`)).length;
  await expect.poll(left).toBe(0);
}
