import sql, { raw } from 'sql-template-tag';
import type { Connection } from '../connection.js';
import { type Database, UPKEEP } from '../database.js';
import { BLOCK_SIZE, countsAmong } from './blocks.js';

const BLOCKS_PER_STEP = 8;

/** Counts blocks behind the publishers, so that a publish does not have to. */
export class BlockCounter {
  private done = 0;

  constructor(private readonly database: Database) {}

  /** Counts some of the blocks that end before a row that has been tailed. Says whether more are left. */
  async step(tailedId: number): Promise<boolean> {
    const whole = Math.floor(tailedId / BLOCK_SIZE);
    if (this.done === whole) return false;
    this.done = await this.database.write(UPKEEP, (tx) => countSome(tx, whole));
    return this.done < whole;
  }
}

/** Gives how many of the `whole` blocks are counted then. */
async function countSome(tx: Connection, whole: number): Promise<number> {
  const [row] = await tx.query<{ counted: number; next: number | null; head: number }>(sql`
    SELECT blocks AS counted, (SELECT max(id) FROM rowcast_feed) AS head,
      (SELECT min(seq) FROM rowcast_notifications WHERE seq >= blocks * ${raw(String(BLOCK_SIZE))}) AS next
    FROM rowcast_block_progress`);
  // The head is behind what was tailed if the database has been replaced.
  if (!row || row.counted >= whole || row.head < whole * BLOCK_SIZE) return whole;
  const end = Math.min(whole, Math.floor((row.next ?? Infinity) / BLOCK_SIZE) + BLOCKS_PER_STEP);
  await tx.query(sql`
    INSERT INTO rowcast_block_counts (org, block, notifications)
    ${countsAmong(sql`seq >= ${row.counted * BLOCK_SIZE} AND seq < ${end * BLOCK_SIZE}`)}`);
  await tx.query(sql`UPDATE rowcast_block_progress SET blocks = ${end}`);
  return end;
}
